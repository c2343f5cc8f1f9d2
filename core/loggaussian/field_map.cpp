#include "field_map.h"

#include "../support/vectorised.h"
#include "../tuning.h"
#include "covariances/graph.h"
#include "covariances/plane.h"

#include <cmath>

namespace ppkrige {
namespace {

/// How many cells a side can be taken as one square, for polynomials between the squares to follow the field. The mean
/// corrections depend a little on the squares, so no more are taken than it needs to be quick.
Index mergeableCells(const LatentField &field, double cell, double wholeCells)
{
    constexpr double mostCells = 64;
    // They miss a term by its deviation times the eighth power of their step, so a faint one allows a longer step.
    double side = infinity;
    for (const LatentField::Term &term : field.terms)
        side = std::min(side, std::clamp(std::pow(term.variance, -1.0 / 16), 1.0, 1.5) * term.scale /
                                  tuning::squaresPerScale);
    if (field.terms.empty() || field.nuggetAt(cell).variance > 0)
        return 1;
    return static_cast<Index>(
        std::clamp(std::min(side / cell, std::sqrt(wholeCells) / tuning::fewestSquaresAcross), 1.0, mostCells));
}

/// Its ratio is still a logarithm.
template <class Approximation, class Information>
FieldMap mapOf(const Posterior &posterior, const Approximation &approximation, const Information &expected,
               double finestScale, const Progress &progress)
{
    FieldMap map{finestScale > 0 ? posterior.covariance().surfaceOf(posterior.weights(), finestScale, progress)
                                 : posterior.predictor(),
                 approximation.variance(finestScale), approximation.explained(expected, finestScale)};
    if (finestScale > 0) {
        const Raster correction = approximation.meanCorrection(expected, finestScale);
        map.ratio.assign([&](Index cell) { return map.ratio[cell] - correction[cell]; });
    }
    return map;
}

FieldMap mapOf(const Posterior &posterior, const PlaneCovariance &covariance, double finestScale,
               const Progress &progress)
{
    const SpectralApproximation &spectral = covariance.spectral();
    return mapOf(posterior, spectral, spectral.blur(posterior.information().cells), finestScale, progress);
}

FieldMap mapOf(const Posterior &posterior, const GraphCovariance &covariance, double finestScale,
               const Progress &progress)
{
    return mapOf(posterior, covariance, posterior.information().cells, finestScale, progress);
}

template <class Covariance>
std::optional<FieldMap> solveOnNodes(ObservationOperator data, const std::shared_ptr<Covariance> &covariance,
                                     const FieldMapping &mapping, const Progress &progress)
{
    const auto posterior = std::make_shared<Posterior>(std::move(data), covariance, Mean::Known);
    if (!posterior->converge(tuning::mapTolerance, progress))
        return {};
    FieldMap map = mapOf(*posterior, *covariance, mapping.finestScale, progress);
    map.posterior = mapping.forErrors ? posterior : nullptr;
    return map;
}

/// Whether the field has a peak or a trough narrower than a cell, on ground where that is seen.
bool bendsWithinACell(const Posterior &posterior)
{
    const Raster &field = posterior.predictor();
    const Index cols = field.cols();
    for (Index cell = cols; cell < field.size() - cols; ++cell)
        for (const Index step : {Index{1}, cols})
            if (posterior.information().cells[cell] > 1 &&
                std::abs(field[cell - step] - 2 * field[cell] + field[cell + step]) > tuning::sharpestBend)
                return true;
    return false;
}

/// The terms that come out as those of `field` when averaging over squares adds `blur` to their squared scales.
LatentField sharpened(LatentField field, double blur)
{
    // The squares stand for cells that have none.
    field.nuggets.clear();
    for (LatentField::Term &term : field.terms) {
        const double narrowing = 1 - blur / square(term.scale);
        term = {term.variance / narrowing, term.scale * std::sqrt(narrowing), term.lift / narrowing};
    }
    return field;
}

/// The steps are worked out on the squares, but each is towards the likelihood of the cells themselves.
std::optional<FieldMap> solveOnWidestSquares(ObservationOperator data, const LatentField &field,
                                             const FieldMapping &mapping, const Progress &progress)
{
    constexpr Index order = 8;
    const Grid grid = data.nodes();
    for (Index factor = mergeableCells(field, grid.cell, mapping.wholeCells); factor > 1; factor = (factor + 1) / 2) {
        const CoarseLattice squares(grid, factor, order, order, mapping.phase);
        const auto onCells = [&](const Raster &coarse) { return squares.interpolated(coarse, progress); };
        const double blur = square(grid.cell) * (square(static_cast<double>(factor)) - 1) / 3;
        // Straight lines blur, but leave no exposure negative.
        ObservationOperator merged(
            CoarseLattice(grid, factor, order, 2, mapping.phase).gather(data.observations(), progress),
            data.likelihood());
        const auto onSquares =
            std::make_shared<PlaneCovariance>(sharpened(field, blur), merged.nodes(), squares.phase());
        Posterior coarse(std::move(merged), onSquares, Mean::Known);
        const auto scoreOfCells = [&] { return squares.gather(data.score(onCells(coarse.predictor())), progress); };
        if (!coarse.converge(tuning::mapTolerance, progress, scoreOfCells) || bendsWithinACell(coarse))
            continue;
        // Narrowed like the terms, so that the same ones lie beyond it.
        const double finestScale =
            std::sqrt(std::max(square(mapping.finestScale) * (1 - 1e-12) - blur, square(1e-3 * mapping.finestScale)));
        FieldMap map = mapOf(coarse, *onSquares, finestScale, progress);
        // Unless errors need them, the data make room for the map.
        if (ObservationOperator spent = std::move(data); mapping.forErrors) {
            map.posterior = std::make_shared<Posterior>(
                std::move(spent), std::make_shared<PlaneCovariance>(field, grid, mapping.phase), Mean::Known);
            map.posterior->setPredictor(onCells(coarse.predictor()));
        }
        map.ratio = onCells(map.ratio);
        map.squares = squares;
        return map;
    }
    return solveOnNodes(std::move(data), std::make_shared<PlaneCovariance>(field, grid, mapping.phase), mapping,
                        progress);
}

} // namespace

Raster FieldMap::variance() const
{
    Raster left = squares ? squares->interpolated(explained, {}) : explained;
    left.assign([&](Index cell) { return std::clamp(priorVariance - left[cell], 0.0, priorVariance); });
    return left;
}

void FieldMap::addVarianceOf(const FieldMap &other, double power)
{
    const Raster own = variance();
    const Raster added = other.variance();
    priorVariance += square(power) * other.priorVariance;
    explained =
        Raster::of(own.grid(), [&](Index cell) { return priorVariance - own[cell] - square(power) * added[cell]; });
    squares.reset();
}

std::optional<FieldMap> mapField(ObservationOperator data, const LatentField &field, const FieldMapping &mapping,
                                 const Progress &progress)
{
    std::optional<FieldMap> map =
        mapping.routes
            ? solveOnNodes(std::move(data), std::make_shared<GraphCovariance>(field, mapping.routes, progress), mapping,
                           progress)
            : solveOnWidestSquares(std::move(data), field, mapping, progress);
    if (map)
        forEachCell(map->ratio.size(), [&ratio = map->ratio](Index cell) { ratio[cell] = clampedExp(ratio[cell]); });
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
