#include "survey_reader.h"

#include "../../messages.h"
#include "../raster/fields.h"
#include "../raster/raster_checks.h"
#include "core/observations/uneven_effort.h"
#include "outline.h"
#include "survey_parts.h"

#include <cmath>

namespace ppkrige {
namespace {

Box extentIn(const Plane &plane, const Tile &tile, const Progress &progress)
{
    std::vector<QgsGeometry> outline{QgsGeometry::fromRect(tile.extent)};
    plane.project(outline, tile.crs, tr("the extent"), progress);
    return boxOf(outline[0]);
}

} // namespace

Box allGround(const SurveyInputs &inputs, const Box &bounds, const Site &site)
{
    Box ground = bounds;
    for (const Footprint &other : inputs.others)
        ground = ground.joined(site.plane.boxAround(other));
    return site.reach ? ground.intersected(*site.reach) : ground;
}

std::vector<Covariate> covariatesOf(const SurveyInputs &inputs, const Window &searched, const Box &bounds,
                                    const Site &site, const Progress &progress)
{
    const Box near = searched.empty() ? bounds : searched.bounds();
    const Box ground = allGround(inputs, bounds.joined(searched.bounds()), site);
    std::vector<Covariate> covariates;
    for (const bool categorical : {false, true})
        for (const RasterInput &input : categorical ? inputs.categories : inputs.covariates) {
            const auto source = std::make_shared<RasterSource>(input);
            if (!ground.empty())
                questionRaster(*source, categorical ? RasterRole::Classes : RasterRole::Measurement, site.plane, ground,
                               progress);
            covariates.push_back(
                {input.name.toStdString(), covariateField(source, site.plane, near, categorical), categorical});
        }
    return covariates;
}

SurveyData readSurvey(const SurveyInputs &given, const std::optional<Tile> &tile, const Progress &progress)
{
    progress.begin(say("Reading the survey"));
    const bool whole =
        !tile || std::isinf(tile->margin) || given.groundIsGuessed() || given.coversOutline || given.strata;
    SurveyInputs inputs = whole ? given : nearTile(given, *tile, progress);
    SurveyLayers layers = readLayers(inputs, whole, progress);
    if (!whole && !placesGridIn(Plane(footprintsOf(inputs, layers), inputs.transforms, progress.silent()), inputs)) {
        inputs = given;
        layers = readLayers(inputs, whole, progress.wordless());
    }
    Site site{Plane(footprintsOf(inputs, layers), inputs.transforms, progress), {}};
    const Box extent = tile ? extentIn(site.plane, *tile, progress) : Box();
    if (!whole) {
        site.reach = extent.grown(tile->margin);
        site.needsAllPlots = tile->needsAllPlots;
    }

    const std::vector<QgsGeometry> regionShapes = layers.region;
    SurveyData data(inputs.countsInPlots ? surveyOfPlots(inputs, layers, site, progress)
                                         : surveyOfPoints(inputs, std::move(layers), site, progress),
                    site.plane);
    if (tile)
        data.extent = extent;
    if (inputs.region) {
        const PlacedArea region = placeGround(regionShapes, inputs.region, site, progress);
        data.region = region.area.window();
        data.bounds = region.bounds;
    } else if (inputs.coversOutline) {
        data.region =
            outlineOfSurvey({&data.survey.window, &data.inMind}, inputs.search.takesPaths(), progress).window();
    }
    if (inputs.barriers) {
        data.coast = Coast(inputs.barriers, data.bounds,
                           allGround(inputs, data.bounds.joined(data.survey.window.bounds()), site), site.plane,
                           progress.part(1, 1));
        keepToWater(data, inputs.search, progress.part(1, 1));
        if (data.region)
            data.region = data.coast.region(*data.region, progress);
    }
    data.survey.covariates = covariatesOf(inputs, data.survey.window, data.bounds, site, progress);
    data.strata = Strata(inputs.strata, site.plane, progress);
    data.strata.addTo(data.survey, progress);
    if (whole)
        warnIfEffortFollowsDensity(data.survey, progress);
    if (data.survey.plotsAreNominal)
        progress.inform(say("{} samples of density.", data.survey.plots.size()));
    else
        progress.inform(
            say("{} points on {} km² of surveyed ground.", data.survey.count(), data.survey.window.area() / 1e6));
    return data;
}

} // namespace ppkrige
