#include "sites.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/barriers.h"
#include "../survey/containing_polygons.h"
#include "../survey/coverage.h"
#include "../survey/edge_index.h"
#include "../survey/edges.h"
#include "../survey/grid_size.h"
#include "../survey/locator.h"
#include "../survey/measured_path.h"

#include <set>

namespace ppkrige {
namespace {

/// More would be no better, since the plan tells places apart only by coarse cells.
constexpr double mostSites = 3e4;
/// A polygon of more plots' area than this is ground.
constexpr double largestPlot = 3;
/// Polygons that share an edge are apart, whatever the rounding.
constexpr double touching = 0.99;

/// Positive outside a window, and negative within it.
class DistanceTo {
public:
    explicit DistanceTo(const Window &window) : m_locator(window), m_rings(window.rings()), m_edges(closed(m_rings)) {}

    double operator()(const Point &point) const
    {
        const EdgeIndex::Edge edge = m_edges.nearest(point);
        return (m_locator.contains(point) ? -1 : 1) * distanceToEdge(point, edge.from, edge.to);
    }

private:
    static std::vector<const Ring *> closed(std::vector<Ring> &rings)
    {
        for (Ring &ring : rings)
            ring.push_back(Point(ring.front()));
        return mapped(rings, [](const Ring &ring) { return &ring; });
    }

    Locator m_locator;
    std::vector<Ring> m_rings;
    EdgeIndex m_edges;
};

/// By more than a sliver of the first. Where both fill part of a cell, only what cannot lie side by side counts.
bool shareGround(const Window &plot, const Window &other)
{
    const Box both = plot.bounds().intersected(other.bounds());
    if (both.area() <= 0)
        return false;
    const Grid grid = gridOfAbout(square(64), both);
    const Raster own = coverage(plot, grid);
    const Raster theirs = coverage(other, grid);
    return Raster::of(grid, [&](Index cell) {
               return std::max(0.0, own[cell] + theirs[cell] - grid.cellArea());
           }).sum() > 0.005 * plot.area();
}

double innerRadiusOf(const Window &plot) { return touching * std::abs(DistanceTo(plot)(placeWithin(plot))); }

/// A lattice of them, fine enough to find the room between other plots. Theirs lie wholly in the region if any can.
std::vector<Point> placesOn(const Window &ground, const Window &region, double radius, const Progress &progress)
{
    const Box box = ground.bounds().intersected(region.bounds());
    if (box.empty() || ground.empty())
        return {};
    const double spacing = std::max({0.2501 * radius, std::sqrt(std::min(ground.area(), region.area()) / mostSites),
                                     gridOfAbout(30 * mostSites, box).cell});
    const Grid lattice = Grid::over(box, spacing);
    const Locator isReached(ground);
    const Locator isMapped(region);
    const DistanceTo fromRegion(region);
    std::vector<Point> places;
    std::vector<Point> atEdge;
    for (Index cell = 0; cell < lattice.size(); ++cell) {
        progress.check();
        if (const Point place = lattice.centre(cell); isReached.contains(place) && isMapped.contains(place))
            (fromRegion(place) <= -radius ? places : atEdge).push_back(place);
    }
    return places.empty() ? atEdge : places;
}

std::vector<Point> placesAlong(const std::vector<Point> &path, double spacing)
{
    const MeasuredPath measured(path);
    std::vector<Point> places;
    for (Index k = 0; static_cast<double>(k) * spacing <= measured.length(); ++k)
        places.push_back(measured.at(static_cast<double>(k) * spacing));
    return places;
}

std::vector<PlotSite> sitesOffered(const Window &region, const Candidates &candidates, PlotSize size,
                                   const Progress &progress)
{
    const double area = pi * square(size.radius);
    std::vector<PlotSite> sites;
    Window ground = candidates.polygons.empty() && candidates.paths.empty() ? region : Window();
    Index number = 0;
    for (const Window &polygon : candidates.polygons) {
        if (polygon.area() > largestPlot * area)
            ground.add(polygon);
        else if (!polygon.empty())
            sites.push_back({placeWithin(polygon), polygon.area(), innerRadiusOf(polygon), number, &polygon});
        ++number;
    }
    const double spacing =
        std::max(2.001 * size.radius, sumOf(candidates.paths, lengthOf<std::vector<Point>>) / mostSites);
    for (const std::vector<Point> &path : candidates.paths) {
        // Points may be the centres of squares that adjoin the searched ones.
        for (const Point &place : placesAlong(path, spacing))
            sites.push_back({place, area, path.size() == 1 ? size.inner : size.radius, number});
        ++number;
    }
    for (const Point &place : placesOn(ground, region, size.radius, progress))
        sites.push_back({place, area, size.radius});
    return sites;
}

Index candidatesAmong(const std::vector<PlotSite> &sites)
{
    std::set<Index> numbers;
    for (const PlotSite &site : sites)
        if (site.candidate)
            numbers.insert(*site.candidate);
    return length(numbers);
}

} // namespace

double PlotSite::clearanceFrom(const PlotSite &other) const
{
    return shape && other.shape && shareGround(*shape, *other.shape)
               ? -1
               : std::sqrt(squaredDistance(place, other.place)) - radius - other.radius;
}

PlotSize sizeLike(const Survey &units, const Window &region, const Progress &progress)
{
    std::vector<Window> plots = mapped(units.plots, &Plot::shape);
    if (plots.empty())
        plots = mapped(units.window.polygons(), [](const Polygon &part) { return Window({part}); });
    const auto usual = plots.begin() + length(plots) / 2;
    std::nth_element(plots.begin(), usual, plots.end(),
                     [](const Window &one, const Window &other) { return one.area() < other.area(); });
    if (!units.plots.empty() || (plots.size() >= 5 && usual->area() < region.area() / 100)) {
        const double radius = std::sqrt(usual->area() / pi);
        const double inner = innerRadiusOf(*usual);
        return {radius, inner > 0.95 * radius ? radius : inner};
    }
    const double radius = roundSizeDown(std::sqrt(region.area() / (1000 * pi)));
    progress.warn(text(
        "The survey has no plots for new ones to be like, so they get a radius of {} m. Give yours as {new radius}.",
        radius));
    return {radius, radius};
}

std::vector<PlotSite> sitesFor(const Survey &survey, const Window &region, const Candidates &candidates, PlotSize size,
                               const Progress &progress)
{
    std::vector<PlotSite> sites = sitesOffered(region, candidates, size, progress);
    const Index offered = candidatesAmong(sites);
    const Locator isMapped(region);
    eraseIf(sites, [&](const PlotSite &site) { return !isMapped.contains(site.place); });
    if (sites.empty())
        throw InputError(
            offered > 0 || !candidates.polygons.empty()
                ? text("None of the {candidates} lies in the region. Check that the layers belong together, and that "
                       "each has its true CRS.")
                : text("A plot with a radius of {} m is too large for the region. Give a smaller {new radius}.",
                       size.radius));
    const Index inRegion = candidatesAmong(sites);
    if (inRegion < offered)
        progress.warn(
            text("Of the {} {candidates}, those outside the region ({}) are left out.", offered, offered - inRegion));

    const DistanceTo fromSearched(survey.window);
    for (PlotSite &site : sites) {
        progress.check();
        const Point &place = site.place;
        const Box bounds = site.shape ? site.shape->bounds().grown(-site.radius / 100)
                                      : Box{place.x, place.y, place.x, place.y}.grown(site.radius);
        const bool isBarred = survey.barriers && (survey.barriers->isLand(place) || survey.barriers->cross(bounds));
        site.clearance = isBarred || (site.shape && shareGround(*site.shape, survey.window))
                             ? -1
                             : fromSearched(place) - site.radius;
    }
    eraseIf(sites, [](const PlotSite &site) { return site.clearance < 0; });
    const std::string orBarrier = survey.barriers ? text(", or a barrier") : "";
    if (sites.empty())
        throw InputError(
            text("There is no room for a plot with a radius of {} m: each would overlap ground that was "
                 "searched{}. Give a {region} that reaches beyond it, a smaller {new radius}, or other {candidates}.",
                 size.radius, orBarrier));
    if (const Index free = candidatesAmong(sites); free < inRegion)
        progress.inform(text("Of the {} {candidates}, those that overlap searched ground{} ({}) are left out.", offered,
                             orBarrier, inRegion - free));
    return sites;
}

} // namespace ppkrige
