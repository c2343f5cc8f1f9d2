#include "distance_reader.h"

#include "../../input/survey/survey_parts.h"
#include "../../input/survey/survey_reader.h"
#include "../../input/table/table.h"
#include "../../messages.h"
#include "core/distance/middles.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

/// Distance and dsm tie a sighting to its transect by a label, and a map needs the places of both.
void requirePlaces(const VectorInput &input, const TableRequest &request)
{
    if (!isTable(input, {}) || !input.source)
        return;
    const QStringList names = input.source->fields().names();
    if (const int label = columnLike(names, "samplelabel"); label >= 0 && coordinateColumnsIn(names, request).empty())
        refuse(R"({} is a table as Distance or dsm takes it, with "{}" but no places, and a map needs those. Give )"
               "the lines or points as TRANSECTS, or a row for each segment with the x and y of its middle and its "
               "length as LENGTH_FIELD. Add x and y to each sighting too: those of its point or its segment will do.",
               input.label, names[label]);
}

} // namespace

DistanceData readDistanceSurvey(const DistanceInputs &inputs, const Progress &progress)
{
    progress.begin(say("Reading the survey"));
    requirePlaces(inputs.window, {});
    requirePlaces(inputs.found, inputs.table);
    SurveyLayers layers;
    layers.window = readTransects(inputs, progress.part(0, 0.1));
    layers.region = shapesOf(inputs.region, progress.part(0.1, 0.1));
    layers.points = readPoints(inputs, layers.window.footprint, progress.part(0.1, 0.2));
    const Site site{Plane(footprintsOf(inputs, layers), inputs.transforms, progress, Plane::Measures::LengthsToo), {}};

    const Transects transects(transectsOf(layers.window, inputs, site.plane, progress), progress);
    std::vector<Sighting> sightings = sightingsOf(*layers.points, inputs, site.plane, progress);
    if (!inputs.search.lengthField.isEmpty())
        moveOntoSegments(sightings, transects, progress);
    DistanceProtocol options = inputs.options;
    options.covariates = settleCovariates(sightings, inputs, progress);
    DistanceSurvey survey = surveyByProtocol(std::move(sightings), transects, options, progress.part(0.2, 0.9));
    if (inputs.options.measure)
        warnOfUnusedDistances(inputs.found, survey.distances, progress);

    const std::vector<QgsGeometry> strips = mapped(survey.strips, geometryOf);
    Area searched(strips, progress);
    survey.groups.window = searched.window();
    const PlacedArea region = inputs.region ? placeGround(layers.region, inputs.region, site, progress) : PlacedArea();
    Strata strata(inputs.strata, site.plane, progress);
    const Box bounds = inputs.region ? region.bounds : boxOfAll(strata.shapes);
    Survey &groups = survey.groups;
    Coast coast(inputs.barriers, bounds, allGround(inputs, bounds.joined(groups.window.bounds()), site), site.plane,
                progress.part(1, 1));
    if (coast.barriers()) {
        groups.barriers = coast.barriers();
        const Ashore ashore = moveToWater(groups.plots, *groups.barriers, Coast::reachFor(groups), progress);
        coast.accountFor(ashore, length(groups.plots), say("count towards the mean alone"), progress);
        if (ashore.moved > 0)
            groups.window = groundOfAll(groups.plots, progress);
    }
    groups.covariates = covariatesOf(inputs, groups.window, bounds, site, progress);
    strata.addTo(survey.groups, progress);
    return {site.plane, std::move(survey), std::move(searched), region.area, std::move(strata), std::move(coast)};
}

} // namespace ppkrige
