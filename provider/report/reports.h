#pragma once

#include "../presentation.h"
#include "core/distance/abundance.h"
#include "core/hotspots/hotspots.h"
#include "core/mapping/correlation_table.h"
#include "core/mapping/intensity_map.h"
#include "core/mesh/optimal_mesh.h"
#include "core/totals/zone_totals.h"
#include "core/validation/cross_validation.h"

#include <QStringList>

namespace ppkrige {

class Page;
struct Legend;

/// What every report says of its run.
struct ReportContext {
    const Presentation &presentation;
    AreaUnit unit;
    QStringList notes;
    QStringList warnings;
    /// Whether the surveyed area was guessed from the points.
    bool groundIsHull = false;
};

/// The last zone and total are those of the union of the others, and have no name.
struct ZoneTable {
    QStringList names;
    const std::vector<Zone> &zones;
    const std::vector<ZoneTotal> &totals;
    double confidence;
    /// What the points were counted in, as plotsInWords() has it.
    QString plots = {};
};

/// Plots, or the squares of a lattice if those stand in for the survey as it was recorded. Empty for located points.
QString plotsInWords(const Survey &recorded, const Survey &counted);

struct MapFigures {
    QString caption;
    const Window &outline;
    const PointPattern &points;
    std::optional<double> confidence;
    /// Where to get the number in an area.
    QString totals;
};

/// What was drawn from a map of hotspots.
struct HotspotShapes {
    ZoneTable hotspots;
    /// One for each core area.
    const std::vector<Zone> &cores;
    double regionArea;
};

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

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map, const QString &cover,
                     const std::optional<CorrelationTable> &correlation);
QByteArray correlationReport(const ReportContext &context, const SurveyModel &fitted, const CorrelationTable &table,
                             int simulations);
/// There is no model if the totals are plain counts.
QByteArray totalsReport(const ReportContext &context, const Survey &survey, const std::optional<SurveyModel> &fitted,
                        const ZoneTable &table);
QByteArray hotspotReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                         const MapOptions &options, const Hotspots &found, const HotspotShapes &shapes);
/// The table has no names if there are no zones.
QByteArray distanceReport(const ReportContext &context, const DistanceFindings &findings, const ZoneTable &table);
QByteArray meshReport(const ReportContext &context, const Survey &survey, const Mesh &mesh);
QByteArray validationReport(const ReportContext &context, const Survey &survey, const Validation &validation,
                            double confidence);

/// With its title, what it found, and whether only part of a layer was read.
Page pageFor(const ReportContext &context, const QString &title, const QString &finding);

/// An estimated number or density, the same wherever it is quoted.
QString roughly(double value);
/// Whether the points cluster or repel, and over what distance, in a sentence.
QString describeTendency(const CorrelationTable &table);
/// Which map did best, in plain words.
QString verdictOn(const Validation &validation);
/// How many hotspots there are and what they hold, or why there is none.
QString verdictOn(const ReportContext &context, const Hotspots &found, const HotspotShapes &shapes);
/// Such as "647 points found on 19.87 km²".
QString describeData(const Survey &survey, const QString &quantity = {});
/// How much of the mapped ground was not searched. Empty if all of it was.
QString describeCover(const Window &region, const Window &searched, const Progress &progress);
/// What the grey outlines of a map are.
QString describeOutline(const ReportContext &context);
QString describeTotal(const ZoneTable &table, const Presentation &presentation);
/// A sentence, after a space, on how much of a total's ground was not searched. Empty if all of it was.
QString describeUnsearched(const ZoneTable &table);
QString describeAbundance(const DistanceFindings &findings, const Presentation &presentation);

/// Both limits of a raster, on its colour scale.
void addLimitFigures(Page &page, const Raster &lower, const Raster &upper, const Legend &legend, const Window &outline,
                     double confidence);
/// The intensity, and its error and limits if they were made.
void addMapFigures(Page &page, const ReportContext &context, const IntensityMap &map, const MapFigures &figures);
/// The distances with the fitted curve, and a table of the fits.
void addDetection(Page &page, const DistanceSurvey &survey);
/// Says how plots were counted, if the survey has any, or the squares of a lattice.
void addNoteOnPlots(Page &page, const ZoneTable &table);
/// With a row for the union if there are several.
void addZoneTable(Page &page, const ReportContext &context, const QString &heading, const ZoneTable &table);
/// How the map was made, then `more`, and the reference.
void addMethods(Page &page, const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                const MapOptions &options, const IntensityMap &map, const QString &more = {});
/// The same for totals.
void addMethods(Page &page, const Survey &survey, const SurveyModel &fitted, const ZoneTable &table);
/// The same for a distance survey.
void addMethods(Page &page, const DistanceFindings &findings);
void addCorrelationFigure(Page &page, const CorrelationTable &table);
/// As factors on `what`, with its interval.
void addEffectCurve(Page &page, const EffectCurve &curve, const QString &what, double confidence);
void addEffects(Page &page, const SurveyModel &fitted);
/// The warnings and the values chosen.
void addLog(Page &page, const ReportContext &context);

} // namespace ppkrige
