#include "zone_totals.h"

#include "../mapping/extrapolation.h"
#include "../predictors/predictor.h"
#include "../predictors/work_area.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/barrier_grid.h"
#include "../survey/cell_shares.h"
#include "../survey/locator.h"
#include "../trend/design.h"
#include "cut_cells.h"
#include "stratum_borders.h"

#include <cmath>

namespace ppkrige {
namespace {

void countObserved(const Survey &survey, const std::vector<Zone> &zones, std::vector<ZoneTotal> &totals,
                   const Progress &progress)
{
    // In strips by height, so that a zone looks only at the points level with it.
    const Box &bounds = survey.window.bounds();
    const Grid strips{bounds.left, bounds.top, bounds.height() / 1024, 1024, 1};
    std::vector<std::vector<Index>> members(strips.rows);
    for (Index point = 0; point < length(survey.points); ++point)
        members[strips.rowOf(survey.points[point].y)].push_back(point);
    std::vector<bool> claimed(survey.points.size());
    for (std::size_t k = 0; k < zones.size(); ++k) {
        const Zone &zone = zones[k];
        for (const Index plot : zone.plots)
            totals[k].observed += survey.plots.at(plot).count;
        const Locator locator(zone.whole);
        const Index last = std::min(strips.rowOf(zone.whole.bounds().bottom) + 1, strips.rows - 1);
        for (Index strip = std::max<Index>(0, strips.rowOf(zone.whole.bounds().top) - 1); strip <= last; ++strip) {
            progress.check();
            for (const Index point : members[strip]) {
                const Location where = locator.locate(survey.points[point]);
                const bool contested = where == Location::OnEdge && !zone.standsApart;
                if (where == Location::Outside || (contested && claimed[point]))
                    continue;
                totals[k].observed += survey.points[point].count;
                claimed[point] = claimed[point] || contested;
            }
        }
    }
}

/// The window, and as much of the zones as its data can say anything about.
Grid gridFor(const Survey &survey, const SurveyModel &fitted, const std::vector<Zone> &zones,
             const TotalsOptions &options)
{
    const Box &surveyed = survey.window.bounds();
    // A field's widest term is wide, and tells little where it has fallen to a fiftieth.
    const double reach = std::max(fitted.correlation()->range(), fitted.outline()->extent(0.02));
    Box all = surveyed;
    for (const Zone &zone : zones)
        all = all.joined(zone.whole.bounds().intersected(surveyed.grown(reach)));
    const double automatic = automaticCellSize(all, fitted.detail(), spacingOfPoints(survey, fitted));
    const Grid lattice =
        Grid::over(surveyed, options.cellSize != 0 ? options.cellSize : std::min(options.widestCell, automatic));
    return lattice.part(lattice.covering(all));
}

/// A zone's area in each cell of a grid, and the part of it that lies off the grid.
struct ZoneGround {
    ZoneGround(const Zone &zone, const Grid &grid, const Progress &progress)
        : block(grid.covering(zone.whole.bounds()).intersected(grid.whole())), beyond(zone.whole)
    {
        if (!block.empty())
            area = coverage(zone.whole, grid.part(block), progress);
        beyond.remove(zone.whole.clipped(grid.bounds()));
        if (beyond.area() <= 1e-7 * zone.whole.area())
            beyond = {};
    }

    Block block;
    Raster area;
    Window beyond;
};

/// The area in each cell whose points the zone has counted or shared out, times the plots' efforts. `surveyed` is that
/// without them.
Raster countedArea(const Zone &zone, const Survey &survey, bool sharesOut, const Raster &surveyed,
                   const Progress &progress)
{
    std::vector<WeightedWindow> plots = mapped(zone.plots, [&](const Index plot) {
        return WeightedWindow{survey.plots[plot].shape, survey.plots[plot].effort};
    });
    if (sharesOut)
        for (const auto &[plot, ground] : zone.cutPlots)
            plots.push_back({ground, survey.plots[plot].effort});
    return survey.locatedGround().empty() ? weightedCoverage(plots, surveyed.grid(), progress) : surveyed;
}

/// A forecast, with the variance of the cells that are cut added to it.
struct ZoneForecast {
    ZoneForecast() = default;
    ZoneForecast(const CountForecast &ofWholeCells, double ofCuts) : count(ofWholeCells)
    {
        if (count.mean <= 0)
            return;
        count.variance += ofCuts;
        if (count.logVariance > 0)
            count.logVariance = std::log1p(std::expm1(count.logVariance) + ofCuts / square(count.mean));
        shareOfCuts = ofCuts / count.variance;
    }

    CountForecast count;
    double shareOfCuts = 0;
};

/// Where the intensity changes abruptly within a cell.
struct Edges {
    /// What the forecaster is to sum for some of a zone's area.
    Raster weighed(const Raster &area, const Zone &zone, const Progress &progress) const
    {
        const Raster byStrata = borders.weighed(area, zone, progress);
        return barriers ? barriers->settled(zone.whole, byStrata) : byStrata;
    }

    StratumBorders borders;
    std::shared_ptr<const BarrierGrid> barriers;
};

ZoneForecast forecastUnseen(const Zone &zone, const Survey &survey, bool sharesOut, const Forecaster &forecaster,
                            const CutCells &cuts, const Edges &edges, const Progress &progress)
{
    const ZoneGround ground(zone, forecaster.grid(), progress);
    Raster unseen = ground.area;
    Raster surveyed;
    if (!unseen.empty()) {
        surveyed = coverage(zone.seen, unseen.grid(), progress);
        const Raster seen = countedArea(zone, survey, sharesOut, surveyed, progress);
        const Raster &effort = forecaster.ground().effort;
        const Raster detection = effort.empty() ? Raster(unseen.grid(), 1) : effort.part(ground.block);
        unseen.assign([&](Index cell) {
            const double left = unseen[cell] - (detection[cell] > 0 ? seen[cell] * detection[cell] : 0);
            return unseen[cell] > 0 && left > 1e-6 * unseen[cell] ? left : 0;
        });
    }
    return {forecaster.forecast(edges.weighed(unseen, zone, progress), ground.beyond, progress),
            cuts.varianceOf({ground.area, surveyed, unseen})};
}

ZoneForecast forecastVisit(const Zone &zone, const Forecaster &forecaster, const CutCells &cuts, const Edges &edges,
                           const Progress &progress)
{
    const ZoneGround ground(zone, forecaster.grid(), progress);
    const Raster surveyed = ground.area.empty() ? Raster() : coverage(zone.seen, ground.area.grid(), progress);
    return {forecaster.forecastVisit(edges.weighed(ground.area, zone, progress), ground.beyond, progress),
            cuts.varianceOf({ground.area, surveyed, ground.area})};
}

/// Of a count of `whole`. The two errors are independent, so each limit's distances add as squares (Zou and Donner,
/// 2008).
void addShare(ZoneTotal &zone, const CountForecast &share, double whole, double confidence)
{
    const Interval own = shareInterval(share, whole, confidence);
    const auto limit = [&](double ofZone, double ofShare) {
        const double one = ofZone - zone.total;
        const double other = ofShare - share.mean;
        const double distance = one * other > 0 ? std::copysign(std::hypot(one, other), one) : one + other;
        return share.unit * std::round((zone.total + share.mean + distance) / share.unit);
    };
    zone.interval = {limit(zone.interval.lower, own.lower), limit(zone.interval.upper, own.upper)};
    zone.total += share.mean;
    zone.sharesOut = true;
    zone.forecast.mean += share.mean;
    zone.forecast.variance += share.variance;
    zone.standardError = std::sqrt(zone.forecast.variance);
    zone.shareOfCuts *= zone.forecast.variance > 0 ? 1 - share.variance / zone.forecast.variance : 0;
}

/// Whether enough of the effort is beyond one that the points seen are no part of one total. Slivers where searches
/// overlap are not.
bool hasRepeatedVisits(const Survey &survey, const Forecaster &forecaster, const Progress &progress)
{
    if (!survey.hasEffort() && survey.searchedArea() < 1.001 * survey.window.area())
        return false;
    const Raster area = coverage(survey.window, forecaster.grid(), progress);
    const Raster exposure = bin(survey, forecaster.grid(), forecaster.ground().effort, progress).exposure.cells;
    double surplus = 0;
    for (Index cell = 0; cell < area.size(); ++cell)
        surplus += std::max(0.0, exposure[cell] - area[cell]);
    return surplus > 0.005 * exposure.sum();
}

Window joined(const std::vector<Zone> &zones)
{
    Window all;
    for (const Zone &zone : zones)
        all.add(zone.whole);
    return all;
}

void warnOfZonesWithoutCovariates(const Ground &ground, const std::vector<Zone> &zones, const Trend &trend,
                                  const Progress &progress)
{
    if (trend.empty())
        return;
    const Grid &grid = ground.trend.grid();
    Raster inZones(grid, noData);
    Index lacking = 0;
    for (const Zone &zone : zones) {
        bool gap = false;
        forEachCovered(coverageNear(zone.whole, grid, progress), grid, [&](Index cell, double /*area*/) {
            inZones[cell] = 0;
            gap = gap || std::isnan(ground.trend[cell]);
        });
        lacking += gap && !zone.standsApart ? 1 : 0;
    }
    warnOfUnsurveyedClasses(trend, ground.covariates, inZones, progress);
    if (lacking > 0)
        progress.warn(
            text("A covariate has no data in part of {} zones. The survey's average stands in there.", lacking));
}

} // namespace

void warnOfCoarseCells(const std::vector<ZoneTotal> &totals, const Progress &progress)
{
    const double forecast = sumOf(totals, [](const ZoneTotal &zone) { return zone.standardError > 0; });
    if (sumOf(totals, [](const ZoneTotal &zone) { return zone.shareOfCuts > 0.5; }) > 0.2 * forecast)
        progress.warn(
            text("The cells are wide beside the clusters, and edges cut through them. So the totals are rough, "
                 "and their intervals may be too narrow. Give a smaller {cell size}, or take sites that lie far "
                 "apart one at a time."));
}

void requireProbability(double highestEffort)
{
    if (highestEffort > 1 + 1e-6)
        throw InputError(text("The effort reaches {}. For totals it is the probability of finding a point, so it "
                              "cannot be above one. Scale it to lie between 0 and 1.",
                              highestEffort));
}

std::vector<ZoneTotal> countsInZones(const Survey &survey, const std::vector<Zone> &zones, const Progress &progress)
{
    std::vector<ZoneTotal> totals(zones.size());
    countObserved(survey, zones, totals, progress);
    for (std::size_t k = 0; k < zones.size(); ++k) {
        const double share = zones[k].whole.empty() ? 0 : zones[k].seen.area() / zones[k].whole.area();
        totals[k].surveyed = share > 1 - 1e-6 ? 1 : share;
        totals[k].total = totals[k].observed;
        totals[k].interval = {totals[k].observed, totals[k].observed};
    }
    return totals;
}

std::vector<ZoneTotal> zoneTotals(const Survey &survey, const SurveyModel &fitted, const std::vector<Zone> &zones,
                                  const TotalsOptions &options, const Progress &progress)
{
    return zoneTotals(Observed(survey, progress), fitted, zones, options, progress);
}

std::vector<ZoneTotal> zoneTotals(const Observed &observed, const SurveyModel &fitted, const std::vector<Zone> &zones,
                                  const TotalsOptions &options, const Progress &progress)
{
    const Survey &survey = observed.survey();
    const Grid grid = gridFor(survey, fitted, zones, options);
    progress.inform(text("Cell size: {} m.", grid.cell));
    progress.begin(text("Making the map for the totals"));
    const std::unique_ptr<Predictor> predictor = predictorOf(observed, fitted);
    const auto owner = predictor->forecaster(grid, options.memory, progress.part(0, 0.3));
    const Forecaster &forecaster = *owner;
    const Ground &ground = forecaster.ground();
    const bool perVisit = options.repeatedVisits || hasRepeatedVisits(survey, forecaster, progress);
    const bool hasEffort = survey.hasEffort();
    if (perVisit)
        progress.inform(
            text("The effort exceeds one, so each total is the number to expect at one visit, or one unit of "
                 "effort. It can be less than the number observed."));
    else if (hasEffort)
        progress.inform(text("The effort does not exceed one, so it is taken as the chance of finding a point, and the "
                             "totals include those missed. If it is a time or a distance, they are per unit of that."));
    if (const Window all = joined(zones); !all.empty())
        warnOfExtrapolation(*predictor, all, all.bounds(), progress);
    warnOfZonesWithoutCovariates(ground, zones, fitted.trend, progress);

    progress.begin(text("Adding up the totals"));
    const CutCells cuts(survey, fitted, forecaster, progress);
    const Edges edges{{survey, fitted.trend, forecaster.grid(), progress},
                      barriersOn(forecaster.grid(), survey.barriers.get(), progress)};
    std::vector<ZoneTotal> totals = countsInZones(survey, zones, progress);
    forEachTask(length(zones), progress.part(0.3, 1), [&](Index k) {
        const Zone &zone = zones[k];
        ZoneTotal &result = totals[k];
        result.predictor = forecaster.madeBy();
        if (zone.whole.empty())
            return;
        const std::optional<CountForecast> share =
            perVisit ? std::nullopt : forecaster.shareOut(zone.cutPlots, progress.silent());
        ZoneForecast forecast;
        if (perVisit)
            forecast = forecastVisit(zone, forecaster, cuts, edges, progress.silent());
        else if (result.surveyed < 1 || hasEffort)
            forecast = forecastUnseen(zone, survey, share.has_value(), forecaster, cuts, edges, progress.silent());
        const double known = perVisit ? 0 : result.observed;
        const Interval interval = countInterval(forecast.count, options.confidence);
        result.total = known + forecast.count.mean;
        result.standardError = std::sqrt(forecast.count.variance);
        result.shareOfCuts = forecast.shareOfCuts;
        result.perVisit = perVisit;
        result.forecast = forecast.count;
        result.interval = {known + interval.lower, known + interval.upper};
        if (share)
            addShare(result, *share,
                     sumOf(zone.cutPlots, [&](const PlotPart &part) { return survey.plots[part.plot].count; }),
                     options.confidence);
    });
    warnOfCoarseCells(totals, progress);
    return totals;
}

} // namespace ppkrige
