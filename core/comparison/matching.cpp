#include "matching.h"

#include "../support/ranges.h"
#include "../survey/containing_polygons.h"
#include "../survey/grid_size.h"
#include "../survey/locator.h"
#include "../survey/observations.h"
#include "../tuning.h"

#include <cmath>
#include <map>
#include <tuple>

namespace ppkrige {
namespace {

Pairing atPlaces(const Survey &cases, const Survey &controls, const Progress &progress)
{
    // One address can come out of two layers' coordinates with different last digits.
    const double step =
        std::exp2(std::floor(std::log2(1e-7 * cases.window.bounds().joined(controls.window.bounds()).longerSide())));
    std::map<std::pair<double, double>, Tally> places;
    for (const bool first : {true, false})
        for (const CountedPoint &point :
             pointsWithin((first ? cases : controls).points, (first ? controls : cases).window, 0, progress)) {
            const Point place{std::round(point.x / step) * step, std::round(point.y / step) * step};
            Tally &tally = places[{place.x, place.y}];
            tally.centre = place;
            (first ? tally.cases : tally.controls) += point.count;
        }

    const EffortLookup ofCases(cases, progress);
    const EffortLookup ofControls(controls, progress);
    Pairing pairing;
    for (auto &[place, tally] : places) {
        tally.offset = std::log(ofCases.at(tally.centre) / ofControls.at(tally.centre));
        if (std::isfinite(tally.offset) && tally.cases + tally.controls > 0)
            pairing.tallies.push_back(std::move(tally));
    }
    return pairing;
}

/// What a survey found in some ground, and how much it searched there.
struct Haul {
    double count = 0;
    double exposure = 0;
};

/// A plot of the guest's goes whole to the one that holds its middle. Sharing its count would make neighbours alike.
std::vector<Haul> haulsIn(const std::vector<Plot> &plots, const Survey &guest, const Progress &progress)
{
    std::vector<Point> places(guest.points.begin(), guest.points.end());
    std::vector<Haul> found = mapped(guest.points, [&](const CountedPoint &point) { return Haul{point.count, 0}; });
    for (const Plot &plot : guest.plots) {
        places.push_back(placeWithin(plot.shape));
        found.push_back({plot.count, plot.exposure()});
    }
    const EffortLookup effort(guest, progress);
    std::vector<Haul> hauls(plots.size());
    forEachTask(length(plots), progress,
                [&](Index k) { hauls[k].exposure = plots[k].shape.area() * effort.over(plots[k].shape); });
    const std::vector<Index> hosts = containingPolygons(places, shapesIn(plots), progress);
    for (std::size_t k = 0; k < hosts.size(); ++k)
        if (hosts[k] != noPolygon) {
            hauls[hosts[k]].count += found[k].count;
            hauls[hosts[k]].exposure += found[k].exposure;
        }
    return hauls;
}

/// The larger plots hold the smaller. Between equals the choice must not hang on which survey comes first.
std::tuple<double, double, double> rankAsHost(const Survey &survey)
{
    if (survey.plots.empty())
        return {};
    const Box &bounds = survey.window.bounds();
    return {survey.window.area() / static_cast<double>(survey.plots.size()), bounds.left, bounds.bottom};
}

Pairing inPlots(const Survey &cases, const Survey &controls, const Progress &progress)
{
    const bool ofCases = rankAsHost(cases) >= rankAsHost(controls);
    const std::vector<Plot> &plots = (ofCases ? cases : controls).plots;
    const std::vector<Haul> hauls = haulsIn(plots, ofCases ? controls : cases, progress);
    Pairing pairing{Pairing::Basis::Plots, {}};
    for (std::size_t k = 0; k < plots.size(); ++k) {
        const Haul own{plots[k].count, plots[k].exposure()};
        const auto [first, second] = ofCases ? std::pair(own, hauls[k]) : std::pair(hauls[k], own);
        if (hauls[k].exposure > 1e-6 * own.exposure && first.count + second.count > 0)
            pairing.tallies.push_back({placeWithin(plots[k].shape), plots[k].shape, first.count, second.count,
                                       std::log(first.exposure / second.exposure)});
    }
    return pairing;
}

/// With each plot whole in one cell.
Observations lumped(const Survey &survey, const Grid &grid, const Progress &progress)
{
    if (survey.plots.empty())
        return bin(survey, grid, survey.effort ? survey.effort->sample(grid, progress) : Raster(), progress);
    Observations lumps{Raster(grid), {Raster(grid), {}}, {}};
    for (const Plot &plot : survey.plots)
        if (const Point middle = placeWithin(plot.shape); grid.bounds().contains(middle)) {
            lumps.counts[grid.cellAt(middle)] += plot.count;
            lumps.exposure.cells[grid.cellAt(middle)] += plot.exposure();
        }
    return lumps;
}

/// Nothing if too few squares hold a fair part of both surveys' ground.
std::optional<Pairing> squaresOf(const Observations &cases, const Observations &controls, Index factor)
{
    const Raster first = cases.counts.merged(factor);
    const Raster second = controls.counts.merged(factor);
    const Raster firstExposure = cases.exposure.cells.merged(factor);
    const Raster secondExposure = controls.exposure.cells.merged(factor);
    const double usualOffset = std::log(firstExposure.sum() / secondExposure.sum());
    const Grid &grid = first.grid();
    Pairing pairing{Pairing::Basis::Squares, {}};
    Index mixed = 0;
    for (Index cell = 0; cell < grid.size(); ++cell) {
        const double offset = std::log(firstExposure[cell] / secondExposure[cell]);
        if (!(std::abs(offset - usualOffset) < std::log(tuning::mostImbalance)))
            continue;
        ++mixed;
        const Grid own = grid.part({cell / grid.cols, cell % grid.cols, 1, 1});
        if (first[cell] + second[cell] > 0)
            pairing.tallies.push_back({own.centre(0, 0), Window(own.bounds()), first[cell], second[cell], offset});
    }
    return mixed >= tuning::fewestSquares ? std::optional(std::move(pairing)) : std::nullopt;
}

} // namespace

Pairing onSharedGround(const Survey &cases, const Survey &controls, const Progress &progress)
{
    return cases.plots.empty() && controls.plots.empty() ? atPlaces(cases, controls, progress)
                                                         : inPlots(cases, controls, progress);
}

std::vector<Pairing> inSquares(const Survey &cases, const Survey &controls, const Progress &progress)
{
    const Box &first = cases.window.bounds();
    const Box &second = controls.window.bounds();
    const double reach = std::min(first.longerSide(), second.longerSide()) / 8;
    const Box near = first.grown(reach).intersected(second.grown(reach)).intersected(first.joined(second));
    if (!(near.area() > 0))
        return {};
    const Grid grid = gridOfAbout(square(512), near);
    const Observations ofCases = lumped(cases, grid, progress);
    const Observations ofControls = lumped(controls, grid, progress);
    std::vector<Pairing> ladder;
    // Odd sizes do not fall in step with a regular design.
    for (const Index factor : {3, 5, 7, 11, 15, 21, 29, 41, 57, 79, 109, 151})
        if (std::optional<Pairing> squares = squaresOf(ofCases, ofControls, factor))
            ladder.push_back(std::move(*squares));
    return ladder;
}

} // namespace ppkrige
