#pragma once

#include "../correlation/model.h"
#include "../observations/district_weights.h"

#include <optional>

namespace ppkrige {

/// The Gaussian field f by which the logarithm of an intensity varies.
struct LatentField {
    struct Term {
        /// Its covariance is variance * exp(-r² / scale²).
        double variance;
        double scale;
        /// log E exp(term). Half the variance, were the pattern truly log-normal.
        double lift;
    };
    /// The variance that cells of one size have beyond the mean of the terms over them. Strong terms finer than a cell
    /// raise its count by more than their mean tells.
    struct Nugget {
        double cell;
        double variance;
        double lift;
    };
    /// The covariance variance * exp(-r / scale).
    struct Exponential {
        double variance = 1;
        double scale = 1;

        /// The variance that each of these terms takes of it.
        std::vector<double> sharedAmong(const std::vector<Term> &octaves) const;
    };

    /// By increasing scale, and by increasing cell.
    std::vector<Term> terms;
    std::vector<Nugget> nuggets;
    /// For counts in plots, their spacing: they tell nothing that is finer.
    double resolution = 0;
    /// What the terms were made to add up to, if they were not fitted one by one.
    std::optional<Exponential> exponential;

    /// Gives the terms their shares of it, and the mean corrections of a log-normal pattern.
    void tieTo(const Exponential &whole);

    std::vector<Gaussian> gaussians(double finestScale = 0) const;
    /// All terms, and for the nugget of these cells one more that is far finer than they are.
    std::vector<Gaussian> gaussiansOn(double cell) const;
    double covariance(double r) const;
    Nugget nuggetAt(double cell) const;
    /// The variance, and the scales that it lies at.
    std::string describe() const;
};

/// How many individuals, or how much weight, a place holds.
struct GroupSizes {
    double mean = 1;
    /// What every place has: one for groups, and zero for weights. The field is that of the rest.
    double least = 1;
    /// The variance of that rest over its mean.
    double dispersion = 1;
    LatentField field;
};

/// The variance of a plot's count over its mean, in models of version 2. Groups raise it everywhere alike, and
/// patchiness more on rich ground.
struct PlotNoise {
    double least = 1;
    double perCount = 0;

    double at(double expectedCount) const { return least + perCount * expectedCount; }
};

/// How the value of a plot, a tow or a station varies about its mean μ, with both counted in `unit`s.
struct SampleNoise {
    enum class Distribution {
        /// For whole numbers. The variance is μ + dispersion × μ².
        NegativeBinomial,
        /// For amounts. The variance is dispersion × μ^power.
        Tweedie
    };

    Distribution distribution = Distribution::NegativeBinomial;
    double dispersion = 1;
    double power = 1.5;
    double unit = 1;

    bool ofCounts() const { return distribution == Distribution::NegativeBinomial; }
    /// The variance over the mean, both in the values' own terms.
    double varianceOverMean(double mean) const;
    /// The variance of the logarithm of what a plot with this mean holds beyond chance.
    double patchiness(double mean) const;
    /// The step in which values of this dispersion vary, and so the variance over the mean that chance alone gives.
    double grain(double varianceOverMean) const;
    std::string describe() const;
};

/// What the log-Gaussian predictor learns from a survey.
struct LatentModel {
    /// Of the places if there are groups, and otherwise of the counts.
    LatentField field;
    std::optional<GroupSizes> groups;
    /// Of counts in plots. It holds wherever it is less than the dispersion of the whole survey.
    std::optional<PlotNoise> plotNoise = {};
    /// The fit drops terms that are too fine for the points to show, yet a cell's true intensity has them. Its errors
    /// allow for this one.
    Gaussian unresolved = {0, 1};
    /// Of samples. With it, neither `plotNoise` nor the dispersion plays any part, and the field has a term at least.
    std::optional<SampleNoise> samples = {};
    /// Of those samples.
    DistrictWeights districts = {};
    /// Whether it was fitted among barriers. Its scales are then lengths of the ways round them.
    bool hasBarriers = false;

    bool flat() const { return field.terms.empty() && (!groups || groups->field.terms.empty()); }
    /// g(r) - 1 between individuals at different places.
    double excess(double r) const;
    /// The terms of both fields, as a model whose range and detail are those of the map.
    ModelPtr outline() const;
    /// Throws InputError, naming what is wrong, unless every value is one that a fit could give.
    void requireValid() const;
};

} // namespace ppkrige
