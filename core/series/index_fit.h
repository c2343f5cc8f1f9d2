#pragma once

#include "../support/matrices.h"
#include "abundance_index.h"

namespace ppkrige {

/// Gives totals their errors and their trend, from draws of those errors.
///
/// The trend is the exponential that has the totals' sum and their mean time, as a Poisson regression's would. Its
/// error includes how far the true totals wander about it, so that a good last year is no trend.
class IndexFit {
public:
    IndexFit(const std::vector<double> &times, VectorXd totals);

    /// Of the logarithm.
    double slope() const { return m_slope; }
    /// Takes one draw of the totals' relative errors, and returns the error that it gives to the slope.
    double add(const VectorXd &relativeErrors);
    /// How far the wandering alone can move the slope, at this confidence.
    double marginOfWandering(double confidence) const;
    AbundanceIndex index(double confidence) const;

private:
    double varianceOfWandering() const;

    VectorXd m_totals;
    /// Less their mean under the trend.
    VectorXd m_times;
    double m_slope = 0;
    /// The trend's totals, and how the slope moves with each true one.
    VectorXd m_fitted, m_influence;

    double m_draws = 0;
    VectorXd m_squaredErrors;
    double m_squaredSlopes = 0;
    double m_squaredResiduals = 0;
};

} // namespace ppkrige
