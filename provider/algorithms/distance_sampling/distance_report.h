#pragma once

#include "../../report/chart.h"
#include "../../report/fit_sections.h"
#include "../../report/sections.h"
#include "core/distance/abundance.h"
#include "core/distance/stratified_estimate.h"

namespace ppkrige {

/// What a distance survey gave for its region.
struct DistanceFindings {
    const DistanceSurvey &survey;
    const SurveyModel &fitted;
    const MapOptions &options;
    const IntensityMap &map;
    const Window &region;
    const Abundance &abundance;
    /// Its last stratum is the ground beyond the others, and so all of the region if there are none.
    const StratifiedEstimate &conventional;
    /// It has no row for all together.
    ZoneTable strata;
    double confidence;
};

QString describeAbundance(const DistanceFindings &findings, const Presentation &presentation);
/// The distances with the fitted curve, and a table of the fits.
void addDetection(Page &page, const DistanceSurvey &survey);
/// The effects of any covariates, and the curves that they give.
void addDetectionEffects(Page &page, const DistanceSurvey &survey, double confidence);
/// With its axes, and no series yet.
Chart chartOfDetection(const Distances &distances);
/// Those to draw a curve through.
Chart::Values distancesAlong(const Distances &distances);
/// The function's name, and whether it lacks the covariates that the survey has.
QString nameOfFit(const DetectionFit &fit, const DistanceSurvey &survey);
/// The table has no names if there are no zones.
QByteArray distanceReport(const ReportContext &context, const DistanceFindings &findings, const ZoneTable &table,
                          const FitSections &checks);

} // namespace ppkrige
