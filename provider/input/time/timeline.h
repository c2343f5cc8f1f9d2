#pragma once

#include "core/support/progress.h"
#include "dates.h"

#include <optional>

namespace ppkrige {

/// What the values of a field of time come to.
struct Timeline {
    struct Entry {
        QString name;
        /// In periods.
        double time;
        /// As in Period.
        double duration = 1;
        std::optional<CalendarPeriod> calendar = {};
    };

    /// In order.
    std::vector<Entry> periods;
    /// For each label, its place among those. Negative if it is in none.
    std::vector<int> periodOf;
    /// Absent if the labels are no dates.
    std::optional<TimeStep> step;

    /// What a trend is given for, such as "a year".
    QString stepInWords() const;
    /// For finds that add up while a period lasts, as those of a visit do not.
    void goByLengths(const Progress &progress);
};

struct TimeRequest {
    QString field;
    /// Absent for an automatic one.
    std::optional<TimeStep> step;
    /// Only the dates of the finds tell when anyone was watching.
    bool isUnbroken;
};

/// `records` and `searches` are how many of each have each label. Refuses too many periods, and ones finer than the
/// dates.
Timeline timelineOf(const QStringList &labels, const std::vector<Index> &records, const std::vector<Index> &searches,
                    const TimeRequest &request, const Progress &progress);

} // namespace ppkrige
