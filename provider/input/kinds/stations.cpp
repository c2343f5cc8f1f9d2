#include "stations.h"

#include "../../messages.h"
#include "../vector/shapes.h"
#include "core/support/ranges.h"
#include "core/survey/neighbours.h"

#include <cmath>
#include <map>
#include <utility>

namespace ppkrige {
namespace {

/// Two layers give one station the same place to within this share of its radius.
constexpr double samePlace = 0.1;

bool areSinglePoints(const Searches &searches)
{
    return allOf(searches.all, [](const Search &search) {
        return search.polygons.isNull() && search.paths.size() == 1 && search.paths.front().size() == 1;
    });
}

bool hasColumn(const Searches &searches, const QString &name)
{
    return !name.isEmpty() && searches.columns.contains(name, Qt::CaseInsensitive);
}

template <class Value> double medianOf(const std::vector<Plot> &plots, const Value &value)
{
    std::vector<double> values = mapped(plots, value);
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

} // namespace

void takeAsStations(SurveyInputs &inputs)
{
    inputs.countsInPlots = true;
    inputs.stations = std::exchange(inputs.window, {});
}

bool rowsAreStations(const SurveyInputs &inputs, const Progress &progress)
{
    const Searches window = readPathsBeside(inputs.window, {}, inputs, progress.silent());
    if (!areSinglePoints(window))
        return false;
    const Searches rows = readPaths(inputs.found, {}, inputs.table, window.footprint, progress.silent());
    // Only the surveyed area can then tell the effort.
    if (!inputs.search.effortField.isEmpty() && !hasColumn(rows, inputs.search.effortField))
        return false;
    const Plane plane({rows.footprint, window.footprint}, inputs.transforms, progress.silent());
    const auto placesOf = [&](const Searches &searches) {
        return mapped(pathsOf(searches, plane, progress.silent()),
                      [](const PointPattern &path) -> Point { return path.front(); });
    };
    const NeighbourIndex stations(placesOf(window), progress.silent());
    const std::vector<Point> places = placesOf(rows);
    const auto offCentre = countIf(places, [&](const Point &place) {
        const double away = stations.nearest(place, 1).front().distance / inputs.search.distance;
        return away > samePlace && away < 1;
    });
    return 2 * offCentre < length(places);
}

Searches readStations(const SurveyInputs &inputs, const Progress &progress)
{
    const QString &effort = inputs.search.effortField;
    const bool hasEffort =
        !effort.isEmpty() && hasColumn(readPathsBeside(inputs.stations, {}, inputs, progress.silent()), effort);
    return readPathsBeside(inputs.stations, {0, hasEffort ? effort : QString()}, inputs, progress);
}

std::vector<EmptyStation> emptyStations(const Searches &stations, const SurveyInputs &inputs,
                                        const std::vector<Plot> &plots, const Plane &plane, const Progress &progress)
{
    if (stations.all.empty() || plots.empty())
        return {};
    const double area = medianOf(plots, [](const Plot &plot) { return plot.shape.area(); });
    const double effort = medianOf(plots, &Plot::effort);
    std::vector<QgsGeometry> shapes = inputs.search.distance > 0
                                          ? groundOf(stations, inputs.search.distance, plane, progress)
                                          : groundOf(stations, std::vector(stations.all.size(), area), plane, progress);
    repair(shapes, inputs.stations.label, progress);
    const NeighbourIndex listed(mapped(plots, [](const Plot &plot) { return plot.shape.bounds().centre(); }), progress);
    const bool hasEffort = hasColumn(stations, inputs.search.effortField);
    std::vector<EmptyStation> empty;
    std::map<QByteArray, std::size_t> byShape;
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        const Search &station = stations.all[k];
        if (shapes[k].isNull() || !(station.effort > 0))
            continue;
        const Box box = boxOf(shapes[k]);
        const auto [nearest, away] = listed.nearest(box.centre(), 1).front();
        if (shapes[k].area() > 20 * area && shapes[k].contains(geometryOf(plots[nearest].shape)))
            refuse("With counts in plots, WINDOW lists more plots, but feature {} of {} is far larger and holds some. "
                   "For the ground to map, give it as REGION instead.",
                   station.number, inputs.stations.label);
        // A reading at a point has next to no radius, so a metre is allowed for the rounding of its place.
        if (away < samePlace * box.longerSide() / 2 + (inputs.search.drawsAreas() ? 1 : 0))
            continue;
        if (const auto [entry, isNew] = byShape.emplace(shapes[k].asWkb(), empty.size()); isNew)
            empty.push_back({&station, shapes[k], hasEffort ? station.effort : effort});
        else if (hasEffort)
            empty[entry->second].effort += station.effort;
    }
    progress.inform(say("{} adds {} stations where nothing was found.{}", inputs.stations.label, empty.size(),
                        hasEffort || effort == 1 || empty.empty()
                            ? ""
                            : say(" Each is taken to have had the usual effort, or visits: {}.", effort)));
    return empty;
}

} // namespace ppkrige
