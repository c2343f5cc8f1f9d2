#include "log_predictor.h"

#include "../../correlation/families.h"
#include "../../loggaussian/cell_variance.h"
#include "../../support/text.h"
#include "log_forecaster.h"

#include <cmath>

namespace ppkrige {
namespace {

/// From a cell of the wanted block to that of the grid.
Index onGrid(const WorkArea &area, Index cell) { return area.grid.cellOf(area.wanted, cell); }

/// The fit drops terms that are too fine for the points to show, yet a cell's true intensity has them. So the errors
/// allow for the next octave: half the variance of the finest term, as an exponential covariance would have, or two
/// standard errors of a count of close pairs if that is less. `tools/experiments limits` measures the result.
double varianceTooFineToShow(const Survey &survey, const SurveyModel &fitted, double cell, double finestScale)
{
    const LatentModel &latent = *fitted.varyingField();
    // A tile holds too few of the points to tell, and counts in plots hold no pairs.
    const bool mayBeTile = fitted.intensityKnown && !fitted.estimate;
    if (mayBeTile || !latent.groups || latent.field.terms.empty() || latent.field.terms.front().scale < 2 * finestScale)
        return 0;
    const LatentField::Term &finest = latent.field.terms.front();
    const double scale = finest.scale / 2;
    const double places = survey.count() / latent.groups->mean;
    const double pairs = square(places) * (1 + std::max(0.0, fitted.model->excess(scale))) * pi * square(scale) /
                         (4 * survey.window.area());
    const double variance = std::min(finest.variance / 2, 2 / std::sqrt(pairs));
    return varianceOfCell(MixtureModel({{variance, scale}}), cell);
}

Raster varianceOfFields(const LogSolution &solution, const LogErrors &errors, double finestScale,
                        const Progress &progress)
{
    const WorkArea &area = solution.area();
    Raster sum(area.grid.part(area.wanted),
               varianceTooFineToShow(solution.survey(), solution.fitted(), area.grid.cell, finestScale));
    for (std::size_t k = 0; k < solution.layers().size(); ++k) {
        const auto &layer = solution.layers()[k];
        const Raster own = cellVariance(errors.information(k), *layer.field, finestScale, area.wanted,
                                        k == 0 ? progress : progress.silent());
        sum.assign([&](Index cell) {
            return sum[cell] +
                   own[cell] * (layer.sensitivity.empty() ? 1 : square(layer.sensitivity[onGrid(area, cell)]));
        });
    }
    return sum;
}

void addErrors(const LogSolution &solution, const MapOptions &options, Prediction &prediction, const Progress &progress)
{
    progress.begin(text("Working out the errors"));
    const LogErrors errors(solution, progress.part(0, 0.5));
    const Raster field = varianceOfFields(solution, errors, options.finestScale, progress.part(0.5, 1));
    const Raster shared = errors.sharedVariance(solution.area().wanted, progress);
    const Raster &intensity = prediction.map.intensity;
    if (options.wantError) {
        // A log-normal's variance is ruled by a tail that no data show, so the pair correlation bounds it.
        const double highest = varianceOfCell(*solution.fitted().model, field.grid().cell);
        prediction.map.error = Raster(field.grid());
        prediction.map.error.assign([&](Index cell) {
            const double relative = std::min(std::expm1(field[cell]), std::max(highest, field[cell]));
            return square(intensity[cell]) * (relative + shared[cell]);
        });
    }
    if (options.needsLaws()) {
        CellDistributions &distributions = prediction.distributions = {CellDistributions::Shape::LogNormal,
                                                                       Raster(field.grid()), Raster(field.grid())};
        distributions.centre.assign([&](Index cell) { return intensity[cell] * std::exp(-field[cell] / 2); });
        distributions.spread.assign([&](Index cell) { return std::sqrt(field[cell] + shared[cell]); });
        distributions.negligible = leastShareOfMean * solution.fitted().intensity;
    }
}

} // namespace

Prediction LogPredictor::predict(const Grid &grid, const MapOptions &options, const Progress &progress) const
{
    const double share = options.needsErrors() ? 0.65 : 1;
    const LogSolution solution(m_survey, m_fitted, grid, options, progress.part(0, share));
    if (!solution.converged())
        return m_fallback.predict(grid, options, progress.silent());
    const Block &wanted = solution.area().wanted;
    Prediction prediction{
        {solution.intensity().part(wanted), {}, {}, {}, solution.level(), PredictorKind::LogGaussian}, {}, {}};
    prediction.setTerrain(solution.ground(), wanted);
    if (options.needsErrors())
        addErrors(solution, options, prediction, progress.part(share, 1));
    return prediction;
}

std::unique_ptr<Forecaster> LogPredictor::forecaster(const Grid &grid, double memory, const Progress &progress) const
{
    MapOptions options;
    options.memory = memory;
    options.wantError = true;
    auto solution = std::make_unique<LogSolution>(m_survey, m_fitted, grid, options, progress.part(0, 0.7));
    if (!solution->converged())
        return m_fallback.forecaster(grid, memory, progress.silent());
    return std::make_unique<LogForecaster>(std::move(solution), progress.part(0.7, 1));
}

} // namespace ppkrige
