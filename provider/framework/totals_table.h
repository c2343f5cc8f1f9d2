#pragma once

#include "core/totals/count_interval.h"
#include "run.h"

namespace ppkrige {

/// A row for each period or kind, in the region or in each zone.
struct TotalsTable {
    struct Row {
        double total;
        double standardError;
        Interval limits;
    };

    /// The field that holds the names.
    QString field;
    QStringList names;
    /// Empty for the region.
    QStringList zones;

    void expect(Run &run, const char *output) const;
    /// `rowOf` is given the number of a zone, which is zero for the region, and that of a name.
    void write(Run &run, const char *output, const std::function<Row(Index, Index)> &rowOf,
               const Progress &progress) const;
};

} // namespace ppkrige
