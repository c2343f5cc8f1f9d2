#include "sampled_covariates.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../trend/design.h"
#include "tallies.h"

#include <cmath>

namespace ppkrige {
namespace {

Grid gridOfEffects(const Pairing &pairing, const std::vector<Covariate> &covariates)
{
    const Box bounds = boundsOf(pairing).grown(1e-3);
    double finest = bounds.longerSide() / 100;
    for (const Covariate &covariate : covariates)
        finest = std::min(finest, covariate.field->resolution() / 3);
    return gridOfAbout(2e6, bounds, finest);
}

} // namespace

SampledCovariates::SampledCovariates(const Pairing &pairing, const std::vector<Covariate> &covariates,
                                     const Progress &progress)
    : footprints(pairing, gridOfEffects(pairing, covariates), progress),
      samples(sampleCovariates(covariates, footprints.grid(), progress))
{
}

std::vector<Raster> SampledCovariates::columnsOf(const Trend &trend) const
{
    std::vector<Raster> columns(trend.effectCount());
    for (Index effect = 0; effect < length(columns); ++effect) {
        Raster &column = columns[effect] = footprints.gather(trend.column(effect, samples));
        // The grid of the tallies that were kept can put one just over the edge of a covariate's data.
        column.assign([&](Index k) { return std::isnan(column[k]) ? 0 : column[k]; });
    }
    return columns;
}

void keepWhereKnown(Pairing &pairing, const std::vector<Covariate> &covariates, const Progress &progress)
{
    const SampledCovariates sampled(pairing, covariates, progress);
    std::vector<bool> known(pairing.tallies.size(), true);
    std::string names;
    for (std::size_t number = 0; number < covariates.size(); ++number) {
        const Raster means = sampled.footprints.gather(sampled.samples[number]);
        for (Index k = 0; k < means.size(); ++k)
            known[k] = known[k] && !std::isnan(means[k]);
        if (std::isnan(means.sum()))
            names += text(R"({}"{}")", names.empty() ? "" : text(" or "), covariates[number].name);
    }
    if (names.empty())
        return;
    Pairing lost;
    std::vector<Tally> kept;
    for (std::size_t k = 0; k < known.size(); ++k)
        (known[k] ? kept : lost.tallies).push_back(std::move(pairing.tallies[k]));
    pairing.tallies = std::move(kept);
    if (!(pairing.cases() > 0 && pairing.controls() > 0))
        throw InputError(text("The covariate {} has no data where the patterns are compared. Check its extent and its "
                              "coordinate system.",
                              names));
    progress.warn(text("The covariate {} has no data at {} of the first pattern and {} of the second, which are left "
                       "out. Fill its gaps to use them.",
                       names, lost.cases(), lost.controls()));
}

Trend SampledCovariates::design(const Pairing &pairing, const std::vector<Covariate> &covariates, EffectShape shape,
                                const Progress &progress) const
{
    Raster cells = footprints.scatter(informationOf(pairing));
    for (const Raster &sample : samples)
        cells.assign([&](Index cell) { return std::isnan(sample[cell]) ? 0 : cells[cell]; });
    return designTrend(covariates, samples, {cells, {cells, {}}, {}}, shape, progress);
}

Raster trendOfTallies(const Pairing &pairing, const Trend &trend, const std::vector<Raster> &columns)
{
    Raster sum = perTally(pairing, trend.intercept);
    auto column = columns.begin();
    for (const TrendTerm &term : trend.terms)
        for (const Effect &effect : term.effects)
            sum.assign([&, &values = *column++](Index k) { return sum[k] + effect.coefficient * values[k]; });
    return sum;
}

} // namespace ppkrige
