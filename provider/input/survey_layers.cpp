#include "survey_layers.h"

#include "../messages.h"

namespace ppkrige {
namespace {

std::shared_ptr<const RasterSource> opened(const RasterInput &input)
{
    return input ? std::make_shared<RasterSource>(input) : nullptr;
}

std::vector<QgsGeometry> shapesOf(const VectorInput &input, const Progress &progress)
{
    if (!input)
        return {};
    std::vector<QgsGeometry> shapes = readPolygons(input, false, progress).shapes;
    if (boxOfAll(shapes).empty())
        refuse("There are no polygons in {}. Check its filter and selection.", input.label);
    return shapes;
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
        return footprintOf(inputs.window, layers.window);
    return layers.effort ? layers.effort->footprint() : Footprint();
}

FoundPoints allPoints(const SurveyInputs &inputs, const SurveyLayers &layers, const Progress &progress)
{
    FoundPoints found =
        isTable(inputs.found, inputs.table)
            ? pointsOfTable(inputs.found, inputs.table, inputs.countField, searchedGround(inputs, layers), progress)
            : pointsOfLayer(inputs.found, inputs.countField, {}, progress);
    requirePoints(found, inputs.found, inputs.countField);
    warnOfSkipped(found, inputs.found, progress);
    dropNullPlaces(found, inputs.found, progress);
    return found;
}

} // namespace

SurveyLayers readLayers(const SurveyInputs &inputs, bool wholeSurvey, const Progress &progress)
{
    SurveyLayers layers;
    layers.counts = opened(inputs.counts);
    layers.effort = opened(inputs.effort);
    layers.window = shapesOf(inputs.window, progress.part(0, 0));
    layers.region = shapesOf(inputs.region, progress.part(0, 0));
    if (inputs.countsInPlots && inputs.found)
        layers.plots = readPolygons(inputs.found, true, progress.part(0, 0.6));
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
        all.push_back(footprintOf(inputs.found, layers.plots.shapes));
    all.front().anchors = inputs.countsInPlots || !(inputs.window || inputs.effort);
    if (inputs.window)
        all.push_back(footprintOf(inputs.window, layers.window));
    if (inputs.region)
        all.push_back(footprintOf(inputs.region, layers.region));
    if (layers.effort) {
        all.push_back(layers.effort->footprint());
        all.back().anchors = !inputs.window && !inputs.countsInPlots;
    }
    for (const auto *rasters : {&inputs.covariates, &inputs.categories})
        for (const RasterInput &input : *rasters)
            all.push_back({tr(R"(the raster "{}")", input.name), input.crs, {}, false});
    all.insert(all.end(), inputs.others.begin(), inputs.others.end());
    return all;
}

PlacedArea placeArea(std::vector<QgsGeometry> shapes, const VectorInput &input, const Site &site,
                     const Progress &progress)
{
    site.plane.project(shapes, input.crs, input.label, progress);
    std::vector<QgsGeometry> near;
    for (const QgsGeometry &shape : shapes)
        if (!site.reach || !boxOf(shape).intersected(*site.reach).empty())
            near.push_back(shape);
    repair(near, input.label, progress);
    PlacedArea placed;
    placed.area = Area(near, progress);
    placed.bounds = boxOfAll(site.reach ? shapes : placed.area.parts());
    placed.bend = bendOf(shapes);
    return placed;
}

PlacedArea placeGround(std::vector<QgsGeometry> shapes, const VectorInput &input, const Site &site,
                       const Progress &progress)
{
    PlacedArea placed = placeArea(std::move(shapes), input, site, progress);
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
