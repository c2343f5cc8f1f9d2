#include "distance_reader.h"

#include "../../input/survey/survey_reader.h"
#include "../../messages.h"
#include "core/support/ranges.h"

namespace ppkrige {

DistanceData readDistanceSurvey(const DistanceInputs &inputs, const Progress &progress)
{
    progress.begin(say("Reading the survey"));
    SurveyLayers layers;
    layers.window = readTransects(inputs, progress.part(0, 0.1));
    layers.region = shapesOf(inputs.region, progress.part(0.1, 0.1));
    layers.points = readPoints(inputs, layers.window.footprint, progress.part(0.1, 0.2));
    const Site site{Plane(footprintsOf(inputs, layers), inputs.transforms, progress, Plane::Measures::LengthsToo), {}};

    const Transects transects(transectsOf(layers.window, inputs, inputs.sampleField, site.plane, progress), progress);
    DistanceSurvey survey = surveyByDistance(sightingsOf(*layers.points, inputs, site.plane, progress), transects,
                                             inputs.options, progress.part(0.2, 0.9));
    if (inputs.options.measure)
        warnOfUnusedDistances(inputs.found, survey.distances, progress);

    const std::vector<QgsGeometry> strips = mapped(survey.strips, geometryOf);
    Area searched(strips, progress);
    survey.groups.window = searched.window();
    const PlacedArea region = inputs.region ? placeGround(layers.region, inputs.region, site, progress) : PlacedArea();
    survey.groups.covariates = covariatesOf(inputs, survey.groups.window, region.bounds, site, progress);
    return {site.plane, std::move(survey), std::move(searched), region.area};
}

} // namespace ppkrige
