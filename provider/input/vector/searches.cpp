#include "searches.h"

#include "../../messages.h"
#include "area.h"
#include "core/support/ranges.h"

#include <qgsfeaturerequest.h>
#include <qgsprocessingutils.h>

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

Footprint footprintOfAll(const VectorInput &input, const std::vector<Search> &all)
{
    PointPattern vertices;
    for (const Search &search : all) {
        for (auto vertex = search.polygons.vertices_begin(); vertex != search.polygons.vertices_end(); ++vertex)
            vertices.push_back({{(*vertex).x(), (*vertex).y()}});
        for (const PointPattern &path : search.paths)
            vertices.insert(vertices.end(), path.begin(), path.end());
    }
    return footprintOf(input, vertices);
}

Searches searchesOfLayer(const VectorInput &input, const CountField &fields, const Progress &progress)
{
    warnOfUnreadData(input, progress);
    RecordReader reader = recordReaderOf(input, fields);
    QgsFeatureRequest request;
    request.setSubsetOfAttributes(reader.columns());
    Searches searches;
    searches.columns = input.source->fields().names();
    Index lacking = 0;
    forEachFeature(input, request, progress, [&](const QgsFeature &feature) {
        const std::optional<Record> record = reader.read(feature.attributes(), feature.id());
        if (!record)
            return true;
        Search search{*record};
        if (const QgsGeometry shape = feature.geometry(); isUsable(shape)) {
            search.polygons = polygonsOf(shape);
            search.paths = pathsIn(shape);
        }
        if (search.polygons.isNull() && search.paths.empty())
            ++lacking;
        else
            searches.all.push_back(std::move(search));
        return true;
    });
    reader.report(input.label, progress);
    if (lacking > 0)
        progress.warn(say("{} features of {} have no usable shape.", lacking, input.label));
    searches.footprint = footprintOfAll(input, searches.all);
    return searches;
}

Searches searchesOfTable(const VectorInput &input, const CountField &fields, const TableRequest &table,
                         const Footprint &near, const Progress &progress)
{
    const FoundPoints rows = pointsOfTable(input, table, fields, near, progress);
    warnOfSkipped(rows, input, progress);
    Searches searches{{}, footprintOf(input, rows), rows.columns};
    for (std::size_t k = 0; k < rows.points.size(); ++k)
        searches.all.push_back({rows.records[k], {}, {PointPattern{rows.points[k]}}});
    return searches;
}

Searches searchesOf(const VectorInput &input, const CountField &fields, const TableRequest &table,
                    const Footprint &near, const Progress &progress)
{
    if (input.layerIsGuessed)
        progress.inform(say("The {} of {} are taken as what was searched. For another layer of that GPX file, give it "
                            "as in {}|layername=waypoints.",
                            input.location.layer, input.label, input.location.path));
    Searches searches = isTable(input, table) ? searchesOfTable(input, fields, table, near, progress)
                                              : searchesOfLayer(input, fields, progress);
    if (searches.all.empty())
        refuse("There are no polygons, lines or points in {}. Check its filter and selection.", input.label);
    return searches;
}

CountField fieldsOfPlots(CountField fields, const SearchRequest &request)
{
    fields.ofPlots = true;
    // A plot without a count was not searched, but a kind that is named in one was there.
    fields.uncountedIsOne = fields.uncountedIsOne && fields.kinds;
    fields.effortName = request.effortField;
    fields.areaName = request.areaField;
    fields.lengthName = request.lengthField;
    if (request.layers)
        fields.layers = request.layers;
    return fields;
}

using Paths = std::vector<PointPattern>;

/// That at which the discs around points and the strips along lines add up to the area.
double distanceCovering(double area, const Paths &paths)
{
    double discs = 0;
    double lines = 0;
    for (const PointPattern &path : paths) {
        discs += path.size() == 1 ? 1 : 0;
        for (std::size_t k = 1; k < path.size(); ++k)
            lines += distanceBetween(path[k - 1], path[k]);
    }
    return area / (lines + std::sqrt(square(lines) + pi * discs * area));
}

std::vector<QgsGeometry> groundAround(const Searches &searches,
                                      const std::function<double(std::size_t, const Paths &)> &distanceOf,
                                      const Plane &plane, const Progress &progress)
{
    const Footprint &layer = searches.footprint;
    std::vector<QgsGeometry> ground = mapped(searches.all, &Search::polygons);
    plane.project(ground, layer.crs, layer.layer, progress);
    Paths all = pathsOf(searches, plane, progress);
    auto next = std::make_move_iterator(all.begin());
    for (std::size_t k = 0; k < ground.size(); ++k) {
        const Paths paths(next, next + length(searches.all[k].paths));
        next += length(paths);
        if (paths.empty())
            continue;
        const double distance = distanceOf(k, paths);
        std::vector<QgsGeometry> pieces{ground[k]};
        repair(pieces, layer.layer, progress.silent());
        for (const PointPattern &path : paths)
            pieces.push_back(groundAlong(path, distance, progress));
        ground[k] = unionOf(pieces, progress);
    }
    return ground;
}

} // namespace

bool Searches::hasPaths() const
{
    return anyOf(all, [](const Search &search) { return !search.paths.empty(); });
}

Searches readSearches(const VectorInput &input, const SearchRequest &request, const CountField &counted,
                      const TableRequest &table, const Footprint &near, const Progress &progress)
{
    const auto refuseWithoutDistance = [&](const std::string &kind) {
        refuse("{} holds {}, and no polygons. For plot centres or tracks, give SEARCH_DISTANCE: the radius, or how far "
               "to each side was searched.{} For outlines, use \"Lines to polygons\".",
               input.label, kind,
               !counted.hasFinds()
                   ? ""
                   : say(" Or give the area of each as AREA_FIELD, or say that the values are DENSITIES."));
    };
    if (isTable(input, table) && !request.takesPaths())
        refuseWithoutDistance(say("the rows of a table"));
    Searches searches = searchesOf(input, fieldsOfPlots(counted, request), table, near, progress);
    std::vector<Search> &all = searches.all;
    if (request.takesPaths()) {
        if (request.distance > 0 && !searches.hasPaths())
            progress.warn(
                say("SEARCH_DISTANCE is for lines and points. The polygons of {} are taken as they are.", input.label));
        return searches;
    }
    const auto pathsOnly =
        std::remove_if(all.begin(), all.end(), [](const Search &search) { return search.polygons.isNull(); });
    if (pathsOnly == all.begin())
        refuseWithoutDistance(say("lines or points"));
    if (pathsOnly != all.end())
        progress.warn(say("{} features of {} are lines or points, and are left out. Give SEARCH_DISTANCE to use them.",
                          all.end() - pathsOnly, input.label));
    all.erase(pathsOnly, all.end());
    for (Search &search : all)
        search.paths.clear();
    return searches;
}

Searches readPaths(const VectorInput &input, const SearchRequest &request, const TableRequest &table,
                   const Footprint &near, const Progress &progress)
{
    return searchesOf(input, fieldsOfPlots({}, request), table, near, progress);
}

std::vector<PointPattern> pathsOf(const Searches &searches, const Plane &plane, const Progress &progress)
{
    // A line is walked straight from one vertex to the next, so unlike a polygon's edge it is not bent.
    std::vector<PointPattern> paths;
    PointPattern vertices;
    for (const Search &search : searches.all)
        for (const PointPattern &path : search.paths) {
            paths.push_back(path);
            vertices.insert(vertices.end(), path.begin(), path.end());
        }
    plane.project(vertices, searches.footprint.crs, progress);
    auto moved = vertices.begin();
    for (PointPattern &path : paths)
        for (CountedPoint &vertex : path) {
            if (std::isnan(moved->x))
                refuse("The coordinates ({}, {}) in {} cannot belong to its CRS, or lie too far from the survey. "
                       "Correct or remove them.",
                       vertex.x, vertex.y, searches.footprint.layer);
            vertex = *moved++;
        }
    return paths;
}

std::vector<QgsGeometry> groundOf(const Searches &searches, double distance, const Plane &plane,
                                  const Progress &progress)
{
    return groundAround(
        searches, [&](std::size_t, const Paths &) { return distance; }, plane, progress);
}

std::vector<QgsGeometry> groundOf(const Searches &searches, const std::vector<double> &areas, const Plane &plane,
                                  const Progress &progress)
{
    return groundAround(
        searches, [&](std::size_t k, const Paths &paths) { return distanceCovering(areas[k], paths); }, plane,
        progress);
}

bool overlapMuch(const std::vector<QgsGeometry> &shapes, double joined)
{
    std::vector<double> areas;
    for (const QgsGeometry &shape : shapes)
        if (!shape.isNull())
            areas.push_back(shape.area());
    if (areas.size() < 2)
        return false;
    const double shared = std::accumulate(areas.begin(), areas.end(), 0.0) - joined;
    // One plot too many counts, however many there are.
    const auto middle = areas.begin() + length(areas) / 2;
    std::nth_element(areas.begin(), middle, areas.end());
    return shared > std::min(0.01 * joined, 0.9 * *middle);
}

} // namespace ppkrige
