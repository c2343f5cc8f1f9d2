#pragma once

#include "../input/survey_layers.h"
#include "core/totals/zone_totals.h"

namespace ppkrige {

/// The zones of valid polygons in the plane, and last that of their union.
std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const Fieldwork &work, const Progress &progress);

struct FittedSurvey {
    const Survey &recorded;
    /// What the model was fitted to instead, if the positions are on a lattice.
    std::optional<Survey> squares;
    const SurveyModel &fitted;
};

/// `zones` are those of the shapes, for the survey as it was recorded.
std::vector<ZoneTotal> totalsIn(const std::vector<QgsGeometry> &shapes, const std::vector<Zone> &zones,
                                FittedSurvey survey, const TotalsOptions &options, const Progress &progress);

} // namespace ppkrige
