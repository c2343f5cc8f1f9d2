#pragma once

#include "../presentation.h"
#include "core/survey/raster.h"

#include <QColor>

#include <vector>

// The colours of every result, and the words beside them. The canvas and the report both draw from these.

namespace ppkrige {

struct Legend {
    struct Stop {
        double value;
        QColor colour;
        /// With the unit, which may be a handier one than the values'. So it stays true if the user classifies anew.
        QString label;
    };

    /// Of the values as they are written, and what the core's are multiplied by to be in it.
    QString unit;
    double factor = 1;
    QString heading;
    /// By increasing value.
    std::vector<Stop> stops = {};
    /// Whether each stop is the top of a class. Otherwise colours blend from one to the next.
    bool classed = false;

    QColor colourAt(double value) const;
};

/// From transparent to dark. The top follows where the points are unless it is given, and alone settles the other
/// stops. `threshold` is per square metre, or zero for none.
Legend densityLegend(const Raster &density, const AreaUnit &unit, const Presentation &presentation,
                     double threshold = 0);
/// Natural classes of the densities of polygons, per square metre. NaN is no value.
Legend classLegend(const std::vector<double> &densities, const AreaUnit &unit, const Presentation &presentation);
/// Classes of the densities of lines, about their mean. All are per metre, and the unit is a length.
Legend lineLegend(double mean, double highest, const AreaUnit &unit, const Presentation &presentation);
/// Of a kind's share of all records.
Legend shareLegend(const Raster &share);
/// Of a number of kinds.
Legend richnessLegend(const Raster &richness, const QString &heading);
/// As it looks on white.
Legend opaque(Legend legend);
Legend errorLegend(const Raster &error, const AreaUnit &unit);
Legend varianceLegend(const Raster &variance, const AreaUnit &unit);
Legend residualLegend(const Raster &residuals);

/// What a ratio is of, and which values of it mean something.
struct RatioScale {
    QString unit;
    QString heading;
    /// No difference.
    double neutral;
    double threshold;
    /// For a rate, the people that it is in cases per. Otherwise zero.
    double per;

    QString labelOf(double value) const;
};
Legend ratioLegend(const Raster &ratio, const RatioScale &scale, const Presentation &presentation);
/// Of ratios from one step of time to the next, of which there are so many. `step` is such as "a year".
Legend changeLegend(const Raster &ratio, double steps, const QString &step);
/// Such as "+5 %".
QString changeInWords(double ratio);
/// Five classes of the rates of polygons, with the overall one in the middle one. NaN is no value.
Legend rateClasses(std::vector<double> rates, const RatioScale &scale);
/// The people that a rate is best given per, such as 100000, and that in words.
double peopleSuiting(double rate);
QString perPeopleInWords(double people);
QString rateInWords(double rate, double people);

/// Of exceeding a threshold, with a stop at the confidence that makes a hotspot.
Legend exceedanceLegend(const QString &threshold, double confidence);
/// The same where a low probability is as telling as a high one. `confidence` is that of a two-sided interval.
Legend eitherWayLegend(const QString &threshold, double confidence);

} // namespace ppkrige
