#pragma once

#include "../../kriging/local_error.h"
#include "../../loggaussian/sum_spread.h"
#include "../predictor.h"
#include "log_errors.h"

namespace ppkrige {

/// A count about the sum of the log-Gaussian map, whose error is taken as log-normal.
class LogForecaster : public Forecaster {
public:
    LogForecaster(std::unique_ptr<const LogSolution> solution, const Progress &progress);

    PredictorKind madeBy() const override { return PredictorKind::LogGaussian; }
    const Grid &grid() const override { return m_solution->area().grid; }
    const Block &wanted() const override { return m_solution->area().wanted; }
    const Ground &ground() const override { return m_solution->ground(); }
    double intensityAt(Index cell) const override;
    CountForecast forecast(const Raster &area, const Window &beyond, const Progress &progress) const override;
    /// This map needs no floor, so the two are the same.
    CountForecast forecastVisit(const Raster &area, const Window &beyond, const Progress &progress) const override
    {
        return forecast(area, beyond, progress);
    }

private:
    /// What the fields add to the variance of the sum of these counts.
    double varianceFromFields(const Raster &counts, const Progress &progress) const;

    std::unique_ptr<const LogSolution> m_solution;
    LogErrors m_errors;
    /// One of each for each layer.
    std::vector<LocalError> m_localErrors;
    std::vector<SumSpread> m_spreads;
};

} // namespace ppkrige
