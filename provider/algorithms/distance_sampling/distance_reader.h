#pragma once

#include "../../input/survey/survey_layers.h"
#include "core/distance/distance_survey.h"
#include "core/distance/transects.h"
#include "core/totals/zone_totals.h"

namespace ppkrige {

/// `window` holds the transects, and `found` the sightings.
struct DistanceInputs : SurveyInputs {
    QString sampleField;
    DistanceOptions options;
};

struct DistanceData {
    Plane plane;
    DistanceSurvey survey;
    /// All within the truncation of a transect: the window of the survey's groups again.
    Area searched;
    /// Empty without REGION.
    Area region;
};

/// Turns the layers into a survey in metres and fits its detection function, or refuses with the cause and the cure.
DistanceData readDistanceSurvey(const DistanceInputs &inputs, const Progress &progress);

/// In the plane, with the distances that were recorded. A fill value such as -99 is no distance.
std::vector<Sighting> sightingsOf(FoundPoints found, const SurveyInputs &inputs, const Plane &plane,
                                  const Progress &progress);

/// For distances that were measured: warns of a field that holds far longer ones, since the sightings then lie where
/// the observer was.
void warnOfUnusedDistances(const VectorInput &input, const Distances &measured, const Progress &progress);

/// The lines or points of `inputs.window`, in their own coordinates.
Searches readTransects(const SurveyInputs &inputs, const Progress &progress);

/// In the plane. Each feature is one sample, or with a `sampleField` all that share its value.
std::vector<Transect> transectsOf(const Searches &searches, const SurveyInputs &inputs, const QString &sampleField,
                                  const Plane &plane, const Progress &progress);

/// Of points that have a length, as the segments of lines do. `paths` are those of the searches, in the plane.
void warnOfSegmentMiddles(const Searches &searches, const std::vector<PointPattern> &paths, const SurveyInputs &inputs,
                          const Progress &progress);

/// The ground that a distance survey gives totals for: each zone's part of the region, all of those together if
/// there are any, and last the region. Without REGION, that is the zones, or else a hull around the transects.
/// `shapes` are valid polygons in the plane.
std::vector<Zone> studyAreaOf(const DistanceData &data, std::vector<QgsGeometry> shapes, const Progress &progress);

} // namespace ppkrige
