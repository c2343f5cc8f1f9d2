#include "found_points.h"

#include "../../crs/globe.h"
#include "../../messages.h"
#include "core/support/ranges.h"
#include "stored_points.h"

#include <qgsfeaturerequest.h>
#include <qgsgeometrycollection.h>
#include <qgsprocessingutils.h>

#include <cmath>

namespace ppkrige {
namespace {

void addParts(FoundPoints &found, const QgsAbstractGeometry *shape, const Record &record, const RecordReader &reader)
{
    if (const auto *point = qgsgeometry_cast<const QgsPoint *>(shape)) {
        found.add({point->x(), point->y()}, record, reader);
    } else if (const auto *parts = qgsgeometry_cast<const QgsGeometryCollection *>(shape)) {
        for (int k = 0; k < parts->numGeometries(); ++k)
            addParts(found, parts->geometryN(k), record, reader);
    } else {
        ++found.notPoints;
    }
}

} // namespace

bool FoundPoints::admits(double count)
{
    withoutCount += std::isnan(count) ? 1 : 0;
    zeroCounts += count == 0 ? 1 : 0;
    return count > 0;
}

void FoundPoints::add(const Point &place, const Record &record, const RecordReader &reader)
{
    if (!(std::abs(place.x) + std::abs(place.y) < 1e15)) {
        ++withoutPlace;
        return;
    }
    if (reader.readsPlots() || record.kinds.empty())
        points.push_back({place, record.count, record.layer});
    else
        for (const PlotVisit &kind : record.kinds)
            if (kind.count != 0 && admits(kind.count))
                points.push_back({place, kind.count, kind.layer});
    if (reader.readsPlots() || reader.readsSightings())
        records.push_back(record);
}

RecordReader recordReaderOf(const VectorInput &input, const CountField &countField)
{
    return {countField, input.source->fields().names(),
            RecordColumns::of(countField, [&](const QString &name) { return fieldIndex(input, name); }),
            tr("of feature {}", "{}")};
}

FoundPoints pointsOfLayer(const VectorInput &input, const CountField &countField, const QgsRectangle &within,
                          const Progress &progress)
{
    warnOfUnreadData(input, progress);
    RecordReader reader = recordReaderOf(input, countField);
    QgsFeatureRequest request;
    request.setSubsetOfAttributes(reader.columns());
    if (!within.isNull())
        request.setFilterRect(within);
    FoundPoints found;
    found.crs = input.crs;
    if (reader.columns().isEmpty() && !reader.readsPlots() && within.isNull())
        if (const std::optional<std::vector<Point>> places = storedPoints(input, progress)) {
            const Record single = reader.read(QgsAttributes(), 0).value_or(Record());
            found.points.reserve(places->size());
            for (const Point &place : *places)
                found.add(place, single, reader);
            return found;
        }
    forEachFeature(input, request, progress, [&](const QgsFeature &feature) {
        const std::optional<Record> record = reader.read(feature.attributes(), feature.id());
        if (!record || !found.admits(record->count))
            return true;
        if (const QgsGeometry geometry = feature.geometry(); geometry.isEmpty())
            ++found.withoutPlace;
        else
            addParts(found, geometry.constGet(), *record, reader);
        return true;
    });
    reader.report(input.label, progress);
    return found;
}

void requirePoints(const FoundPoints &found, const VectorInput &input, const CountField &countField)
{
    if (!found.points.empty())
        return;
    if (found.notPoints > 0)
        refuse("There are no points in {}, only lines or polygons. For counts in plots or along tracks, use "
               "\"Density map from counts\"; "
               "otherwise take \"Centroids\" first.",
               input.label);
    if (found.withoutPlace > 0)
        refuse("There are no usable points in {}: the coordinates of its {} records are missing, or could not be read "
               "as numbers.{}",
               input.label, found.withoutPlace,
               found.fromTable ? say(" Check the columns.")
                               : say(" If it was made from a table, give that table as INPUT, which takes decimal "
                                     "commas and degrees with minutes."));
    if (found.withoutCount + found.zeroCounts > 0)
        refuse(R"(There are no usable points in {}: of the counts in the field "{}", {} are zero, and {} are blank or )"
               R"("X". Choose another field, or set UNCOUNTED to take those as one individual each.)",
               input.label, countField.name, found.zeroCounts, found.withoutCount);
    refuse("There are no usable points in {}: it has no features, or all are left out. Check its filter and selection.",
           input.label);
}

void warnOfSkipped(const FoundPoints &found, const VectorInput &input, const Progress &progress)
{
    QStringList kinds;
    if (found.withoutPlace > 0)
        kinds << tr("{} with no usable coordinates", found.withoutPlace);
    if (found.notPoints > 0)
        kinds << tr("{} that are not points", found.notPoints);
    if (found.withoutCount > 0)
        kinds << tr("{} with no count (UNCOUNTED can take each as one individual)", found.withoutCount);
    if (!kinds.isEmpty())
        progress.warn(say("Records skipped in {}: {}.", input.label, kinds.join(", ")));
}

void dropNullPlaces(FoundPoints &found, const VectorInput &input, const Progress &progress)
{
    // A layer that was reprojected has them wherever (0°, 0°) went.
    const Point moved = isKnown(found.crs) ? Route(wgs84(), found.crs, {}, {}).forward({}) : Point();
    const double rounding = 0.02 * unnoticedShiftIn(found.crs);
    for (const Point &null : {Point(), moved}) {
        const auto isNull = [&](const Point &p) { return std::abs(p.x - null.x) + std::abs(p.y - null.y) < rounding; };
        const auto count = countIf(found.points, isNull);
        if (count == 0)
            continue;
        Box others;
        for (const Point &p : found.points)
            others = isNull(p) ? others : others.joined({p.x, p.y, p.x, p.y});
        if (others.empty())
            refuse("All {} points of {} lie at (0, 0), which stands for an unknown place. Check how the layer or the "
                   "table was made.",
                   count, input.label);
        // The corner of a plot with coordinates of its own is a true place.
        if (!found.crs.isGeographic() && others.grown(others.longerSide()).contains(null)) {
            if (count > 2)
                progress.warn(say("{} records of {} lie at exactly (0, 0). If that stands for an unknown place, "
                                  "remove them.",
                                  count, input.label));
            return;
        }
        progress.warn(say("{} records of {} lie at (0, 0), which stands for an unknown place, and are left out.", count,
                          input.label));
        std::vector<Record> records;
        for (std::size_t k = 0; k < found.records.size(); ++k)
            if (!isNull(found.points[k]))
                records.push_back(found.records[k]);
        found.records = std::move(records);
        eraseIf(found.points, isNull);
    }
}

Footprint footprintOf(const VectorInput &input, const FoundPoints &found)
{
    Footprint footprint = footprintOf(input, found.points);
    footprint.crs = found.crs;
    footprint.isTable = found.fromTable;
    return footprint;
}

} // namespace ppkrige
