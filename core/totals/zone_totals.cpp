#include "zone_totals.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/locator.h"
#include "../trend/design.h"
#include "forecaster.h"

#include <cmath>
#include <numeric>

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
Grid gridFor(const Survey &survey, const SurveyModel &fitted, const std::vector<Zone> &zones, double cellSize)
{
    const Box &surveyed = survey.window.bounds();
    Box all = surveyed;
    for (const Zone &zone : zones)
        all = all.joined(zone.whole.bounds().intersected(surveyed.grown(fitted.model->range())));
    const Grid lattice = Grid::over(surveyed, cellSize != 0 ? cellSize : automaticCellSize(all, *fitted.model));
    return lattice.part(lattice.covering(all));
}

CountForecast forecastUnseen(const Zone &zone, const Forecaster &forecaster, const Progress &progress)
{
    const Grid &grid = forecaster.workspace().grid();
    const Block block = grid.covering(zone.whole.bounds()).intersected(grid.whole());
    Raster unseen;
    if (!block.empty()) {
        unseen = coverage(zone.whole, grid.part(block), progress);
        const Raster seen = coverage(zone.seen, unseen.grid(), progress);
        const Raster &effort = forecaster.workspace().ground().effort;
        const Raster detection = effort.empty() ? Raster(unseen.grid(), 1) : effort.part(block);
        unseen.assign([&](Index cell) {
            const double left = unseen[cell] - (detection[cell] > 0 ? seen[cell] * detection[cell] : 0);
            return left > 1e-6 * unseen[cell] ? left : 0;
        });
    }
    Window beyond = zone.whole;
    beyond.remove(zone.whole.clipped(grid.bounds()));
    return forecaster.forecast(unseen, beyond.area() > 1e-7 * zone.whole.area() ? beyond : Window(), progress);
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
        const Block block = grid.covering(zone.whole.bounds()).intersected(grid.whole());
        const Raster area = coverage(zone.whole, grid.part(block), progress);
        bool gap = false;
        for (Index cell = 0; cell < area.size(); ++cell)
            if (area[cell] > 0) {
                const Index at = (block.row + cell / block.cols) * grid.cols + block.col + cell % block.cols;
                inZones[at] = 0;
                gap = gap || std::isnan(ground.trend[at]);
            }
        lacking += gap && !zone.standsApart ? 1 : 0;
    }
    warnOfUnsurveyedClasses(trend, ground.covariates, inZones, progress);
    if (lacking > 0)
        progress.warn(
            text("A covariate has no data in part of {} zones. The survey's average stands in there.", lacking));
}

} // namespace

void requireProbability(double highestEffort)
{
    if (highestEffort > 1 + 1e-6)
        throw InputError(text("The effort reaches {}. For totals it is the probability of finding a point, so it "
                              "cannot be above one. Scale it to lie between 0 and 1.",
                              highestEffort));
}

std::vector<ZoneTotal> zoneTotals(const Survey &survey, const SurveyModel &fitted, const std::vector<Zone> &zones,
                                  const TotalsOptions &options, const Progress &progress)
{
    const Grid grid = gridFor(survey, fitted, zones, options.cellSize);
    progress.inform(text("Cell size: {} m.", grid.cell));
    const Forecaster forecaster(survey, fitted, grid, options.memory, progress.part(0, 0.3));
    const Ground &ground = forecaster.workspace().ground();
    requireProbability(ground.effort.largest());
    warnOfZonesWithoutCovariates(ground, zones, fitted.trend, progress);

    std::vector<ZoneTotal> totals(zones.size());
    countObserved(survey, zones, totals, progress);
    forEachTask(length(zones), progress.part(0.3, 1), [&](Index k) {
        const Zone &zone = zones[k];
        if (zone.whole.empty())
            return;
        ZoneTotal &result = totals[k];
        const double share = zone.seen.area() / zone.whole.area();
        result.surveyed = share > 1 - 1e-6 ? 1 : share;
        const bool complete = result.surveyed == 1 && !survey.effort;
        const CountForecast unseen = complete ? CountForecast() : forecastUnseen(zone, forecaster, progress.silent());
        const Interval interval = countInterval(unseen, options.confidence);
        result.total = result.observed + unseen.mean;
        result.standardError = std::sqrt(unseen.variance);
        result.interval = {result.observed + interval.lower, result.observed + interval.upper};
    });
    return totals;
}

} // namespace ppkrige
