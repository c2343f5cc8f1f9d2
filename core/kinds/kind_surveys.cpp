#include "kind_surveys.h"

#include "../survey/containing_polygons.h"
#include "../survey/grid_size.h"
#include "../tuning.h"

#include <cmath>
#include <map>
#include <utility>

namespace ppkrige {
namespace {

std::vector<Plot> squaresOfRecords(const Survey &all)
{
    const double cells =
        std::clamp(static_cast<double>(all.points.size()), tuning::fewestRecordSquares, tuning::mostRecordSquares);
    const Grid grid = gridOfAbout(cells, all.window.bounds());
    std::map<Index, std::vector<PlotVisit>> records;
    for (const CountedPoint &point : all.points)
        records[grid.cellAt(point)].push_back({point.layer, 1});
    return mapped(records, [&](const auto &entry) {
        const auto &[cell, visits] = entry;
        return Plot{Window(grid.part({cell / grid.cols, cell % grid.cols, 1, 1}).bounds()),
                    static_cast<double>(visits.size()), 1, visits};
    });
}

} // namespace

Survey surveyOfKind(const Survey &all, int kind)
{
    Survey own;
    own.window = all.window;
    own.shareGroundWith(all);
    own.plotsAreNominal = all.plotsAreNominal;
    own.plotsAreSamples = all.plotsAreSamples;
    std::copy_if(all.points.begin(), all.points.end(), std::back_inserter(own.points),
                 [&](const CountedPoint &point) { return point.layer == kind; });
    own.plots = mapped(all.plots, [&](const Plot &plot) {
        Plot counted{plot.shape, 0, plot.effort};
        for (const PlotVisit &visit : plot.visits)
            if (visit.layer == kind && std::isnan(visit.count))
                counted.effort -= visit.effort;
            else if (visit.layer == kind && visit.count > 0)
                counted.visits.push_back(visit);
        counted.count = sumOf(counted.visits, &PlotVisit::count);
        counted.effort = counted.effort > 1e-9 * plot.effort ? counted.effort : 0;
        return counted;
    });
    return own;
}

double meanPlotArea(const Survey &survey)
{
    return sumOf(survey.plots, [](const Plot &plot) { return plot.shape.area(); }) /
           static_cast<double>(std::max<std::size_t>(1, survey.plots.size()));
}

std::vector<Index> findsOfKinds(const Survey &all, Index kinds)
{
    std::vector<Index> finds(kinds);
    for (const CountedPoint &point : all.points)
        ++finds.at(point.layer);
    std::vector<const Plot *> last(kinds);
    for (const Plot &plot : all.plots)
        for (const PlotVisit &visit : plot.visits)
            if (visit.count > 0 && std::exchange(last.at(visit.layer), &plot) != &plot)
                ++finds[visit.layer];
    return finds;
}

Survey kindsAsObserved(const Survey &all, const Observed &together, const Progress &progress)
{
    if (all.points.empty() || together.isLocated())
        return all;
    Survey counted = together.units();
    const std::vector<Index> hosts =
        containingPolygons({all.points.begin(), all.points.end()}, shapesIn(counted.plots), progress);
    for (std::size_t k = 0; k < hosts.size(); ++k)
        if (hosts[k] != noPolygon)
            counted.plots[hosts[k]].visits.push_back({all.points[k].layer, all.points[k].count});
    return counted;
}

Survey againstAllRecords(const Survey &all)
{
    std::vector<Plot> plots = all.plots.empty() ? squaresOfRecords(all) : all.plots;
    eraseIf(plots, [](const Plot &plot) { return !(plot.count > 0); });
    const double meanDensity =
        sumOf(plots, &Plot::count) / sumOf(plots, [](const Plot &plot) { return plot.shape.area(); });
    for (Plot &plot : plots) {
        plot.effort = plot.count / plot.shape.area() / meanDensity;
        eraseIf(plot.visits, [](const PlotVisit &visit) { return std::isnan(visit.count); });
    }
    Survey shares(std::move(plots));
    // Plots that overlap have their union there.
    if (!all.plots.empty())
        shares.window = all.window;
    shares.covariates = all.covariates;
    shares.barriers = all.barriers;
    shares.plotsAreSamples = true;
    return shares;
}

} // namespace ppkrige
