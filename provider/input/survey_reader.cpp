#include "survey_reader.h"

#include "../messages.h"
#include "fields.h"
#include "plot_survey.h"
#include "point_survey.h"

#include <cmath>

namespace ppkrige {
namespace {

Box extentIn(const Plane &plane, const Tile &tile, const Progress &progress)
{
    std::vector<QgsGeometry> outline{QgsGeometry::fromRect(tile.extent)};
    plane.project(outline, tile.crs, tr("the extent"), progress);
    return boxOf(outline[0]);
}

std::vector<Covariate> covariatesOf(const SurveyInputs &inputs, const Plane &plane, const Box &near)
{
    std::vector<Covariate> covariates;
    for (const bool categorical : {false, true})
        for (const RasterInput &input : categorical ? inputs.categories : inputs.covariates)
            covariates.push_back({input.name.toStdString(),
                                  covariateField(std::make_shared<RasterSource>(input), plane, near, categorical),
                                  categorical});
    return covariates;
}

} // namespace

SurveyData readSurvey(const SurveyInputs &inputs, const std::optional<Tile> &tile, const Progress &progress)
{
    // Without a window, the points themselves tell where the survey is.
    const bool whole = !tile || std::isinf(tile->margin) || !(inputs.window || inputs.effort || inputs.countsInPlots);
    SurveyLayers layers = readLayers(inputs, whole, progress);
    Site site{Plane(footprintsOf(inputs, layers), inputs.transforms, progress), {}};
    const Box extent = tile ? extentIn(site.plane, *tile, progress) : Box();
    if (!whole)
        site.reach = extent.grown(tile->margin);

    const std::vector<QgsGeometry> regionShapes = layers.region;
    const auto surveyOf = inputs.countsInPlots ? surveyOfPlots : surveyOfPoints;
    SurveyData data(surveyOf(inputs, std::move(layers), site, progress), site.plane);
    if (tile)
        data.extent = extent;
    if (inputs.region) {
        const PlacedArea region = placeGround(regionShapes, inputs.region, site, progress);
        data.region = region.area.window();
        data.bounds = region.bounds;
    }
    const Window &window = data.survey.window;
    data.survey.covariates = covariatesOf(inputs, site.plane, window.empty() ? data.bounds : window.bounds());
    progress.inform(say("{} points on {} km² of surveyed ground.", data.survey.count(), window.area() / 1e6));
    return data;
}

} // namespace ppkrige
