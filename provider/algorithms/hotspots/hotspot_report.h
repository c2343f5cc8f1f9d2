#pragma once

#include "../../report/fit_sections.h"
#include "../../report/sections.h"
#include "core/hotspots/hotspots.h"

namespace ppkrige {

/// What was drawn from a map of hotspots.
struct HotspotShapes {
    ZoneTable hotspots;
    /// One for each core area.
    const std::vector<Zone> &cores;
    double regionArea;
};

/// How many hotspots there are and what they hold, or why there is none.
QString verdictOn(const ReportContext &context, const Hotspots &found, const HotspotShapes &shapes);
QByteArray hotspotReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                         const MapOptions &options, const Hotspots &found, const HotspotShapes &shapes,
                         const FitSections &checks);

} // namespace ppkrige
