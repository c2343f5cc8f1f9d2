#pragma once

#include "../presentation.h"
#include "core/mapping/correlation_table.h"
#include "core/mapping/intensity_map.h"
#include "core/totals/zone_totals.h"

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

    /// Of each named zone: its total over its area, or NaN if it has no shape.
    std::vector<double> densities() const;
    bool sharesOut() const;
};

/// Empty for located points.
QString plotsInWords(const Observed &observed);

struct MapFigures {
    QString caption;
    const Window &outline;
    const PointPattern &points;
    std::optional<double> confidence;
    /// Where to get the number in an area.
    QString totals;
};

/// With its title, what it found, and whether only part of a layer was read.
Page pageFor(const ReportContext &context, const QString &title, const QString &finding);

/// An estimated number or density, the same wherever it is quoted.
QString roughly(double value);
/// Such as "310 to 452".
QString roughRange(const Interval &interval);
/// Such as "647 points found on 19.87 km²".
QString describeData(const Survey &survey, const QString &quantity = {});
/// How much of the mapped ground was not searched. Empty if all of it was.
QString describeCover(const Window &region, const Window &searched, const Progress &progress);
/// What the grey outlines of a map are.
QString describeOutline(const ReportContext &context);

/// A sentence, after a space, on how much of a total's ground was not searched. Empty if all of it was.
QString describeUnsearched(const ZoneTable &table);

/// Both limits of a raster, on its colour scale.
void addLimitFigures(Page &page, const Raster &lower, const Raster &upper, const Legend &legend, const Window &outline,
                     double confidence);
/// The intensity, and its error and limits if they were made.
void addMapFigures(Page &page, const ReportContext &context, const IntensityMap &map, const MapFigures &figures);
/// Says how plots were counted, if the survey has any, or the squares of a lattice.
void addNoteOnPlots(Page &page, const ZoneTable &table);
/// With a row for the union if there are several.
void addZoneTable(Page &page, const ReportContext &context, const QString &heading, const ZoneTable &table);
/// From the predictor that was used to the trend.
QStringList krigingMethods(const SurveyModel &fitted, PredictorKind used, const MapOptions &options);
/// How a map was made, from the data to its errors.
QStringList mapMethods(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                       const MapOptions &options, const IntensityMap &map);
std::string covariatesIn(const Trend &trend);
inline constexpr const char *krigingReference =
    "Gabriel, E., Bonneu, F., Monestiez, P. and Chadœuf, J. (2016). Predicting the intensity of "
    "partially observed data from a revisited kriging for point processes. arXiv:1604.05868.";
/// Ends the page with the warnings, the values chosen, and any methods.
QByteArray finished(Page &page, const ReportContext &context, const QStringList &methods = {},
                    const QStringList &references = {krigingReference});
void addCorrelationFigure(Page &page, const CorrelationTable &table);
/// As factors on `what`, with its interval.
void addEffectCurve(Page &page, const EffectCurve &curve, const QString &what, double confidence);
void addEffects(Page &page, const SurveyModel &fitted);

} // namespace ppkrige
