#pragma once

#include "model.h"
#include "pair_correlation.h"

namespace ppkrige {

/// How many scales a search tries before it closes in on the best.
inline constexpr int scalesScanned = 24;

/// Measures how far a model lies from an estimate of g, in units of the estimate's own noise.
///
/// Both are reduced to their means under Gaussian windows of growing width. The covariance of those means has a
/// closed form under any Gaussian mixture, so least squares can allow for the noise that clustering itself adds, and
/// a drop in the misfit is a chi-square that says whether the data support one more term.
class Contrast {
public:
    /// The means of a model's g - 1, scaled and decorrelated like the data. It is linear in g - 1.
    using Response = std::vector<double>;
    struct Fit {
        std::vector<double> weights;
        double misfit = 0;
        double dispersion = 1;
    };

    explicit Contrast(const PairCorrelation &estimate);
    /// Fits the dispersion too, along with every model, to what the counts vary by within their plots or places.
    /// `gap` is the least distance between places that rounding has left, or zero.
    Contrast(const PairCorrelation &estimate, double gap);
    ~Contrast();
    Contrast(const Contrast &) = delete;
    Contrast &operator=(const Contrast &) = delete;

    /// The Gaussian scales that the data can tell anything about.
    double finestScale() const;
    double widestScale() const;

    /// Takes the noise to be that of a process with this g and dispersion. This and the next three make earlier
    /// responses void.
    void assumeNoiseOf(const std::vector<Gaussian> &terms, double dispersion);
    /// Stops fitting the dispersion.
    void holdDispersion(double dispersion);
    /// For a family that cannot follow the data at every scale. Weighed by noise it would follow only the finest,
    /// where there is least; this weighs the relative misfit at all scales alike.
    void weighScalesEvenly();

    Response respond(const Model &model) const;
    double misfit(const Response &response, double weight = 1) const;
    /// Least squares with weights that are not negative.
    Fit fit(const std::vector<Response> &responses) const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace ppkrige
