#pragma once

#include "../correlation/model.h"
#include "../survey/observations.h"
#include "trend.h"

namespace ppkrige {

/// A fitted random field that multiplies the trend, on cells that each merge `factor` by `factor` of the regression's.
struct FittedField {
    Index factor;
    const Raster &logRatio;
    /// The gradient that its own fit has left.
    Raster gradient;
    /// Multiplies by its posterior covariance, with that of its level.
    std::function<Raster(Raster)> respond;
};

/// Poisson regression of the counts on the covariates, with a light ridge.
class TrendRegression {
public:
    /// The observations must have no exposure where a sample has no data.
    TrendRegression(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                    const Observations &observations, EffectShape shape, const Progress &progress = {});
    ~TrendRegression();
    TrendRegression(const TrendRegression &) = delete;
    TrendRegression &operator=(const TrendRegression &) = delete;

    /// It has no covariance until either call below, since that needs a model of what the trend leaves.
    const Trend &trend() const;
    /// Gives it the sandwich covariance of Waagepetersen (2007): Poisson estimating equations, clustered points.
    /// Curves become smoother, as far as the clustering explains their bends.
    void allowFor(const Model &model, double dispersion, const Progress &progress = {});
    /// One Newton step for the likelihood that the field is fitted by, allowing for how the field would follow.
    void stepWith(const FittedField &field);

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace ppkrige
