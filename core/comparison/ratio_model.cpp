#include "ratio_model.h"

#include "../loggaussian/variance_fit.h"
#include "../observations/spacing.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../survey/merged_cells.h"
#include "../trend/regression.h"
#include "../tuning.h"
#include "difference_test.h"
#include "sampled_covariates.h"
#include "tallies.h"
#include "tally_covariance.h"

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
    LatentField field{{{tuning::firstRatioVariance, grid.bounds().longerSide() / 2, 0}}, {}, spacing, {}};
    while (field.terms.front().scale / 2 >= std::max(grid.cell, 0.5 * spacing))
        field.terms.insert(field.terms.begin(), {tuning::firstRatioVariance, field.terms.front().scale / 2, 0});
    return field;
}

/// The regression of the ratio's logarithm on the covariates.
struct RatioEffects {
    RatioEffects(const Pairing &pairing, const SampledCovariates &sampled, const Trend &design,
                 const Progress &progress)
        : columns(sampled.columnsOf(design)),
          regression(
              design, [&](Index effect) { return columns[effect]; }, observationsOf(pairing, perTally(pairing)),
              levelOf(pairing), progress)
    {
    }

    /// By the likelihood ratio, before there is a field.
    double pValue() const
    {
        // A curve that chose its own smoothness has had more freedom than it kept.
        const double freedom = regression.freedom() + static_cast<double>(curvesOf(regression.trend()).size());
        return gammaTail(std::max(freedom, 1.0) / 2, regression.gain());
    }

    std::vector<Raster> columns;
    TrendRegression regression;
};

/// Nothing if all covariates are constant.
std::optional<RatioEffects> effectsOf(const Pairing &pairing, const std::vector<Covariate> &covariates,
                                      EffectShape shape, const Progress &progress)
{
    const SampledCovariates sampled(pairing, covariates, progress);
    const Trend design = sampled.design(pairing, covariates, shape, progress);
    return design.effectCount() > 0 ? std::optional(RatioEffects(pairing, sampled, design, progress)) : std::nullopt;
}

/// Any effects are fitted again, together with it.
LatentField fitRatioField(const Pairing &pairing, const Footprints &footprints, const LatentField &start,
                          std::optional<RatioEffects> &effects, const Progress &progress)
{
    const auto data = [&, level = levelOf(pairing)] {
        Raster base =
            effects ? trendOfTallies(pairing, effects->regression.trend(), effects->columns) : perTally(pairing);
        base.assign([&](Index k) { return base[k] + level; });
        return observationsOf(pairing, std::move(base));
    };
    std::function<void(Posterior &)> improveEffects;
    if (effects)
        improveEffects = [&](Posterior &ratio) {
            effects->regression.stepWith(ratio, {ratio.grid(), 1}, progress.silent());
            ratio.setData(data());
        };
    VarianceFit fit({{data(), std::make_shared<TallyCovariance>(start, footprints), Mean::Estimated}}, start);
    // A covariate and the field can stand in for each other, and are slow to settle which does.
    for (int pass = 0, passes = effects ? 2 : 1; pass < passes; ++pass)
        requireConverged(fit.run(tuning::faintestRatioTerm, improveEffects,
                                 progress.part(1.0 * pass / passes, (pass + 1.0) / passes)));
    return fit.field();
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
    if (!model.covariates.empty())
        effects = effectsOf(paired, model.covariates, shape, progress.part(0.3, 0.3));
    if (effects)
        model.chanceIfEven = std::min({1.0, 2 * model.chanceIfEven, 2 * effects->pValue()});
    else
        model.covariates.clear();
    if (model.varies())
        model.field =
            fitRatioField(paired, footprints, firstGuess(model.grid, spacing), effects, progress.part(0.3, 0.9));
    if (effects)
        model.trend = effects->regression.trend();
    model.trend.intercept = 0;
    logModel(model, progress);
    return model;
}

} // namespace ppkrige
