#pragma once

#include "../correlation/model.h"
#include "../survey/observations.h"
#include "trend.h"

namespace ppkrige {

/// Poisson regression of the counts on the covariates, with a light ridge.
class TrendRegression {
public:
    /// The observations must have no exposure where a sample has no data.
    TrendRegression(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                    const Observations &observations, const Progress &progress = {});
    ~TrendRegression();
    TrendRegression(const TrendRegression &) = delete;
    TrendRegression &operator=(const TrendRegression &) = delete;

    /// Without its covariance, which needs a model of what the trend leaves.
    const Trend &trend() const;
    /// With the sandwich covariance of Waagepetersen (2007): Poisson estimating equations, clustered points.
    Trend trendUnder(const Model &model, double dispersion, const Progress &progress = {}) const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace ppkrige
