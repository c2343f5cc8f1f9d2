#pragma once

#include "../../input/survey/survey_layers.h"
#include "core/distance/distance_survey.h"
#include "core/distance/transects.h"
#include "core/totals/zone_totals.h"

namespace ppkrige {

/// `window` holds the transects, whose labels are the layers of `search`, and `found` the sightings.
struct DistanceInputs : SurveyInputs {
    DistanceProtocol options;
};

struct DistanceData {
    Plane plane;
    DistanceSurvey survey;
    /// All within the truncation of a transect: the window of the survey's groups again.
    Area searched;
    /// Empty without REGION.
    Area region;
    Strata strata;
    Coast coast;
};

/// Turns the layers into a survey in metres and fits its detection function, or refuses with the cause and the cure.
DistanceData readDistanceSurvey(const DistanceInputs &inputs, const Progress &progress);

/// In the plane, with the distances that were recorded, and the labels of their covariates. A fill value such as -99 is
/// no distance.
std::vector<Sighting> sightingsOf(FoundPoints found, const SurveyInputs &inputs, const Plane &plane,
                                  const Progress &progress);

/// The numbers of DISTANCE_BANDS. There are none if it is blank.
std::vector<double> edgesOfBands(const QString &typed);

/// Tells numbers from classes, and turns the labels that sightingsOf() left in the sightings into those.
std::vector<DetectionCovariate> settleCovariates(std::vector<Sighting> &sightings, const SurveyInputs &inputs,
                                                 const Progress &progress);

/// For distances that were measured: warns of a field that holds far longer ones, since the sightings then lie where
/// the observer was.
void warnOfUnusedDistances(const VectorInput &input, const Distances &measured, const Progress &progress);

/// The lines or points of `inputs.window`, in their own coordinates.
Searches readTransects(const SurveyInputs &inputs, const Progress &progress);

/// In the plane. Each feature is one sample, or with labels all that share one.
std::vector<Transect> transectsOf(const Searches &searches, const SurveyInputs &inputs, const Plane &plane,
                                  const Progress &progress);

/// Of points that have a length, as the segments of lines do. `transects` are those of the searches.
void warnOfSegmentMiddles(const Searches &searches, const std::vector<Transect> &transects, const SurveyInputs &inputs,
                          const Progress &progress);

/// The ground that a distance survey gives totals for.
struct StudyArea {
    /// Each zone's part of the region, and last all of those together. Empty without zones.
    std::vector<Zone> zones;
    /// The same of each stratum.
    std::vector<Zone> strata;
    /// Without REGION, the strata, or else the zones, or else a hull around the transects.
    Zone region;
};

/// `shapes` are the zones, as valid polygons in the plane.
StudyArea studyAreaOf(const DistanceData &data, std::vector<QgsGeometry> shapes, const Progress &progress);

} // namespace ppkrige
