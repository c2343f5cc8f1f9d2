#include "districts.h"

#include "../support/ranges.h"
#include "../tuning.h"
#include "pycnophylactic.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The posterior mean of what a plot holds, from its value and its mean under the smooth field.
double heldBy(const LatentModel &latent, double value, double mean)
{
    const SampleNoise &noise = latent.samples.value();
    const double dispersion = noise.varianceOverMean(mean);
    const double chance = noise.grain(dispersion);
    // One district can differ where the others do not, so the shrinkage is limited (Efron and Morris, 1972).
    const double slack = tuning::keptWithin * std::sqrt(chance * (value + chance));
    const double held = value + std::clamp((mean - value) * chance / dispersion, -slack, slack);
    return mean + latent.districts.ofEffects * (held - mean);
}

/// Amounts are in units of their mean.
double varianceOfEffects(const LatentModel &latent)
{
    const SampleNoise &noise = latent.samples.value();
    return latent.districts.ofEffects * noise.patchiness(noise.unit) / tuning::ownEffectShare;
}

} // namespace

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

void addDistrictEffects(const LatentModel &latent, const Exposure &exposure, const Routes *routes, double finestScale,
                        Raster &intensity, const Progress &progress)
{
    const std::vector<double> targets = mapped(
        exposure.plots, [&](const BinnedPlot &plot) { return heldBy(latent, plot.count, sumOver(plot, intensity)); });
    bendToHold(targets, exposure, routes, finestScale, intensity, progress);
}

Raster drawnToCounts(const LatentModel &latent, const Exposure &exposure, const Routes *routes, Raster intensity,
                     const Progress &progress)
{
    const std::vector<double> targets = mapped(exposure.plots, [&](const BinnedPlot &plot) {
        const double held = sumOver(plot, intensity);
        return held + std::min(latent.districts.ofCounts, tuning::mostCountWeight) * (plot.count - held);
    });
    bendToHold(targets, exposure, routes, 0, intensity, progress);
    return intensity;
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
        const double left = dispersion - latent.districts.ofEffects * (dispersion - noise.grain(dispersion));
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
    const double finest = latent.districts.ofEffects * latent.field.terms.front().variance + varianceOfEffects(latent);
    return {tuning::detailPerEffect * finest,
            tuning::detailPerSpacing * latent.field.terms.front().scale / tuning::finestPerSpacing};
}

} // namespace ppkrige
