#include "districts.h"

#include "../kriging/mixture_product.h"
#include "../support/clamped_exp.h"
#include "../support/ranges.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

double sumOver(const BinnedPlot &plot, const Raster &intensity)
{
    return sumOf(plot.parts,
                 [&](const BinnedPlot::Part &part) { return part.exposure * intensity(part.row, part.col); });
}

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

/// Amounts are in units of their mean.
double varianceOfEffects(const LatentModel &latent)
{
    const SampleNoise &noise = latent.samples.value();
    return latent.districtWeight * noise.patchiness(noise.unit) / tuning::ownEffectShare;
}

} // namespace

double heldBy(const LatentModel &latent, double value, double mean)
{
    const SampleNoise &noise = latent.samples.value();
    const double dispersion = noise.varianceOverMean(mean);
    const double chance = noise.grain(dispersion);
    // One district can differ where the others do not, so the shrinkage is limited (Efron and Morris, 1972).
    const double slack = tuning::keptWithin * std::sqrt(chance * (value + chance));
    const double held = value + std::clamp((mean - value) * chance / dispersion, -slack, slack);
    return mean + latent.districtWeight * (held - mean);
}

double levelOfDistricts(const LatentModel &latent, const std::vector<BinnedPlot> &plots, const Raster &ratio)
{
    const std::vector<double> sums = mapped(plots, [&](const BinnedPlot &plot) { return sumOver(plot, ratio); });
    const double total = sumOf(plots, &BinnedPlot::count);
    const double plain = total / sumOf(sums, [](double sum) { return sum; });
    // What they hold rises with the level, so bisection finds it.
    double lowest = plain / 30;
    double highest = plain * 30;
    while (highest > (1 + 1e-7) * lowest) {
        const double level = std::sqrt(lowest * highest);
        const double held = sumOverRuns(length(plots), [&](Index begin, Index end) {
            double sum = 0;
            for (Index k = begin; k < end; ++k)
                sum += heldBy(latent, plots[k].count, level * sums[k]);
            return sum;
        });
        (held < total ? lowest : highest) = level;
    }
    return lowest;
}

/// By successive corrections (Barnes, 1964) of the logarithm, an octave at a time. A plot joins in at its own scale, so
/// that it changes the map only near itself, and finer scales are left only what a sharp contrast needs.
void holdCounts(const LatentModel &latent, const Exposure &exposure, double finestScale, Raster &intensity,
                const Progress &progress)
{
    const Grid &grid = intensity.grid();
    const std::vector<BinnedPlot> &plots = exposure.plots;
    const std::vector<double> targets =
        mapped(plots, [&](const BinnedPlot &plot) { return heldBy(latent, plot.count, sumOver(plot, intensity)); });
    const auto shortfall = [&](Index k) { return targets[k] / sumOver(plots[k], intensity); };
    const double finest = std::max(finestScale, 0.7 * grid.cell);
    const std::vector<int> octaves = mapped(plots, [&](const BinnedPlot &plot) {
        const double side = grid.cell * std::sqrt(static_cast<double>(plot.parts.size()));
        return static_cast<int>(std::max(0.0, std::round(std::log2(tuning::spreadPerSide * side / finest))));
    });
    const Raster counted = paint(exposure, [](Index) { return 1; });
    Raster cover = Raster::unfilled(grid);
    Raster blurred = Raster::unfilled(grid);
    for (int octave = plots.empty() ? -1 : *std::max_element(octaves.begin(), octaves.end()); octave >= 0; --octave) {
        const double scale = std::ldexp(finest, octave);
        MixtureProduct blur({{grid.cellArea() / (pi * square(scale)), scale}}, grid, 0, MixtureProduct::exact);
        blur.apply(counted, cover, progress);
        for (int pass = 0; pass < tuning::passesPerScale; ++pass) {
            progress.check();
            blur.apply(paint(exposure, [&](Index k) { return octaves[k] >= octave ? std::log(shortfall(k)) : 0; }),
                       blurred, progress);
            // It is carried whole up to a coast, and fades beyond.
            intensity.assign([&](Index cell) {
                return intensity[cell] * clampedExp(blurred[cell] / std::sqrt(square(cover[cell]) + 0.06));
            });
        }
    }
    // Plots of a few cells, or less than one, need the cells themselves.
    for (int pass = 0; finestScale < finest && pass < tuning::passesPerScale; ++pass) {
        const Raster changes = paint(exposure, [&](Index k) { return shortfall(k) - 1; });
        intensity.assign([&](Index cell) { return intensity[cell] * std::max(1 + changes[cell], 1e-9); });
    }
}

LatentField withDistrictEffects(const LatentModel &latent)
{
    LatentField field = latent.field;
    field.terms.front().variance += varianceOfEffects(latent);
    return field;
}

Exposure informationOfDistricts(const LatentModel &latent, const Exposure &exposure, const Raster &intensity)
{
    const SampleNoise &noise = latent.samples.value();
    Exposure information{Raster(intensity.grid()), {}};
    for (BinnedPlot plot : exposure.plots) {
        const double held = sumOver(plot, intensity);
        const double dispersion = noise.varianceOverMean(held);
        const double left = dispersion - latent.districtWeight * (dispersion - noise.grain(dispersion));
        const double perHeld = 1 / (left + held / tuning::mostInformation);
        for (auto &[row, col, part] : plot.parts)
            information.cells(row, col) += part *= perHeld * intensity(row, col);
        if (plot.parts.size() > 1)
            information.plots.push_back(std::move(plot));
    }
    return information;
}

Gaussian detailOfDistricts(const LatentModel &latent)
{
    const double finest = latent.districtWeight * latent.field.terms.front().variance + varianceOfEffects(latent);
    return {tuning::detailPerEffect * finest,
            tuning::detailPerSpacing * latent.field.terms.front().scale / tuning::finestPerSpacing};
}

} // namespace ppkrige
