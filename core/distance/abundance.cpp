#include "abundance.h"

#include "../survey/coverage.h"
#include "size_map.h"

#include <cmath>

namespace ppkrige {
namespace {

SizeMap::Estimate meanSizeIn(const Window &zone, const SizeMap &sizes, const Raster &individuals,
                             const Progress &progress)
{
    const Grid &grid = individuals.grid();
    const Block block = grid.covering(zone.bounds()).intersected(grid.whole());
    if (!sizes.varies() || block.empty())
        return sizes.over({}, progress);
    Raster groups = coverage(zone, grid.part(block), progress);
    for (Index row = 0; row < block.rows; ++row)
        for (Index col = 0; col < block.cols; ++col) {
            const double density = individuals(block.row + row, block.col + col);
            groups(row, col) *= density > 0 ? density / sizes.at(groups.grid().centre(row, col)).size : 0;
        }
    return sizes.over(groups, progress);
}

/// The part of a forecast's variance that is the rate's, and not that of a count about it.
double varianceOfRate(const CountForecast &forecast)
{
    return forecast.logVariance > 0 ? square(forecast.mean) * std::expm1(forecast.logVariance)
                                    : std::max(0.0, forecast.variance - forecast.mean);
}

Abundance individualsOf(const ZoneTotal &groups, const Zone &zone, const DistanceSurvey &survey,
                        const SizeMap::Estimate &mean, double confidence)
{
    const CountForecast &unseen = groups.forecast;
    double known = 0;
    // The groups that were counted have their own sizes.
    if (groups.total > unseen.mean)
        for (const Index plot : zone.plots)
            known += survey.individuals[plot];
    const double forecast = unseen.mean * mean.size;
    const double ofMeanSize = square(forecast) * mean.relativeVariance;

    Abundance result{groups, groups.total};
    ZoneTotal &all = result.individuals;
    all.total = known + forecast;
    result.ofMap = square(mean.size) * unseen.variance;
    result.ofDetection = square(all.total) * survey.detection().relativeVariance;
    result.ofSize = ofMeanSize + unseen.mean * survey.sizes->variance();
    const double ofRate = square(mean.size) * varianceOfRate(unseen) + result.ofDetection + ofMeanSize;
    all.forecast = {forecast, result.ofMap + result.ofDetection + result.ofSize, std::min(1.0, mean.size),
                    forecast > 0 ? std::log1p(ofRate / square(forecast)) : 0};
    all.standardError = std::sqrt(all.forecast.variance);
    all.shareOfCuts *= result.ofMap > 0 ? result.ofMap / all.forecast.variance : 0;
    const Interval interval = countInterval(all.forecast, confidence);
    all.interval = {known + interval.lower, known + interval.upper};
    return result;
}

} // namespace

IntensityMap mapIndividuals(const DistanceSurvey &survey, const SurveyModel &fitted, const Window &region,
                            MapOptions options, const Progress &progress)
{
    options.conversion = [&](const Grid &grid) {
        Conversion conversion{Raster(grid), Raster(grid)};
        forEachRun(grid.size(), 4, progress.silent(), [&](Index begin, Index end) {
            for (Index cell = begin; cell < end; ++cell) {
                const SizeMap::Estimate mean = survey.sizes->at(grid.centre(cell / grid.cols, cell % grid.cols));
                conversion.factor[cell] = mean.size;
                conversion.relativeVariance[cell] = mean.relativeVariance + survey.detection().relativeVariance;
            }
        });
        return conversion;
    };
    return mapIntensity(survey.groups, fitted, region, options, progress);
}

std::vector<Abundance> abundanceIn(const DistanceSurvey &survey, const SurveyModel &fitted, const IntensityMap &map,
                                   const std::vector<Zone> &zones, TotalsOptions options, const Progress &progress)
{
    options.repeatedVisits = survey.repeatedVisits;
    options.widestCell = std::min(options.widestCell, map.intensity.grid().cell);
    const std::vector<ZoneTotal> groups =
        zoneTotals(survey.groups, fitted, zones, options, progress.part(0, 0.9).wordless());
    std::vector<Zone> outlines(zones.size());
    std::transform(zones.begin(), zones.end(), outlines.begin(), [](const Zone &zone) {
        return Zone{zone.whole, {}, {}, zone.standsApart};
    });
    const std::vector<ZoneTotal> seen = countsInZones({survey.sightings, survey.groups.window}, outlines, progress);

    std::vector<Abundance> totals(zones.size());
    forEachTask(length(zones), progress.part(0.9, 1), [&](Index k) {
        if (zones[k].whole.empty())
            return;
        const SizeMap::Estimate mean = meanSizeIn(zones[k].whole, *survey.sizes, map.intensity, progress.silent());
        totals[k] = individualsOf(groups[k], zones[k], survey, mean, options.confidence);
        totals[k].individuals.observed = seen[k].observed;
    });
    std::vector<ZoneTotal> individuals(totals.size());
    std::transform(totals.begin(), totals.end(), individuals.begin(),
                   [](const Abundance &zone) { return zone.individuals; });
    warnOfCoarseCells(individuals, progress);
    return totals;
}

} // namespace ppkrige
