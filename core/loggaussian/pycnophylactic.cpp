#include "pycnophylactic.h"

#include "../kriging/mixture_product.h"
#include "../support/clamped_exp.h"
#include "../support/ranges.h"
#include "../survey/raster_vector.h"
#include "../tuning.h"
#include "cascade.h"

#include <cmath>

namespace ppkrige {
namespace {

/// In each cell, the mean of a value of its plots, weighed by their exposure there.
template <class Value> Raster paint(const Exposure &exposure, const Value &valueOf)
{
    Raster sums(exposure.cells.grid());
    for (Index k = 0; k < length(exposure.plots); ++k)
        if (const double value = valueOf(k); value != 0)
            for (const auto &[row, col, part] : exposure.plots[k].parts)
                sums(row, col) += value * part / exposure.cells(row, col);
    return sums;
}

/// It leaves a constant as it is.
std::function<Raster(const Raster &)> blurOf(double scale, const Grid &grid, const Routes *routes,
                                             const Progress &progress)
{
    if (!routes) {
        const auto product = std::make_shared<MixtureProduct>(
            std::vector<Gaussian>{{grid.cellArea() / (pi * square(scale)), scale}}, grid, 0, MixtureProduct::exact);
        return [product, &progress](const Raster &values) {
            Raster blurred = Raster::unfilled(values.grid());
            product->apply(values, blurred, progress);
            return blurred;
        };
    }
    const GraphTerm term{{1, scale, 0}, routes->loadingsOf(scale, progress)};
    const auto sumsOf = [routes, term](const VectorXd &amounts) {
        return routes->spread(term.times(routes->gathered(amounts, 0, term.level())), term.level(), 0);
    };
    const VectorXd &sizes = routes->graph().sizes;
    return [sumsOf, &sizes, whole = sumsOf(sizes)](const Raster &values) {
        const VectorXd sums = sumsOf(sizes.cwiseProduct(vectorOf(values)));
        return Raster::of(values.grid(),
                          [&](Index cell) { return whole[cell] > 0 ? sums[cell] / whole[cell] : values[cell]; });
    };
}

} // namespace

double sumOver(const BinnedPlot &plot, const Raster &intensity)
{
    return sumOf(plot.parts,
                 [&](const BinnedPlot::Part &part) { return part.exposure * intensity(part.row, part.col); });
}

/// By successive corrections (Barnes, 1964) of the logarithm, an octave at a time. A plot joins in at its own scale, so
/// that it changes the map only near itself, and finer scales are left only what a sharp contrast needs.
void bendToHold(const std::vector<double> &targets, const Exposure &exposure, const Routes *routes, double finestScale,
                Raster &intensity, const Progress &progress)
{
    const Grid &grid = intensity.grid();
    const std::vector<BinnedPlot> &plots = exposure.plots;
    const auto shortfall = [&](Index k) { return targets[k] / sumOver(plots[k], intensity); };
    const double finest = std::max(finestScale, 0.7 * grid.cell);
    const std::vector<int> octaves = mapped(plots, [&](const BinnedPlot &plot) {
        const double side = grid.cell * std::sqrt(static_cast<double>(plot.parts.size()));
        return static_cast<int>(std::max(0.0, std::round(std::log2(tuning::spreadPerSide * side / finest))));
    });
    const Raster counted = paint(exposure, [](Index) { return 1; });
    for (int octave = plots.empty() ? -1 : *std::max_element(octaves.begin(), octaves.end()); octave >= 0; --octave) {
        const auto blur = blurOf(std::ldexp(finest, octave), grid, routes, progress);
        const Raster cover = blur(counted);
        for (int pass = 0; pass < tuning::passesPerScale; ++pass) {
            progress.check();
            const Raster blurred =
                blur(paint(exposure, [&](Index k) { return octaves[k] >= octave ? std::log(shortfall(k)) : 0; }));
            // It is carried whole up to a coast, where the cover is a half, and fades with the cover beyond.
            intensity.assign([&](Index cell) {
                return intensity[cell] * clampedExp(blurred[cell] / std::max(cover[cell], 1 - cover[cell]));
            });
        }
    }
    // Plots of a few cells, or less than one, need the cells themselves.
    for (int pass = 0; finestScale < finest && pass < tuning::passesPerScale; ++pass) {
        const Raster changes = paint(exposure, [&](Index k) { return shortfall(k) - 1; });
        intensity.assign([&](Index cell) { return intensity[cell] * std::max(1 + changes[cell], 1e-9); });
    }
}

} // namespace ppkrige
