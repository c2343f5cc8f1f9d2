#include "field_map.h"

#include "../support/vectorised.h"
#include "coarse_cells.h"

#include <cmath>

namespace ppkrige {
namespace {

// A step that changes no cell by more than this leaves a tenth of that or so.
constexpr double mapTolerance = 5e-3;

/// How many cells a side can be taken as one square, for cubics between the squares to follow the field. The lifts
/// depend a little on the squares, so no more are taken than it needs to be quick.
Index mergeableCells(const LatentField &field, double cell, double wholeCells)
{
    constexpr double squaresPerScale = 5;
    constexpr double fewestSquaresAcross = 250;
    constexpr double mostCells = 64;
    if (field.terms.empty() || field.nuggetAt(field.terms.front().scale / squaresPerScale).variance > 0)
        return 1;
    const double smooth = field.terms.front().scale / (squaresPerScale * cell);
    return static_cast<Index>(
        std::clamp(std::min(smooth, std::sqrt(wholeCells) / fewestSquaresAcross), 1.0, mostCells));
}

/// Its ratio is still a logarithm, and its variance the part that is explained.
FieldMap mapOf(const std::shared_ptr<Posterior> &owner, const LatentField &field, double finestScale, Phase phase,
               const Progress &progress)
{
    const Posterior &posterior = *owner;
    const SpectralApproximation &rule = posterior.rule();
    const SpectralApproximation::Blurred expected = rule.blur(posterior.expected().cells);
    FieldMap map{posterior.logRatio(), rule.explained(expected, finestScale), rule.variance(finestScale), owner};
    if (finestScale > 0) {
        MixtureProduct(field.gaussians(finestScale), 0, posterior.grid(), phase)
            .apply(posterior.weights(), map.ratio, progress);
        const Raster lift = rule.meanCorrection(expected, finestScale);
        map.ratio.assign([&](Index cell) { return map.ratio[cell] - lift[cell]; });
    }
    return map;
}

/// Whether the field has a peak or a trough narrower than a cell, on ground where that is seen.
bool bendsWithinACell(const Posterior &posterior)
{
    const Raster &field = posterior.logRatio();
    const Index cols = field.cols();
    for (Index cell = cols; cell < field.size() - cols; ++cell)
        for (const Index step : {Index{1}, cols})
            if (posterior.expected().cells[cell] > 1 &&
                std::abs(field[cell - step] - 2 * field[cell] + field[cell + step]) > 1)
                return true;
    return false;
}

/// The terms that come out as those of `field` when averaging over squares adds `blur` to their squared scales.
LatentField sharpened(LatentField field, double blur)
{
    for (LatentField::Term &term : field.terms) {
        const double narrowing = 1 - blur / square(term.scale);
        term = {term.variance / narrowing, term.scale * std::sqrt(narrowing), term.lift / narrowing};
    }
    return field;
}

/// The steps are worked out on the squares, but each is towards the likelihood of the cells themselves.
std::optional<FieldMap> solveOnWidestSquares(Observations observations, const LatentField &field,
                                             const FieldMapping &mapping, const Progress &progress)
{
    const Grid grid = observations.grid();
    for (Index factor = mergeableCells(field, grid.cell, mapping.wholeCells); factor > 1; factor /= 2) {
        const CoarseCells squares(grid, mapping.phase, factor);
        const double blur = square(grid.cell) * (square(static_cast<double>(factor)) - 1) / 3;
        const LatentField onSquares = sharpened(field, blur);
        const auto coarse =
            std::make_shared<Posterior>(squares.merge(observations), onSquares, Mean::Known, squares.phase());
        const auto surplus = [&] {
            return squares.gather(surplusOf(observations, squares.interpolate(coarse->logRatio())));
        };
        if (!coarse->converge(mapTolerance, progress, surplus) || bendsWithinACell(*coarse))
            continue;
        // Narrowed like the terms, so that the same ones lie beyond it.
        const double finestScale =
            std::sqrt(std::max(square(mapping.finestScale) * (1 - 1e-12) - blur, square(1e-3 * mapping.finestScale)));
        FieldMap map = mapOf(coarse, onSquares, finestScale, squares.phase(), progress);
        map.ratio = squares.interpolate(map.ratio);
        map.variance = squares.interpolate(map.variance);
        if (mapping.forErrors) {
            map.posterior = std::make_shared<Posterior>(std::move(observations), field, Mean::Known, mapping.phase);
            map.posterior->setLogRatio(squares.interpolate(coarse->logRatio()));
        }
        return map;
    }
    const auto fine = std::make_shared<Posterior>(std::move(observations), field, Mean::Known, mapping.phase);
    if (!fine->converge(mapTolerance, progress))
        return {};
    return mapOf(fine, field, mapping.finestScale, mapping.phase, progress);
}

} // namespace

std::optional<FieldMap> mapField(Observations observations, const LatentField &field, const FieldMapping &mapping,
                                 const Progress &progress)
{
    std::optional<FieldMap> map = solveOnWidestSquares(std::move(observations), field, mapping, progress);
    if (!map)
        return {};
    if (!mapping.forErrors)
        map->posterior.reset();
    forEachCell(map->ratio.size(),
                [&ratio = map->ratio, &variance = map->variance, prior = map->priorVariance](Index cell) {
                    ratio[cell] = clampedExp(ratio[cell]);
                    variance[cell] = std::clamp(prior - variance[cell], 0.0, prior);
                });
    return map;
}

Observations atIntensity(Observations observations, double intensity, double dispersion)
{
    Raster &counts = observations.counts;
    Raster &exposure = observations.exposure.cells;
    const double perExposure = intensity / dispersion;
    counts.assign([&](Index cell) { return counts[cell] / dispersion; });
    exposure.assign([&](Index cell) { return exposure[cell] * perExposure; });
    for (BinnedPlot &plot : observations.exposure.plots) {
        plot.count /= dispersion;
        for (BinnedPlot::Part &part : plot.parts)
            part.exposure *= perExposure;
    }
    observations.searched = {};
    return observations;
}

} // namespace ppkrige
