#pragma once

#include "numerals.h"
#include "value_tally.h"

#include "core/support/progress.h"

#include <functional>

namespace ppkrige {

struct CountField {
    /// Empty if each point is one individual.
    QString name;
    /// Whether a point whose count is blank or "X" is one individual, or is skipped.
    bool uncountedIsOne = false;
    /// Whether each record is a plot. One with a count of zero or none is then kept, and may have an effort.
    bool ofPlots = false;
    QString effortName = {};
    /// For sightings from transects.
    QString distanceName = {};
};

/// Reads one field or column of counts.
class CountReader {
public:
    /// `place` words a feature's id or a line's number, as "of feature {}" does.
    CountReader(CountField field, QString place, DecimalMark mark = {});

    /// NaN for a blank. Refuses a value that is negative, no number, or could be read in two ways.
    double ofPlot(const QVariant &value, qint64 number);
    /// The same, but for a point that was seen and not counted.
    double ofPoint(const QVariant &value, qint64 number);

    /// As ofPlot(), for the field of efforts.
    double effortOf(const QVariant &value, qint64 number) const;
    /// The same for the field of distances, which may be negative.
    double distanceOf(const QVariant &value, qint64 number) const;

    /// Of a count such as 9999 among small ones.
    void warnOfFillValue(const Progress &progress) const;

private:
    double amountOf(const QVariant &value, qint64 number, const std::string &noun, const QString &field,
                    double lowest = 0) const;

    CountField m_field;
    QString m_place;
    DecimalMark m_mark;
    ValueTally m_tally;
};

} // namespace ppkrige
