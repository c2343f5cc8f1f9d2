#pragma once

#include "../survey/survey.h"

#include <optional>

namespace ppkrige {

/// Of continuous covariates. Their order is released.
enum class EffectShape { Straight, Curved };

/// One column of the regression: a measurement, or one class of a categorical covariate against its reference class.
struct Effect {
    /// The class, or NaN for a measurement.
    double category = noData;
    /// The column is (value - centre) / spread, where a class has the value one and the others zero.
    double centre = 0;
    double spread = 1;
    double coefficient = 0;
    /// For a bend of a curved effect: the number of its knot. The value is then TrendTerm::bend().
    std::optional<Index> knot = {};
};

/// What one covariate adds to the logarithm of the trend.
struct TrendTerm {
    std::string name;
    bool categorical = false;
    /// A measurement is held to the range seen in the window.
    double lowest = 0;
    double highest = 0;
    /// The commonest class.
    double reference = noData;
    std::vector<Effect> effects;
    /// Of a curved effect's natural cubic spline, rising from `lowest` to `highest`. All but the last two have a bend.
    std::vector<double> knots = {};
    /// As its covariate had it.
    std::vector<double> layout = {};

    /// NaN where the covariate is. A class that was never surveyed counts as the survey's average.
    double column(const Effect &effect, double value) const;
    bool knows(double category) const;
    bool curved() const { return !knots.empty(); }
    /// The spline that is zero up to this knot, and straight from the last (Hastie and others 2009, equation 5.4).
    /// Its unit of length is the range. `derivative` is 0 or 2.
    double bend(Index knot, double value, int derivative = 0) const;
};

/// A log-linear trend in covariates, scaled to average one over the survey that it was fitted to.
struct Trend {
    /// One for each of the survey's covariates, in their order.
    std::vector<TrendTerm> terms;
    double intercept = 0;
    /// Of the coefficients of all effects in order, row by row. It allows for clustering.
    std::vector<double> covariance;

    bool empty() const { return terms.empty(); }
    Index effectCount() const;
    /// `samples` holds each covariate on one grid.
    Raster evaluate(const std::vector<Raster> &samples) const;
    /// The column of the effect with this number.
    Raster column(Index effect, const std::vector<Raster> &samples) const;
    /// u'Vu for the covariance V.
    double varianceOf(const std::vector<double> &contrast) const;
};

/// An effect as people read it: the change in log intensity per unit of a measurement, or against the reference class.
struct EffectSummary {
    std::string label;
    double estimate;
    double standardError;
    /// A round change in a measurement, near its spread over the survey. One for a class.
    double step = 1;
    /// The label with that step, as in "elevation, for each 100 more".
    std::string change = {};

    /// The factor on the intensity for one step, and the ends of its interval.
    struct Factors {
        std::string estimate, lower, upper;
    };
    /// To two digits, or as many as tell them apart.
    Factors factorsInWords(double confidence) const;
};

/// Of the intervals that effects on a map's intensity are given with.
inline constexpr double confidenceOfEffects = 0.95;

/// Of the effects that are not curved.
std::vector<EffectSummary> summarise(const Trend &trend);

/// A measurement's effect on log intensity across its surveyed range, about its mean over the surveyed ground.
struct EffectCurve {
    std::string name;
    std::vector<double> values, estimates, standardErrors;
};

/// Of those that are.
std::vector<EffectCurve> curvesOf(const Trend &trend);

/// Puts a saved trend's terms and the covariates in the same order. Throws InputError if they cannot be the same.
void matchCovariates(const Trend &trend, std::vector<Covariate> &covariates, const Progress &progress = {});

std::vector<Raster> sampleCovariates(const std::vector<Covariate> &covariates, const Grid &grid,
                                     const Progress &progress = {});

} // namespace ppkrige
