#pragma once

#include "records.h"
#include "vector_input.h"

namespace ppkrige {

/// The usable points of a layer or a table, in its own coordinates, and how many records were not.
struct FoundPoints {
    PointPattern points;
    QgsCoordinateReferenceSystem crs;
    bool fromTable = false;
    /// Of a table.
    QStringList columns;
    Index withoutPlace = 0;
    Index withoutCount = 0;
    Index zeroCounts = 0;
    Index notPoints = 0;
    /// For a table of plots, and for sightings that tell more than their count, the record of each point.
    std::vector<Record> records;
    /// For a table with a column of zones, that of each point.
    QStringList zones;

    /// Whether a record with this count is a point to keep. If not, it is tallied.
    bool admits(double count);
    void add(const Point &place, const Record &record, const RecordReader &reader);
};

/// Refuses a field that the layer lacks.
RecordReader recordReaderOf(const VectorInput &input, const CountField &countField);

/// With `within`, only the points in it. Each part of a multipoint takes its feature's count.
FoundPoints pointsOfLayer(const VectorInput &input, const CountField &countField, const QgsRectangle &within,
                          const Progress &progress);

/// Refuses, with what became of the records, if there are no points.
void requirePoints(const FoundPoints &found, const VectorInput &input, const CountField &countField);
void warnOfSkipped(const FoundPoints &found, const VectorInput &input, const Progress &progress);

/// Drops the records at (0, 0), where that is a stand-in for an unknown place, and warns of them.
void dropNullPlaces(FoundPoints &found, const VectorInput &input, const Progress &progress);

Footprint footprintOf(const VectorInput &input, const FoundPoints &found);

} // namespace ppkrige
