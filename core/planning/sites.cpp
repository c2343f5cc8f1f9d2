#include "sites.h"

#include "../support/errors.h"
#include "../support/quantile.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/barriers.h"
#include "../survey/containing_polygons.h"
#include "../survey/edge_index.h"
#include "../survey/edges.h"
#include "../survey/grid_size.h"
#include "../survey/locator.h"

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

/// A lattice of them, whose plots do not overlap, and lie wholly in the region if any can.
std::vector<Point> placesOn(const Window &ground, const Window &region, double radius, const Progress &progress)
{
    const Box box = ground.bounds().intersected(region.bounds());
    if (box.empty() || ground.empty())
        return {};
    const double spacing = std::max({2.001 * radius, std::sqrt(std::min(ground.area(), region.area()) / mostSites),
                                     gridOfAbout(100 * mostSites, box).cell});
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

std::vector<Point> placesAlong(const std::vector<std::vector<Point>> &paths, double radius)
{
    const double spacing = std::max(2.001 * radius, sumOf(paths, lengthOf<std::vector<Point>>) / mostSites);
    std::vector<Point> places;
    for (const std::vector<Point> &path : paths) {
        places.push_back(path.front());
        double next = spacing;
        for (std::size_t k = 1; k < path.size(); ++k) {
            const double metres = distanceBetween(path[k - 1], path[k]);
            while (next <= metres) {
                places.push_back(pointAlong(path[k - 1], path[k], next / metres));
                next += spacing;
            }
            next -= metres;
        }
    }
    return places;
}

} // namespace

double radiusLike(const Survey &units, const Window &region, const Progress &progress)
{
    std::vector<double> areas = mapped(units.plots, [](const Plot &plot) { return plot.shape.area(); });
    if (areas.empty())
        areas = mapped(units.window.rings(), signedArea);
    const double usual = quantileOf(areas, 0.5);
    if (!units.plots.empty() || (areas.size() >= 5 && usual > 0 && usual < region.area() / 100))
        return std::sqrt(usual / pi);
    const double radius = roundSizeDown(std::sqrt(region.area() / (1000 * pi)));
    progress.warn(text(
        "The survey has no plots for new ones to be like, so they get a radius of {} m. Give yours as {new radius}.",
        radius));
    return radius;
}

std::vector<PlotSite> sitesFor(const Survey &survey, const Window &region, const Box &bounds,
                               const Candidates &candidates, double radius, const Progress &progress)
{
    const double area = pi * square(radius);
    std::vector<PlotSite> sites;
    Window ground = candidates.polygons.empty() && candidates.paths.empty() ? region : Window();
    for (const Window &polygon : candidates.polygons) {
        if (polygon.area() > largestPlot * area) {
            ground.add(polygon);
        } else if (!polygon.empty()) {
            const Point place = placeWithin(polygon);
            sites.push_back(
                {place, polygon.area(), std::min(std::abs(DistanceTo(polygon)(place)), radius) * touching, 0});
        }
    }
    for (const std::vector<Point> &places :
         {placesOn(ground, region, radius, progress), placesAlong(candidates.paths, radius)})
        for (const Point &place : places)
            sites.push_back({place, area, radius, 0});

    const DistanceTo fromSearched(survey.window);
    const Index offered = length(sites);
    eraseIf(sites, [&](const PlotSite &site) { return !bounds.contains(site.place); });
    if (sites.empty())
        throw InputError(
            offered > 0 || !candidates.polygons.empty()
                ? text("None of the {candidates} lies in or near the region. Check that the layers belong together, "
                       "and that each has its true CRS.")
                : text("A plot with a radius of {} m is too large for the region. Give a smaller {new radius}.",
                       radius));
    for (PlotSite &site : sites) {
        progress.check();
        const Point &place = site.place;
        const bool isBarred =
            survey.barriers && (survey.barriers->isLand(place) ||
                                survey.barriers->cross(Box{place.x, place.y, place.x, place.y}.grown(site.radius)));
        site.clearance = isBarred ? -1 : fromSearched(place) - site.radius;
    }
    eraseIf(sites, [](const PlotSite &site) { return site.clearance < 0; });
    if (sites.empty())
        throw InputError(text("There is no room for a plot with a radius of {} m: each would overlap ground that was "
                              "searched{}. Give a larger {region}, a smaller {new radius}, or other {candidates}.",
                              radius, survey.barriers ? text(", or a barrier") : ""));
    return sites;
}

} // namespace ppkrige
