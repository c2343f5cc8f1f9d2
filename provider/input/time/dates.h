#pragma once

#include "core/support/numbers.h"

#include <QDate>
#include <QStringList>

#include <vector>

namespace ppkrige {

/// In the order of PERIOD's options, after the automatic one.
enum class TimeStep { Day, Week, Month, Quarter, Year };

/// A day, a month or a year. Its first day is invalid if there is none.
struct Date {
    QDate first;
    TimeStep length = TimeStep::Day;
};

/// Of each text. Refuses, in the name of `field`, if it is not clear whether the day or the month comes first.
std::vector<Date> datesOf(const QStringList &texts, const QString &field);

/// One period of the calendar. Weeks start on Monday.
struct CalendarPeriod {
    TimeStep step;
    /// Consecutive periods have consecutive numbers, and a year has its own.
    Index number;

    static CalendarPeriod around(QDate day, TimeStep step);
    CalendarPeriod next() const { return {step, number + 1}; }
    QDate first() const;
    Index days() const { return first().daysTo(next().first()); }
    /// They sort as text in the order of time: 2024-03-01, 2024-W09, 2024-03, 2024-Q1 or 2024.
    QString name() const;
};

/// Such as "month".
QString nameOf(TimeStep step);

} // namespace ppkrige
