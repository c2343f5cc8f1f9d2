#pragma once

#include "../mapping/intensity_map.h"
#include "../totals/zone_totals.h"
#include "distance_survey.h"

// From the model of a distance survey's groups, which fitSurvey() makes, to individuals.

namespace ppkrige {

/// Its errors and limits carry those of the detection probability, the group size and the signs too.
IntensityMap mapIndividuals(const DistanceSurvey &survey, const SurveyModel &fitted, const Window &region,
                            MapOptions options = {}, const Progress &progress = {});

struct Abundance {
    /// `observed` is of the sightings that lie in the zone, even if those are of signs.
    ZoneTotal individuals;
    double groups = 0;
    /// The parts of the variance of the individuals. That of detection includes the choice of its function.
    double ofMap = 0;
    double ofDetection = 0;
    double ofSize = 0;
    double ofSigns = 0;
};

/// `map` is that of mapIndividuals(), and should cover the zones. What it logged is not said again.
std::vector<Abundance> abundanceIn(const DistanceSurvey &survey, const SurveyModel &fitted, const IntensityMap &map,
                                   const std::vector<Zone> &zones, TotalsOptions options = {},
                                   const Progress &progress = {});

} // namespace ppkrige
