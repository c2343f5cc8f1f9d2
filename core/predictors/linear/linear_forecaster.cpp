#include "linear_predictor.h"

#include "../../correlation/families.h"
#include "../../kriging/local_error.h"
#include "../../kriging/uncertainty.h"
#include "../../tuning.h"
#include "../far_ground.h"
#include "workspace.h"

namespace ppkrige {
namespace {

class LinearForecaster : public Forecaster {
public:
    LinearForecaster(const Survey &survey, const SurveyModel &fitted, const Grid &grid, double memory,
                     const Progress &progress);

    PredictorKind madeBy() const override { return PredictorKind::Linear; }
    const Grid &grid() const override { return m_workspace.grid(); }
    const Block &wanted() const override { return m_workspace.wanted(); }
    const Ground &ground() const override { return m_workspace.ground(); }
    double intensityAt(Index cell) const override;
    CountForecast forecast(const Raster &area, const Window &beyond, const Progress &progress) const override
    {
        return sum(area, beyond, leastIntensity(), progress);
    }
    CountForecast forecastVisit(const Raster &area, const Window &beyond, const Progress &progress) const override
    {
        return sum(area, beyond, -infinity, progress);
    }

private:
    /// Sums over the target, weighted by area and trend.
    struct Sums {
        double weight = 0;
        double count = 0;
        /// What the floor added to it.
        double raised = 0;
        double onMean = 0;
        double fieldError = 0;
        std::vector<double> onEffects;
    };
    double krigedAt(Index cell) const;
    double leastIntensity() const;
    CountForecast sum(const Raster &area, const Window &beyond, double floorOfCells, const Progress &progress) const;
    void addBeyond(const Raster &weights, const Window &beyond, Sums &sums, const Progress &progress) const;

    const Survey &m_survey;
    const SurveyModel &m_fitted;
    Workspace m_workspace;
    MeanInfluence m_influence;
    /// That of the errors, which allow for clustering that the fit could not rule out.
    Prior m_cautious;
    LocalError m_localError;
    /// For each effect, its column less the kriging of it; the mean is that of the kriging.
    std::vector<Surface> m_unabsorbed;
};

Prior cautious(Prior prior, const SurveyModel &fitted)
{
    if (fitted.unproven.weight > 0)
        prior.model = std::make_shared<MixtureModel>(std::vector<Gaussian>{fitted.unproven});
    return prior;
}

LinearForecaster::LinearForecaster(const Survey &survey, const SurveyModel &fitted, const Grid &grid, double memory,
                                   const Progress &progress)
    : m_survey(survey), m_fitted(fitted),
      m_workspace(survey, fitted, grid, {80 + 8 * static_cast<double>(fitted.trend.effectCount()), memory, 0},
                  progress.part(0, 0.4)),
      m_influence(m_workspace.kriging(), progress.part(0.4, 0.7)),
      m_cautious(cautious(m_workspace.kriging().prior(), fitted)),
      m_localError(m_workspace.kriging().observations().exposure, m_cautious, progress),
      m_unabsorbed(m_workspace.unabsorbedColumns(fitted.trend, progress.part(0.7, 1)))
{
}

double LinearForecaster::krigedAt(Index cell) const
{
    return m_workspace.kriging().mean() + m_workspace.kriging().prediction().departure[cell];
}

double LinearForecaster::leastIntensity() const
{
    return tuning::leastShareOfMean * m_workspace.kriging().prior().intensity;
}

double LinearForecaster::intensityAt(Index cell) const
{
    return m_workspace.ground().trendOrMeanAt(cell) * std::max(krigedAt(cell), leastIntensity());
}

void LinearForecaster::addBeyond(const Raster &weights, const Window &beyond, Sums &sums,
                                 const Progress &progress) const
{
    const Kriging &kriging = m_workspace.kriging();
    const FarGround distant(m_survey, m_fitted.trend, beyond, weights, m_cautious.model, m_workspace.grid().cell,
                            progress);
    sums.count += distant.weight * kriging.mean();
    sums.onMean += distant.weight;
    for (std::size_t effect = 0; effect < m_unabsorbed.size(); ++effect)
        sums.onEffects[effect] += distant.onEffects[effect] - distant.weight * m_unabsorbed[effect].mean;
    sums.fieldError += square(kriging.prior().intensity) * distant.variance;
}

CountForecast LinearForecaster::sum(const Raster &area, const Window &beyond, double floorOfCells,
                                    const Progress &progress) const
{
    const Grid &grid = m_workspace.grid();
    const Block block = area.empty() ? Block() : grid.blockOf(area.grid());
    Sums sums;
    sums.onEffects.resize(m_unabsorbed.size());
    Raster weights = area;
    for (Index inBlock = 0; inBlock < area.size(); ++inBlock) {
        const Index cell = grid.cellOf(block, inBlock);
        const double weight = weights[inBlock] *= m_workspace.ground().trendOrMeanAt(cell);
        sums.count += weight * std::max(krigedAt(cell), floorOfCells);
        sums.raised += weight * std::max(0.0, floorOfCells - krigedAt(cell));
        sums.weight += weight;
        sums.onMean += weight * (1 - m_influence.ofSignal()[cell]);
        for (std::size_t effect = 0; effect < m_unabsorbed.size(); ++effect)
            sums.onEffects[effect] += weight * m_unabsorbed[effect].departure[cell];
    }
    sums.fieldError = m_localError.of(weights, progress);
    if (!beyond.empty())
        addBeyond(weights, beyond, sums, progress);
    const double trendError =
        square(m_workspace.kriging().prior().intensity) * m_fitted.trend.varianceOf(sums.onEffects);
    const double count = std::max(sums.count, sums.weight * leastIntensity());
    // The floor is a bias, which in all but empty zones can be larger than the error of the kriging.
    const double floorError = square(sums.raised);
    const double meanError = square(sums.onMean) * m_influence.variance;
    return {count, m_fitted.dispersion * count + sums.fieldError + floorError + meanError + trendError,
            std::min(1.0, m_fitted.dispersion)};
}

} // namespace

std::unique_ptr<Forecaster> LinearPredictor::forecaster(const Grid &grid, double memory, const Progress &progress) const
{
    logLimits(progress);
    return std::make_unique<LinearForecaster>(observed().survey(), fitted(), grid, memory, progress);
}

} // namespace ppkrige
