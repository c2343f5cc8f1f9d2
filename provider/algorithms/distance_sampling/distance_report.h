#pragma once

#include "../../report/fit_sections.h"
#include "../../report/sections.h"
#include "core/distance/abundance.h"

namespace ppkrige {

/// What a distance survey gave for its region.
struct DistanceFindings {
    const DistanceSurvey &survey;
    const SurveyModel &fitted;
    const MapOptions &options;
    const IntensityMap &map;
    const Window &region;
    const Abundance &abundance;
    double confidence;
};

QString describeAbundance(const DistanceFindings &findings, const Presentation &presentation);
/// The distances with the fitted curve, and a table of the fits.
void addDetection(Page &page, const DistanceSurvey &survey);
/// The table has no names if there are no zones.
QByteArray distanceReport(const ReportContext &context, const DistanceFindings &findings, const ZoneTable &table,
                          const FitSections &checks);

} // namespace ppkrige
