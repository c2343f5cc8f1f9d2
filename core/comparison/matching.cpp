#include "matching.h"

#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/locator.h"
#include "../survey/observations.h"
#include "../survey/places.h"
#include "hosts.h"

#include <cmath>
#include <tuple>

namespace ppkrige {
namespace {

Pairing atPlaces(const Survey &cases, const Survey &controls, const Progress &progress)
{
    std::vector<Tally> found;
    for (const CountedPoint &place : placesOf(pointsWithin(cases.points, controls.window, 0, progress)))
        found.push_back({place, {}, place.count, 0});
    const Index first = length(found);
    for (const CountedPoint &place : placesOf(pointsWithin(controls.points, cases.window, 0, progress)))
        found.push_back({place, {}, 0, place.count});
    std::inplace_merge(found.begin(), found.begin() + first, found.end(), [](const Tally &one, const Tally &other) {
        return std::tie(one.centre.x, one.centre.y) < std::tie(other.centre.x, other.centre.y);
    });

    const EffortLookup ofCases(cases, progress);
    const EffortLookup ofControls(controls, progress);
    Pairing pairing;
    for (Tally &tally : found) {
        tally.offset = std::log(ofCases.at(tally.centre) / ofControls.at(tally.centre));
        // One address can come out of two layers' coordinates with different last digits.
        if (!pairing.tallies.empty() && distanceBetween(pairing.tallies.back().centre, tally.centre) < 1e-6) {
            pairing.tallies.back().cases += tally.cases;
            pairing.tallies.back().controls += tally.controls;
        } else if (std::isfinite(tally.offset) && tally.cases + tally.controls > 0) {
            pairing.tallies.push_back(std::move(tally));
        }
    }
    return pairing;
}

/// What a survey found in some ground, and how much it searched there.
struct Haul {
    double count = 0;
    double exposure = 0;
};

double shareWithin(const Window &shape, const Window &window)
{
    const Grid grid = gridOfAbout(square(32), shape.bounds());
    Raster shared = coverage(shape, grid);
    const Raster searched = coverage(window.clipped(grid.bounds()), grid);
    shared.assign([&](Index cell) { return std::min(shared[cell], searched[cell]); });
    return shared.sum() / shape.area();
}

/// A plot of the guest's goes whole to the one that holds its middle. Sharing its count would make neighbours alike.
std::vector<Haul> haulsIn(const std::vector<Plot> &plots, const Survey &guest, const Progress &progress)
{
    std::vector<Point> places(guest.points.begin(), guest.points.end());
    for (const Plot &plot : guest.plots)
        places.push_back(placeWithin(plot.shape));
    const std::vector<Index> hosts = hostsOf(places, shapesIn(plots), progress);

    std::vector<Haul> hauls(plots.size());
    for (std::size_t k = 0; k < hosts.size(); ++k) {
        if (hosts[k] == noHost)
            continue;
        hauls[hosts[k]].count += guest.plots.empty() ? guest.points[k].count : guest.plots[k].count;
        hauls[hosts[k]].exposure += guest.plots.empty() ? 0 : guest.plots[k].effort * guest.plots[k].shape.area();
    }
    if (guest.plots.empty()) {
        const EffortLookup effort(guest, progress);
        forEachTask(length(plots), progress, [&](Index k) {
            const Window &shape = plots[k].shape;
            hauls[k].exposure = shape.area() * shareWithin(shape, guest.window) * effort.at(placeWithin(shape));
        });
    }
    return hauls;
}

double meanPlotArea(const Survey &survey)
{
    return survey.plots.empty() ? 0 : survey.window.area() / static_cast<double>(survey.plots.size());
}

Pairing inPlots(const Survey &cases, const Survey &controls, const Progress &progress)
{
    const bool ofCases = meanPlotArea(cases) >= meanPlotArea(controls);
    const std::vector<Plot> &plots = (ofCases ? cases : controls).plots;
    const std::vector<Haul> hauls = haulsIn(plots, ofCases ? controls : cases, progress);
    Pairing pairing{Pairing::Basis::Plots, {}};
    for (std::size_t k = 0; k < plots.size(); ++k) {
        const Haul own{plots[k].count, plots[k].effort * plots[k].shape.area()};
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
            lumps.counts(grid.rowOf(middle.y), grid.colOf(middle.x)) += plot.count;
            lumps.exposure.cells(grid.rowOf(middle.y), grid.colOf(middle.x)) += plot.effort * plot.shape.area();
        }
    return lumps;
}

/// Nothing if too few squares hold a fair part of both surveys' ground.
std::optional<Pairing> squaresOf(const Observations &cases, const Observations &controls, Index factor)
{
    constexpr Index fewestSquares = 12;
    constexpr double mostImbalance = 20;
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
        if (!(std::abs(offset - usualOffset) < std::log(mostImbalance)))
            continue;
        ++mixed;
        const Grid own = grid.part({cell / grid.cols, cell % grid.cols, 1, 1});
        if (first[cell] + second[cell] > 0)
            pairing.tallies.push_back({own.centre(0, 0), Window(own.bounds()), first[cell], second[cell], offset});
    }
    return mixed >= fewestSquares ? std::optional(std::move(pairing)) : std::nullopt;
}

} // namespace

EffortLookup::EffortLookup(const Survey &survey, const Progress &progress)
{
    if (survey.effort)
        m_effort = survey.effort->sample(gridOfAbout(4e6, survey.window.bounds()), progress);
}

double EffortLookup::at(const Point &place) const
{
    if (m_effort.empty())
        return 1;
    const double effort = m_effort(m_effort.grid().rowOf(place.y), m_effort.grid().colOf(place.x));
    return effort > 0 ? effort : 0;
}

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
