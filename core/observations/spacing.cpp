#include "spacing.h"

#include "../support/quantile.h"
#include "../support/ranges.h"
#include "../survey/hull.h"
#include "../survey/neighbours.h"
#include "../survey/places.h"
#include "../tuning.h"

namespace ppkrige {

namespace {

using Neighbours = std::vector<NeighbourIndex::Neighbour>;

constexpr std::size_t mostSampled = 4000;

/// Of what `measure` makes of a plot's nearest other places.
template <class Measure>
double usualDistance(const std::vector<Plot> &plots, Index neighbours, const Measure &measure, const Progress &progress)
{
    if (plots.empty())
        return 0;
    const std::vector<Point> centres = centresOf(plots);
    const PointPattern places = placesOf(mapped(centres, [](const Point &centre) { return CountedPoint{centre}; }));
    const NeighbourIndex index({places.begin(), places.end()}, progress.silent());
    std::vector<double> distances;
    for (std::size_t k = 0; k < plots.size(); k += plots.size() / mostSampled + 1)
        distances.push_back(
            std::max(measure(places, index.nearest(centres[k], neighbours + 1)), std::sqrt(plots[k].shape.area())));
    const double usual = quantileOf(distances, 0.5);

    // Of plots at random, 4 % are this close.
    const Index all = length(distances);
    eraseIf(distances, [&](double distance) { return distance >= usual / tuning::intensiveGrid; });
    return length(distances) >= std::max<Index>(20, all / 10) ? quantileOf(distances, 0.5) : usual;
}

double distanceOffLine(const PointPattern &places, const Neighbours &near)
{
    const Point &own = places[near.front().index];
    for (std::size_t k = 2; k < near.size(); ++k)
        if (2 * std::abs(signedArea({own, places[near[1].index], places[near[k].index]})) >
            std::sin(pi / 5) * near[1].distance * near[k].distance)
            return near[k].distance;
    return near[std::min<std::size_t>(1, near.size() - 1)].distance;
}

} // namespace

double spacingOf(const std::vector<Plot> &plots, const Progress &progress)
{
    return usualDistance(
        plots, 1, [](const PointPattern &, const Neighbours &near) { return near.back().distance; }, progress);
}

double spacingAcross(const std::vector<Plot> &plots, const Progress &progress)
{
    return usualDistance(plots, 100, distanceOffLine, progress);
}

double coveredShare(const Survey &survey, const Progress &progress)
{
    const std::vector<Plot> &plots = survey.plots;
    const Window &window = survey.window;
    if (plots.empty())
        return 0;
    if (const double ofBox = window.area() / window.bounds().area(); ofBox > tuning::coverOfCensus)
        return ofBox;
    // A hull would take in the sea between islands.
    const std::vector<Point> centres = centresOf(plots);
    const NeighbourIndex index(centres, progress.silent());
    std::vector<double> shares;
    for (std::size_t k = 0; k < plots.size(); k += plots.size() / mostSampled + 1) {
        const Neighbours near = index.nearest(centres[k], tuning::plotsAround);
        const double area = sumOf(near, [&](const auto &neighbour) { return plots[neighbour.index].shape.area(); });
        shares.push_back(std::min(1.0, area / (pi * square(near.back().distance))));
    }
    return std::max(quantileOf(shares, 0.5), window.area() / convexHullOf({&window}, progress.silent()).area());
}

std::vector<Point> centresOf(const std::vector<Plot> &plots)
{
    return mapped(plots, [](const Plot &plot) { return plot.shape.bounds().centre(); });
}

} // namespace ppkrige
