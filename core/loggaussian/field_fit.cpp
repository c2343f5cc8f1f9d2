#include "field_fit.h"

#include "../support/ranges.h"
#include "../survey/barrier_grid.h"
#include "../survey/merged_cells.h"
#include "../tuning.h"
#include "averaging.h"
#include "covariances/graph.h"
#include "covariances/plane.h"
#include "variance_fit.h"

#include <cmath>
#include <iterator>
#include <utility>

namespace ppkrige {
namespace {

using Terms = std::vector<LatentField::Term>;

/// A patch splits this many cells a side, each into that many.
constexpr Index patchSide = 16;
constexpr Index refinement = 4;

Terms octavesBetween(double finest, double widest)
{
    Terms terms{{tuning::firstVariance, finest, tuning::firstVariance / 2}};
    while (2 * terms.back().scale <= 1.001 * widest)
        terms.push_back({tuning::firstVariance, 2 * terms.back().scale, tuning::firstVariance / 2});
    return terms;
}

Posterior posteriorOf(ObservationOperator data, const LatentField &field, const std::shared_ptr<const Routes> &routes,
                      const Progress &progress)
{
    std::shared_ptr<CovarianceOperator> covariance;
    if (routes)
        covariance = std::make_shared<GraphCovariance>(field, routes, progress);
    else
        covariance = std::make_shared<PlaneCovariance>(field, data.nodes());
    return {std::move(data), covariance, Mean::Estimated};
}

double cellOf(const VarianceFit &fit) { return fit.posteriors().front().grid().cell; }

/// Whether the field varies within a cell or two, and the average point shares its cell, so that finer cells can tell
/// more.
bool isUnresolved(const VarianceFit &fit)
{
    const double variance = sumOf(fit.field().terms, [&](const LatentField::Term &term) {
        return term.scale <= 1.001 * cellOf(fit) ? term.variance : 0;
    });
    double points = 0;
    double squares = 0;
    for (const auto &posterior : fit.posteriors()) {
        const Raster &counts = posterior.observations().counts;
        points += counts.sum();
        squares += dot(counts, counts);
    }
    return variance > tuning::unresolvedVariance && squares > 2 * points;
}

/// A systematic sample of squares, in proportion to their counts.
std::vector<Grid> patchesWithin(const VarianceFit &fit)
{
    const std::vector<Raster> boards =
        mapped(fit.posteriors(), [](const Posterior &patch) { return patch.observations().counts.merged(patchSide); });
    const double total = sumOf(boards, &Raster::sum);
    std::vector<Grid> patches;
    double passed = 0.5;
    for (const Raster &board : boards)
        for (Index cell = 0; cell < board.size(); ++cell) {
            const double before = std::exchange(passed, passed + tuning::mostPatches * board[cell] / total);
            const Grid square = board.grid().part({cell / board.cols(), cell % board.cols(), 1, 1});
            if (std::floor(passed) > std::floor(before))
                patches.push_back({square.left, square.top, cellOf(fit) / refinement, patchSide * refinement,
                                   patchSide * refinement});
        }
    return patches;
}

/// What the cells of a fit showed beyond the cell means of the final terms.
LatentField::Nugget nuggetOf(const LatentField &coarse, const LatentField &fine, double cell)
{
    const double variance =
        std::max(0.0, SpectralApproximation(coarse, cell).variance(0) - SpectralApproximation(fine, cell).variance(0));
    return {cell, variance, variance * coarse.terms.front().lift / coarse.terms.front().variance};
}

std::optional<VarianceFit> fitWhole(ObservationOperator whole, const FieldFitting &fitting, const Progress &progress)
{
    const LatentField guess = firstGuess(fitting, whole.nodes().cell);
    const std::shared_ptr<const Routes> routes = routesOn(whole.nodes(), fitting.barriers, progress);
    VarianceFit onPlane({posteriorOf(std::move(whole), guess, nullptr, progress)}, guess);
    if (!onPlane.run(routes ? 0 : tuning::faintestTerm, fitting.improveRest, progress.part(0, routes ? 0.2 : 1)))
        return {};
    if (!routes)
        return onPlane;
    // A round costs far more among barriers, so they start from the plane's fit, and keep its mean corrections.
    VarianceFit fit({posteriorOf(onPlane.posteriors().front().data(), onPlane.field(), routes, progress)},
                    onPlane.field());
    if (!fit.run(tuning::faintestTerm, fitting.improveRest, progress.part(0.2, 1), {tuning::roundsAmongBarriers, 0}))
        return {};
    return fit;
}

/// With the terms that finer patches show.
LatentField refined(VarianceFit fit, const FieldFitting &fitting, const Progress &progress)
{
    std::vector<std::pair<double, LatentField>> coarser;
    const auto mayRefine = [&] {
        return fitting.observe && !fitting.exponential && length(coarser) < tuning::mostRefinements &&
               cellOf(fit) / 4 >= fitting.finestScale && isUnresolved(fit);
    };
    while (mayRefine()) {
        const double cell = cellOf(fit);
        LatentField start = fit.field();
        start.terms = octavesBetween(cell / 8 >= fitting.finestScale ? cell / 8 : cell / 4, cell);
        std::copy_if(fit.field().terms.begin(), fit.field().terms.end(), std::back_inserter(start.terms),
                     [&](const LatentField::Term &term) { return term.scale > 1.001 * cell; });
        std::vector<Posterior> finer;
        for (const Grid &grid : patchesWithin(fit)) {
            // Only patches of open ground add up their evidence on the mean corrections.
            if (fitting.barriers && fitting.barriers->cross(grid.bounds()))
                continue;
            if (ObservationOperator patch = fitting.observe(grid); patch.observations().exposure.cells.sum() > 0)
                finer.push_back(posteriorOf(std::move(patch), start, nullptr, progress));
        }
        if (finer.empty())
            break;
        VarianceFit closer(std::move(finer), start, 1.001 * cell);
        if (!closer.run(tuning::faintestTerm, {}, progress.silent()))
            break;
        coarser.emplace_back(cell, fit.field());
        fit = std::move(closer);
    }
    LatentField field = fit.field();
    if (!coarser.empty())
        field.nuggets.push_back({cellOf(fit), 0, 0});
    for (auto stage = coarser.rbegin(); stage != coarser.rend(); ++stage)
        field.nuggets.push_back(nuggetOf(stage->second, fit.field(), stage->first));
    return field;
}

/// Few data need few cells.
std::optional<FittedField> averageOn(const Posterior &fine, const FieldFitting &fitting, const Progress &progress)
{
    const auto factor =
        std::max<Index>(1, std::llround(std::sqrt(static_cast<double>(fine.grid().size())) / tuning::averagingSide));
    const ObservationOperator data(MergedCells(fine.grid(), factor, fitting.barriers).sumsOf(fine.observations()),
                                   fine.likelihood());
    const CandidateFields fields(firstGuess(fitting, data.nodes().cell));
    const std::shared_ptr<const Routes> routes = routesOn(data.nodes(), fitting.barriers, progress);
    const auto logPosterior = [&](const Candidate::Place &place) {
        Posterior posterior = posteriorOf(data, fields.at(place), routes, progress);
        return posterior.converge(tuning::evidenceTolerance, progress.silent())
                   ? fields.logPrior(place) + posterior.logEvidence()
                   : noData;
    };
    const std::vector<Candidate> candidates = likelyCandidates(fields.start(), fields.sizes(), logPosterior, progress);
    if (candidates.empty())
        return {};
    return FittedField{fields.averaged(candidates), true, showClustering(candidates)};
}

} // namespace

LatentField firstGuess(const FieldFitting &fitting, double cell)
{
    LatentField field{
        octavesBetween(std::max(cell / 2, fitting.finestScale), fitting.widestScale), {}, fitting.resolution, {}};
    if (fitting.exponential)
        field.tieTo({1, std::sqrt(field.terms.front().scale * field.terms.back().scale)});
    return field;
}

std::optional<LatentField> fitField(ObservationOperator whole, const FieldFitting &fitting, const Progress &progress)
{
    std::optional<VarianceFit> fit = fitWhole(std::move(whole), fitting, progress.part(0, 0.7));
    if (!fit)
        return {};
    return refined(std::move(*fit), fitting, progress);
}

std::optional<FittedField> fitOrAverageField(ObservationOperator whole, const FieldFitting &fitting,
                                             const Progress &progress)
{
    const double ofEvenField = whole.logLikelihood(Raster(whole.nodes()));
    std::optional<VarianceFit> fit = fitWhole(std::move(whole), fitting, progress.part(0, 0.7));
    if (!fit)
        return {};
    // A few wide hills tell little of the variance however plain they are, but then the map hardly depends on it.
    if (fit->information() >= tuning::ampleInformation ||
        fit->posteriors().front().logEvidence() - ofEvenField >= tuning::decisiveEvidence)
        return FittedField{refined(std::move(*fit), fitting, progress)};
    return averageOn(fit->posteriors().front(), fitting, progress.part(0.7, 1));
}

bool fitRestUnder(const LatentField &field, ObservationOperator whole, const FieldFitting &fitting,
                  const Progress &progress)
{
    constexpr int steps = 4;
    const std::shared_ptr<const Routes> routes = routesOn(whole.nodes(), fitting.barriers, progress);
    Posterior posterior = posteriorOf(std::move(whole), field, routes, progress);
    for (int step = 0; step < steps; ++step) {
        if (!posterior.converge(tuning::evidenceTolerance, progress.silent()))
            return false;
        fitting.improveRest(posterior);
    }
    return true;
}

} // namespace ppkrige
