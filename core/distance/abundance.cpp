#include "abundance.h"

#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "checks.h"
#include "size_map.h"

#include <cmath>
#include <set>

namespace ppkrige {
namespace {

/// Of the groups in the zone that were not counted in these plots.
MeanSize meanSizeIn(const Window &zone, const std::vector<Index> &counted, const DistanceSurvey &survey,
                    const Raster &individuals, const Progress &progress)
{
    const SizeMap &sizes = *survey.sizes;
    const Grid &grid = individuals.grid();
    const Block block = grid.covering(zone.bounds()).intersected(grid.whole());
    if (!sizes.varies() || block.empty())
        return sizes.over({}, progress);
    const std::vector<WeightedWindow> plots = mapped(counted, [&](const Index plot) {
        return WeightedWindow{survey.groups.plots[plot].shape, survey.groups.plots[plot].effort};
    });
    const Raster seen = weightedCoverage(plots, grid.part(block), progress);
    Raster groups = coverage(zone, grid.part(block), progress);
    groups.assign([&](Index cell) { return std::max(0.0, groups[cell] - seen[cell]); });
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

/// Over the square of a total. The rest of the survey counts as one sighting, so that a zone with none has its error.
double varianceOfDetectionIn(const std::vector<Index> &plots, const DistanceSurvey &survey)
{
    const std::set<Index> own(plots.begin(), plots.end());
    const double others = 1 / static_cast<double>(survey.sightings.size());
    return survey.varianceOfDetection([&](Index segment) { return own.count(segment) > 0 ? 1 : others; }) +
           varianceOfChoice(survey.fits);
}

/// The error of the signs is independent of the rest, so the distances of a limit's logarithm add as squares.
void turnIntoAnimals(Abundance &abundance, const Signs &signs, double confidence)
{
    ZoneTotal &all = abundance.individuals;
    const double margin = normalQuantile((1 + confidence) / 2) * std::sqrt(std::log1p(signs.relativeVariance()));
    const auto widened = [&](double limit, double side) {
        return limit > 0 && all.total > 0 ? all.total * std::exp(side * std::hypot(std::log(limit / all.total), margin))
                                          : limit;
    };
    all.interval = {widened(all.interval.lower, -1), widened(all.interval.upper, 1)};
    abundance.ofSigns = square(all.total) * signs.relativeVariance();
    all.forecast.variance += abundance.ofSigns;
    for (double *number : {&all.total, &all.interval.lower, &all.interval.upper, &all.forecast.mean, &abundance.groups})
        *number /= signs.perAnimal;
    for (double *variance :
         {&all.forecast.variance, &abundance.ofMap, &abundance.ofDetection, &abundance.ofSize, &abundance.ofSigns})
        *variance /= square(signs.perAnimal);
    all.standardError = std::sqrt(all.forecast.variance);
}

Abundance individualsOf(const ZoneTotal &groups, const Zone &zone, const DistanceSurvey &survey, const MeanSize &mean,
                        double confidence)
{
    const CountForecast &unseen = groups.forecast;
    double known = 0;
    // The groups that were counted have their own sizes.
    if (!groups.perVisit)
        for (const Index plot : zone.plots)
            known += survey.individuals[plot];
    const double forecast = unseen.mean * mean.size;
    const double ofMeanSize = square(forecast) * mean.relativeVariance;
    const double ofDetection = varianceOfDetectionIn(zone.plots, survey);

    Abundance result{groups, groups.total};
    ZoneTotal &all = result.individuals;
    all.total = known + forecast;
    result.ofMap = square(mean.size) * unseen.variance;
    result.ofDetection = square(all.total) * ofDetection;
    result.ofSize = ofMeanSize + unseen.mean * survey.sizes->variance();
    const double ofRate = square(mean.size) * varianceOfRate(unseen) + result.ofDetection + ofMeanSize;
    all.forecast = {forecast, result.ofMap + result.ofDetection + result.ofSize, std::min(1.0, mean.size),
                    forecast > 0 ? std::log1p(ofRate / square(forecast)) : 0, unseen.shortfall};
    all.standardError = std::sqrt(all.forecast.variance);
    all.shareOfCuts *= result.ofMap > 0 ? result.ofMap / all.forecast.variance : 0;
    const Interval interval = countInterval(all.forecast, confidence);
    // Weights make fractions of what was counted, and limits are whole numbers.
    known = survey.groups.findsAreWeighted ? std::round(known) : known;
    // Where nearly all was seen, the few that are forecast cannot carry the uncertainty of the detection probability.
    const double factor = std::exp(normalQuantile((1 + confidence) / 2) * std::sqrt(std::log1p(ofDetection)));
    all.interval = {std::min(known + interval.lower, std::max(known, std::ceil(all.total / factor))),
                    std::max(known + interval.upper, std::floor(all.total * factor))};
    return result;
}

} // namespace

IntensityMap mapIndividuals(const DistanceSurvey &survey, const SurveyModel &fitted, const Window &region,
                            MapOptions options, const Progress &progress)
{
    warnOfUnevenEffort(survey, region, progress);
    const Signs signs = survey.signs.value_or(Signs());
    const double ofEveryCell = varianceOfDetectionIn({}, survey) + signs.relativeVariance();
    options.conversion = [&](const Grid &grid) {
        Conversion conversion{Raster(grid), Raster(grid)};
        forEachRun(grid.size(), 4, progress.silent(), [&](Index begin, Index end) {
            for (Index cell = begin; cell < end; ++cell) {
                const MeanSize mean = survey.sizes->at(grid.centre(cell));
                conversion.factor[cell] = mean.size / signs.perAnimal;
                conversion.relativeVariance[cell] = mean.relativeVariance + ofEveryCell;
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
    // Totals are made over the whole survey, which the fine cells of a small region would divide into billions.
    const Grid &ofMap = map.intensity.grid();
    const double affordable = std::max(4 * static_cast<double>(ofMap.size()), square(500));
    options.widestCell =
        std::min(options.widestCell, gridOfAbout(affordable, survey.groups.window.bounds(), ofMap.cell).cell);
    const std::vector<ZoneTotal> groups =
        zoneTotals(survey.groups, fitted, zones, options, progress.part(0, 0.9).wordless());
    const std::vector<Zone> outlines = mapped(zones, [](const Zone &zone) {
        return Zone{zone.whole, {}, {}, zone.standsApart};
    });
    const std::vector<ZoneTotal> seen = countsInZones({survey.sightings, survey.groups.window}, outlines, progress);

    std::vector<Abundance> totals(zones.size());
    forEachTask(length(zones), progress.part(0.9, 1), [&](Index k) {
        if (zones[k].whole.empty())
            return;
        const MeanSize mean = meanSizeIn(zones[k].whole, groups[k].perVisit ? std::vector<Index>() : zones[k].plots,
                                         survey, map.intensity, progress.silent());
        totals[k] = individualsOf(groups[k], zones[k], survey, mean, options.confidence);
        ZoneTotal &all = totals[k].individuals;
        all.observed = seen[k].observed;
        // The model knows only the counts of whole segments, and a small zone can hold more than its share of one.
        if (survey.placesAreTrue && !all.perVisit)
            for (double *figure : {&all.total, &all.interval.lower, &all.interval.upper})
                *figure = std::max(*figure, all.observed);
        if (survey.signs)
            turnIntoAnimals(totals[k], *survey.signs, options.confidence);
    });
    const std::vector<ZoneTotal> individuals = mapped(totals, &Abundance::individuals);
    if (anyOf(groups, [](const ZoneTotal &zone) { return zone.perVisit; }))
        progress.inform(
            text("Ground was searched more than once, so each total is the number present at one time. It can be "
                 "less than the number seen."));
    warnOfCoarseCells(individuals, progress);
    return totals;
}

} // namespace ppkrige
