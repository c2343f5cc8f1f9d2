#pragma once

#include "../mapping/intensity_map.h"
#include "../totals/zone_totals.h"
#include "distance_survey.h"

// From the model of a distance survey's groups, which fitSurvey() makes, to individuals.

namespace ppkrige {

/// Its errors and limits carry those of the detection probability and the group size too.
IntensityMap mapIndividuals(const DistanceSurvey &survey, const SurveyModel &fitted, const Window &region,
                            MapOptions options = {}, const Progress &progress = {});

struct Abundance {
    /// `observed` is of the sightings that lie in the zone.
    ZoneTotal individuals;
    double groups = 0;
    /// The three parts of the variance of the individuals.
    double ofMap = 0;
    double ofDetection = 0;
    double ofSize = 0;
};

/// `map` is that of mapIndividuals(), and should cover the zones. What it logged is not said again.
std::vector<Abundance> abundanceIn(const DistanceSurvey &survey, const SurveyModel &fitted, const IntensityMap &map,
                                   const std::vector<Zone> &zones, TotalsOptions options = {},
                                   const Progress &progress = {});

} // namespace ppkrige
