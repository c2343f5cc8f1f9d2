#include "ratio_model.h"

#include "../loggaussian/plot_noise.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "difference_test.h"
#include "likelihood.h"
#include "ratio_effects.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

double spacingOf(const Pairing &pairing, const Progress &progress)
{
    std::vector<Plot> plots;
    for (const Tally &tally : pairing.tallies)
        if (!tally.shape.empty())
            plots.push_back({tally.shape});
    return spacingOf(plots, progress);
}

/// More points can show finer detail.
Grid gridOfFit(const Pairing &pairing, double spacing)
{
    const Box tight = boundsOf(pairing);
    const Box bounds = tight.grown(std::max(0.01 * tight.longerSide(), 1e-3));
    const double cells = std::clamp(30 * static_cast<double>(pairing.tallies.size()), square(64), square(256));
    return gridOfAbout(cells, bounds, std::min(spacing / 4, bounds.longerSide() / 64));
}

/// Octaves from half the survey down to what the cells and the plots resolve.
LatentField firstGuess(const Grid &grid, double spacing)
{
    constexpr double firstVariance = 0.1;
    LatentField field{{{firstVariance, grid.bounds().longerSide() / 2, 0}}, {}, spacing, {}};
    while (field.terms.front().scale / 2 >= std::max(grid.cell, 0.5 * spacing))
        field.terms.insert(field.terms.begin(), {firstVariance, field.terms.front().scale / 2, 0});
    return field;
}

LatentField fitVariances(RatioField &ratio, LatentField field, const Progress &progress)
{
    constexpr int rounds = 10;
    for (int round = 0; round < rounds; ++round) {
        ratio.setField(field);
        ratio.converge(0.2, progress.silent());
        improveVariances(field, ratio.evidence(progress));
        progress.report((round + 1.0) / rounds);
    }
    // A term of this variance moves the ratio by a per cent or so.
    const auto isFaint = [](const LatentField::Term &term) { return term.variance < 1e-4; };
    field.terms.erase(std::remove_if(field.terms.begin(), field.terms.end(), isFaint), field.terms.end());
    ratio.setField(field);
    return field;
}

/// By the likelihood ratio, before there is a field.
double pValueOfNoEffect(RatioEffects &effects, RatioField &ratio, const Progress &progress)
{
    const double without = ratio.objective();
    effects.estimate(ratio, progress);
    // A curve that chose its own smoothness has had more freedom than it kept.
    const double freedom = effects.freedom() + static_cast<double>(curvesOf(effects.trend()).size());
    return gammaTail(std::max(freedom, 1.0) / 2, std::max(0.0, ratio.objective() - without));
}

/// As when one stray point, or a second site, lies far from the rest.
void warnOfCoarseGrid(const Pairing &pairing, const Footprints &footprints, const Progress &progress)
{
    constexpr Index fewestCells = 16;
    Raster held = footprints.scatter(perTally(pairing, 1));
    const Index most = std::min(fewestCells, held.size());
    std::partial_sort(held.begin(), held.begin() + most, held.end(), std::greater<>());
    if (length(pairing.tallies) >= 100 && std::accumulate(held.begin(), held.begin() + most, 0.0) > 0.9 * held.sum())
        progress.warn(
            text("The points span {} km, but nearly all lie in a few spots of {} m, within which no difference "
                 "can be seen. Remove any stray points, and compare distant sites one at a time.",
                 held.grid().bounds().longerSide() / 1000, held.grid().cell));
}

void logModel(const RatioModel &model, const Progress &progress)
{
    const Pairing &raw = model.pairing;
    const Pairing &effective = model.noise.effective;
    const bool people = raw.basis == Pairing::Basis::People;
    if (std::abs(effective.cases() / raw.cases() - 1) + std::abs(effective.controls() / raw.controls() - 1) > 0.1)
        progress.inform(
            text("Allowing for groups and weights, the counts tell as much as {} single points would{}.",
                 std::round(effective.cases()),
                 people ? "" : text(" of the first pattern, and {} of the second", std::round(effective.controls()))));
    if (const double effort = raw.cases() / raw.controls() / model.overall; std::abs(effort - 1) > 0.01)
        progress.inform(people ? text("The mean effort is {}, and the ratio is per unit of it.", effort)
                               : text("Where they are compared, the first pattern had {} times the searching of the "
                                      "second. The ratio allows for that.",
                                      effort));
    if (!model.field.terms.empty())
        progress.inform(text("The variance of the ratio's logarithm is {}.", model.field.describe()));
}

} // namespace

bool RatioModel::varies() const { return chanceIfEven <= ratioSignificance; }

Interval RatioModel::interval(double confidence) const
{
    requireConfidence(confidence);
    return overallInterval(overall, noise, confidence);
}

RatioModel fitRatio(Pairing pairing, std::vector<Covariate> covariates, EffectShape shape, const Progress &progress)
{
    progress.begin(text("Fitting the ratio"));
    if (!covariates.empty())
        keepWhereKnown(pairing, covariates, progress.part(0, 0));
    RatioModel model;
    model.pairing = std::move(pairing);
    model.covariates = std::move(covariates);
    model.overall = std::exp(levelOf(model.pairing));
    model.noise = noiseOf(model.pairing, progress.silent());
    const Pairing &paired = model.noise.effective;
    const double spacing = spacingOf(paired, progress.silent());
    model.grid = gridOfFit(paired, spacing);
    const Footprints footprints(paired, model.grid, progress);
    warnOfCoarseGrid(paired, footprints, progress);
    model.chanceIfEven = pValueOfEvenRatio(paired, footprints, progress.part(0, 0.3));

    std::optional<RatioEffects> effects;
    RatioField ratio(paired, footprints, perTally(paired, levelOf(paired)), Mean::Estimated);
    if (!model.covariates.empty())
        effects.emplace(paired, model.covariates, shape, progress.part(0.3, 0.3));
    if (effects && effects->trend().effectCount() == 0) {
        effects.reset();
        model.covariates.clear();
    }
    if (effects)
        model.chanceIfEven =
            std::min({1.0, 2 * model.chanceIfEven, 2 * pValueOfNoEffect(*effects, ratio, progress.silent())});
    if (model.varies())
        model.field = fitVariances(ratio, firstGuess(model.grid, spacing), progress.part(0.3, 0.9));
    if (effects && model.varies())
        effects->estimate(ratio, progress.silent());
    if (effects)
        model.trend = effects->trend();
    logModel(model, progress);
    return model;
}

} // namespace ppkrige
