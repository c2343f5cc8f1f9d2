#pragma once

#include "../trend/penalty.h"
#include "ratio_field.h"

namespace ppkrige {

/// The covariates on a grid that resolves them, over the tallies.
struct SampledCovariates {
    SampledCovariates(const Pairing &pairing, const std::vector<Covariate> &covariates, const Progress &progress);

    /// The mean of each effect's column over each tally.
    std::vector<Raster> columnsOf(const Trend &trend) const;

    Footprints footprints;
    std::vector<Raster> samples;
};

/// Leaves out the tallies on which a covariate has no data, and warns of them.
void keepWhereKnown(Pairing &pairing, const std::vector<Covariate> &covariates, const Progress &progress);

/// The effects of covariates on the logarithm of a ratio. Their normal prior makes them part of the field's covariance.
class RatioEffects {
public:
    RatioEffects(const Pairing &pairing, const std::vector<Covariate> &covariates, EffectShape shape,
                 const Progress &progress);

    /// It has coefficients and their covariance once estimate() has run, and no intercept.
    const Trend &trend() const { return m_trend; }
    /// How many parameters that estimate took.
    double freedom() const { return m_freedom; }

    /// Fits the effects together with the field as it stands, and with them the smoothness of any curves.
    void estimate(RatioField &field, const Progress &progress);

private:
    /// Of the coefficients, less what the field and its level could absorb. The intercept's row and column are a
    /// unit's.
    Eigen::MatrixXd informationBeside(RatioField &field, const Progress &progress) const;
    /// Gives the field the prior, and returns the coefficients that it then finds.
    Eigen::VectorXd solve(RatioField &field, const Progress &progress) const;

    Trend m_trend;
    /// With zeros for the intercept, which is the field's level.
    Eigen::MatrixXd m_columns;
    std::unique_ptr<Penalty> m_penalty;
    double m_freedom = 0;
};

} // namespace ppkrige
