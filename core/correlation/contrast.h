#pragma once

#include "model.h"
#include "pair_correlation.h"

namespace ppkrige {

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
    };

    explicit Contrast(const PairCorrelation &estimate);
    ~Contrast();
    Contrast(const Contrast &) = delete;
    Contrast &operator=(const Contrast &) = delete;

    /// The Gaussian scales that the data can tell anything about.
    double finestScale() const;
    double widestScale() const;

    /// Takes the noise to be that of a process with this g. Earlier responses no longer apply.
    void assumeNoiseOf(const std::vector<Gaussian> &terms);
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
