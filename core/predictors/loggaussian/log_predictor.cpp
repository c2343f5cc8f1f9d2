#include "log_predictor.h"

#include "../../correlation/families.h"
#include "../../loggaussian/cell_variance.h"
#include "../../loggaussian/districts.h"
#include "../../loggaussian/graph_error.h"
#include "../../simulation/scatter.h"
#include "../../support/text.h"
#include "../../tuning.h"
#include "../linear/linear_predictor.h"
#include "log_errors.h"
#include "resurvey.h"

#include <cmath>

namespace ppkrige {
namespace {

Raster varianceOfFields(const LogSolution &solution, const LogErrors &errors, const MapOptions &options,
                        const Progress &progress)
{
    const double finestScale = options.finestScale;
    const WorkArea &area = solution.area();
    const Gaussian &unresolved = solution.fitted().varyingField()->unresolved;
    const bool isInMap = unresolved.weight > 0 && unresolved.scale >= finestScale &&
                         (options.withinDistricts || solution.districts().plots.empty());
    Raster sum(area.grid.part(area.wanted), isInMap ? varianceOfCell(MixtureModel({unresolved}), area.grid.cell) : 0);
    for (std::size_t k = 0; k < solution.layers().size(); ++k) {
        const auto &layer = solution.layers()[k];
        const Raster own = solution.routes()
                               ? GraphError(solution.routes(), layer.field, errors.information(k), progress)
                                     .ofNodes(finestScale)
                                     .part(area.wanted)
                               : cellVariance(errors.information(k), layer.field, finestScale, area.wanted,
                                              k == 0 ? progress : progress.silent());
        sum.assign([&](Index cell) {
            return sum[cell] +
                   own[cell] *
                       (layer.sensitivity.empty() ? 1 : square(layer.sensitivity[area.grid.cellOf(area.wanted, cell)]));
        });
    }
    return sum;
}

void addErrors(const LogSolution &solution, const MapOptions &options, Prediction &prediction, const Progress &progress)
{
    progress.begin(text("Working out the errors"));
    const LogErrors errors(solution, progress.part(0, 0.5));
    const Raster field = varianceOfFields(solution, errors, options, progress.part(0.5, 1));
    const Raster shared = errors.sharedVariance(solution.area().wanted, progress);
    const Raster &intensity = prediction.map.intensity;
    if (options.wantError) {
        // A log-normal's variance is ruled by a tail that no data show, so the pair correlation bounds it.
        const double highest = varianceOfCell(*solution.fitted().correlation(), field.grid().cell);
        prediction.map.error = Raster::of(field.grid(), [&](Index cell) {
            const double relative = std::min(std::expm1(field[cell]), std::max(highest, field[cell]));
            return square(intensity[cell]) * (relative + shared[cell]);
        });
    }
    if (options.needsLaws()) {
        CellDistributions &distributions = prediction.distributions = {CellDistributions::Shape::LogNormal,
                                                                       Raster(field.grid()), Raster(field.grid())};
        distributions.centre.assign([&](Index cell) { return intensity[cell] * std::exp(-field[cell] / 2); });
        distributions.spread.assign([&](Index cell) { return std::sqrt(field[cell] + shared[cell]); });
        distributions.negligible = tuning::leastShareOfMean * solution.fitted().intensity;
    }
}

/// The limits stay those of the posterior, and the error grows by how far the map is moved from it.
void drawToCounts(const LogSolution &solution, Prediction &prediction, const Progress &progress)
{
    const Raster drawn = drawnToCounts(*solution.fitted().varyingField(), solution.districts(), solution.routes().get(),
                                       solution.intensity(), progress)
                             .part(solution.area().wanted);
    IntensityMap &map = prediction.map;
    map.error.assign([&](Index cell) { return map.error[cell] + square(drawn[cell] - map.intensity[cell]); });
    map.intensity = drawn;
}

} // namespace

Prediction LogPredictor::predict(const Grid &grid, const MapOptions &options, const Progress &progress) const
{
    const double share = options.needsErrors() ? 0.65 : 1;
    const LogSolution solution(observed(), fitted(), grid, options, progress.part(0, share));
    if (!solution.converged())
        return LinearPredictor(observed(), fitted()).predict(grid, options, progress.silent());
    const Block &wanted = solution.area().wanted;
    Prediction prediction{
        {solution.intensity().part(wanted), {}, {}, {}, solution.level(), PredictorKind::LogGaussian}, {}, {}};
    prediction.setTerrain(solution.ground(), wanted);
    if (options.needsErrors())
        addErrors(solution, options, prediction, progress.part(share, 1));
    if (fitted().varyingField()->districts.ofCounts > tuning::leastCountWeight && options.finestScale <= 0)
        drawToCounts(solution, prediction, progress.silent());
    return prediction;
}

/// A field often has a faint term as wide as the survey, which reaches far and tells nothing.
double LogPredictor::range() const
{
    constexpr double faint = 0.05;
    const LatentModel &latent = *fitted().varyingField();
    double range = latent.outline()->range();
    while (latent.excess(range) < faint * std::min(1.0, latent.excess(0)))
        range *= 0.95;
    return range;
}

/// The estimate divides by the survey's own mean, and so cannot show what all of its ground has in common. A field's
/// widest terms are mostly that, so its g is divided by its mean over all pairs of places in the window.
std::function<double(double)> LogPredictor::correlationAsSeen(const Progress &progress) const
{
    const LatentModel *latent = fitted().varyingField();
    Random random(1);
    const PointPattern places =
        Scatter(observed().survey().window, fitted().weight, progress.silent()).draw(2000, random, progress.silent());
    double sum = 0;
    constexpr std::size_t partners = 10;
    for (std::size_t k = 0; k < places.size(); ++k)
        for (std::size_t step = 1; step <= partners; ++step) {
            const Point &other = places[(k + step * 97) % places.size()];
            sum += 1 + latent->excess(distanceBetween(places[k], other));
        }
    return [latent, mean = sum / static_cast<double>(partners * places.size())](double r) {
        return (1 + latent->excess(r)) / mean;
    };
}

std::shared_ptr<const Resurvey> LogPredictor::resurvey(const Progress &progress) const
{
    return std::make_shared<Resurvey>(observed(), fitted(), progress);
}

} // namespace ppkrige
