#pragma once

#include "sheet.h"
#include "table_reader.h"

namespace ppkrige {

/// How to read a table: the way to split it, and the columns to take.
struct TableLayout {
    Sheet sheet;
    /// Empty if the table starts with its data.
    QStringList header;
    /// The rows up to the header's, empty ones included.
    Index rowsAbove = 0;
    int x = -1;
    int y = -1;
    int count = -1;
    int effort = -1;
    int distance = -1;
    bool inDegrees = false;
    /// From the first rows of data.
    DecimalMark coordinateMark;
    DecimalMark countMark;

    QString nameOf(int column) const;
};

/// Finds the header below any titles, in the first of the sheets that has one. Refuses, with the columns found, if
/// none has, or if it is unclear which columns are meant.
TableLayout layoutOf(const std::vector<Sheet> &sheets, const VectorInput &input, const TableRequest &request,
                     const CountField &countField, const Progress &progress);

QStringList textsOf(const Row &row);

} // namespace ppkrige
