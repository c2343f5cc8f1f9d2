#include "survey_layers.h"

#include "../../messages.h"
#include "../kinds/kind_rows.h"
#include "../kinds/stations.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

std::shared_ptr<const RasterSource> opened(const RasterInput &input)
{
    return input ? std::make_shared<RasterSource>(input) : nullptr;
}

/// Up to a metre.
double bendOf(const std::vector<QgsGeometry> &shapes)
{
    double longest = 0;
    for (const Box &box : boxesOf(shapes))
        longest = std::max(longest, box.longerSide());
    // The sag of a chord on the Earth, with room for high latitudes.
    return std::clamp(6e-8 * square(longest), 1e-3, 1.0);
}

Footprint searchedGround(const SurveyInputs &inputs, const SurveyLayers &layers)
{
    if (inputs.window)
        return layers.window.footprint;
    if (inputs.stations)
        return layers.stations.footprint;
    if (inputs.countsInPlots && inputs.region)
        return footprintOf(inputs.region, layers.region);
    return layers.effort ? layers.effort->footprint() : Footprint();
}

FoundPoints allPoints(const SurveyInputs &inputs, const SurveyLayers &layers, const Progress &progress)
{
    FoundPoints found = readPoints(inputs, searchedGround(inputs, layers), progress);
    // Where the window is the plots themselves, the empty ones are known from it.
    const Index records = length(found.points) + found.zeroCounts;
    if (!inputs.mayBeCentroids && !inputs.isOpportunistic && found.zeroCounts >= std::max<Index>(3, records / 50) &&
        (inputs.windowIsAssumed || 2 * length(layers.window.all) < found.zeroCounts))
        progress.warn(say(
            "{} of the {} records of {} have a count of zero. The rest are taken as sightings, with all the ground "
            "between them searched, which suits houses. If they are the centres of plots, "
            R"(use "Density map from counts" or "Totals by zone" with their radius as SEARCH_DISTANCE, and no WINDOW. )"
            "If they stand for districts, give those as polygons.",
            found.zeroCounts, records, inputs.found.label));
    return found;
}

PlacedArea joinWithinReach(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Site &site,
                           const Progress &progress)
{
    PlacedArea placed;
    placed.bounds = boxOfAll(shapes);
    placed.bend = bendOf(shapes);
    for (QgsGeometry &shape : shapes)
        if (site.reach && boxOf(shape).intersected(*site.reach).empty())
            shape = QgsGeometry();
    repair(shapes, input.label, progress);
    placed.area = Area(shapes, progress);
    if (!site.reach)
        placed.bounds = boxOfAll(placed.area.parts());
    return placed;
}

} // namespace

std::vector<QgsGeometry> shapesOf(const VectorInput &input, const Progress &progress)
{
    if (!input)
        return {};
    std::vector<QgsGeometry> shapes = readPolygons(input, false, progress).shapes;
    if (boxOfAll(shapes).empty())
        refuse("There are no polygons in {}. Check its filter and selection.", input.label);
    return shapes;
}

FoundPoints readPoints(const SurveyInputs &inputs, const Footprint &searched, const Progress &progress)
{
    FoundPoints found = isTable(inputs.found, inputs.table)
                            ? pointsOfTable(inputs.found, inputs.table, inputs.countField, searched, progress)
                            : pointsOfLayer(inputs.found, inputs.countField, {}, progress);
    if (!inputs.mayFindNothing || found.withoutPlace + found.withoutCount + found.notPoints > 0)
        requirePoints(found, inputs.found, inputs.countField);
    warnOfSkipped(found, inputs.found, progress);
    dropNullPlaces(found, inputs.found, progress);
    return found;
}

Searches readPathsBeside(const VectorInput &input, const SearchRequest &request, const SurveyInputs &inputs,
                         const Progress &progress)
{
    return readPaths(input, request, {{}, {}, inputs.table.crs}, {inputs.found.label, inputs.found.crs, {}}, progress);
}

SurveyLayers readLayers(const SurveyInputs &inputs, bool wholeSurvey, const Progress &progress)
{
    SurveyLayers layers;
    layers.counts = opened(inputs.counts);
    layers.effort = opened(inputs.effort);
    if (inputs.window) {
        const Footprint near{inputs.found.label, inputs.found.crs, {}};
        const Progress reading = inputs.windowIsAssumed ? progress.silent() : progress.part(0, 0);
        layers.window = readSearches(inputs.window, inputs.search, {}, {{}, {}, inputs.table.crs}, near, reading);
    }
    if (inputs.stations)
        layers.stations = readStations(inputs, progress.part(0, 0));
    layers.region = shapesOf(inputs.region, progress.part(0, 0));
    if (inputs.countsInPlots && inputs.found)
        layers.plots = readSearches(inputs.found, inputs.search, inputs.countField, inputs.table,
                                    searchedGround(inputs, layers), progress.part(0, 0.6));
    if (inputs.countsInPlots && inputs.countField.kinds)
        gatherVisits(layers.plots, inputs, progress);
    if (!inputs.countsInPlots && (wholeSurvey || isTable(inputs.found, inputs.table)))
        layers.points = allPoints(inputs, layers, progress.part(0, 0.8));
    return layers;
}

std::vector<Footprint> footprintsOf(const SurveyInputs &inputs, const SurveyLayers &layers)
{
    std::vector<Footprint> all;
    if (layers.counts)
        all.push_back(layers.counts->footprint());
    else if (layers.points)
        all.push_back(footprintOf(inputs.found, *layers.points));
    else
        all.push_back(inputs.countsInPlots ? layers.plots.footprint : footprintOf(inputs.found, PointPattern()));
    all.front().anchors = inputs.countsInPlots || !(inputs.window || inputs.effort);
    if (inputs.window)
        all.push_back(layers.window.footprint);
    if (inputs.stations)
        all.push_back(layers.stations.footprint);
    if (inputs.region)
        all.push_back(footprintOf(inputs.region, layers.region));
    if (layers.effort) {
        all.push_back(layers.effort->footprint());
        all.back().anchors = !inputs.window && !inputs.countsInPlots;
    }
    for (const auto *rasters : {&inputs.covariates, &inputs.categories})
        for (const RasterInput &input : *rasters)
            all.push_back({tr(R"(the raster "{}")", input.name), input.crs, {}, false});
    for (const VectorInput *input : {&inputs.strata, &inputs.barriers})
        if (*input)
            all.push_back({input->label, input->crs, {}, false});
    all.insert(all.end(), inputs.others.begin(), inputs.others.end());
    return all;
}

PointPattern placePoints(PointPattern points, const Footprint &found, const Site &site, const Progress &progress)
{
    site.plane.project(points, found.crs, progress);
    const auto lost = countIf(points, [](const Point &p) { return std::isnan(p.x); });
    if (lost > 0)
        progress.warn(say("{} points have coordinates that cannot belong to the CRS of {}, and are left out.", lost,
                          found.layer));
    const auto isLeftOut = [&](const Point &p) { return std::isnan(p.x) || (site.reach && !site.reach->contains(p)); };
    eraseIf(points, isLeftOut);
    return points;
}

PlacedArea placeArea(std::vector<QgsGeometry> shapes, const VectorInput &input, const Site &site,
                     const Progress &progress)
{
    site.plane.project(shapes, input.crs, input.label, progress);
    return joinWithinReach(shapes, input, site, progress);
}

PlacedArea placeGround(std::vector<QgsGeometry> shapes, const VectorInput &input, const Site &site,
                       const Progress &progress)
{
    site.plane.project(shapes, input.crs, input.label, progress);
    return joinGround(shapes, input, site, progress);
}

PlacedArea joinGround(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Site &site,
                      const Progress &progress)
{
    PlacedArea placed = joinWithinReach(shapes, input, site, progress);
    if (!site.reach && placed.area.parts().empty())
        refuse("The polygons of {} enclose no ground. Check them with \"Check validity\".", input.label);
    return placed;
}

void projectAndRepair(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Plane &plane,
                      const Progress &progress)
{
    plane.project(shapes, input.crs, input.label, progress);
    repair(shapes, input.label, progress);
}

} // namespace ppkrige
