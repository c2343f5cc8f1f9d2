#include "vector_input.h"

#include "../compat.h"
#include "../messages.h"
#include "area.h"

#include <QRegularExpression>
#include <qgsfeatureiterator.h>
#include <qgsprocessingutils.h>

#include <cmath>

namespace ppkrige {
namespace {

constexpr std::size_t footprintSize = 500;

template <class Visit>
void forEachFeature(const VectorInput &input, const QgsFeatureRequest &request, const Progress &progress, Visit visit)
{
    if (input.source->wkbType() == compat::WkbType::NoGeometry)
        refuse("There is no geometry in {}: it is a table. If its columns hold coordinates, make a layer of it with "
               "\"Create points layer from table\" first.",
               input.label);
    const auto total = static_cast<double>(std::max<long long>(1, input.source->featureCount()));
    // Invalid polygons are repaired, so the user's setting for them does not apply.
    QgsFeatureIterator features = input.source->getFeatures(request, compat::skipValidityChecks);
    QgsFeature feature;
    for (long long done = 0; features.nextFeature(feature); ++done) {
        progress.check();
        if (done % 1024 == 0)
            progress.report(static_cast<double>(done) / total);
        visit(feature);
    }
}

bool isFinite(const QgsGeometry &geometry)
{
    for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex)
        if (!(std::abs((*vertex).x()) + std::abs((*vertex).y()) < 1e15))
            return false;
    return true;
}

double countFromText(QString value, const QgsFeature &feature, const QString &field)
{
    value = value.trimmed();
    if (QStringList{"NA", "N/A", "NULL", "NAN"}.contains(value.toUpper()))
        return noData;
    static const QRegularExpression eitherWay("^[1-9][0-9]{0,2}[.,][0-9]{3}$");
    if (eitherWay.match(value).hasMatch())
        refuse(R"(The count "{}" of feature {} in the field "{}" could be thousands or a decimal. Write it without a )"
               "separator, or convert the field to numbers.",
               value, feature.id(), field);
    bool isNumber = false;
    const double count = QString(value).replace(',', '.').toDouble(&isNumber);
    if (!isNumber)
        refuse(R"(The count "{}" of feature {} in the field "{}" is not a number. Correct it, or empty it to skip the )"
               "feature.",
               value, feature.id(), field);
    return count;
}

} // namespace

QgsCoordinateReferenceSystem VectorInput::crs() const { return source->sourceCrs(); }

bool VectorInput::holdsPolygons() const
{
    return QgsWkbTypes::geometryType(source->wkbType()) == compat::polygonGeometry;
}

int fieldIndex(const VectorInput &input, const QString &name)
{
    const int index = input.source->fields().lookupField(name);
    if (index < 0)
        refuse(R"(There is no field "{}" in {}. Its fields are: {}.)", name, input.label,
               input.source->fields().names().join(", "));
    return index;
}

double countOf(const QgsFeature &feature, int field)
{
    const QVariant value = feature.attribute(field);
    if (compat::isBlank(value))
        return noData;
    const auto name = [&] { return feature.fields().at(field).name(); };
    bool isNumber = value.userType() != QMetaType::QString;
    double count = isNumber ? value.toDouble(&isNumber) : 0;
    if (!isNumber)
        count = countFromText(value.toString(), feature, name());
    if (count < 0 || count > 1e12)
        refuse(R"(The count {} of feature {} in the field "{}" is {}. Correct it, or empty it if it stands for a )"
               "missing value.",
               count, feature.id(), name(), count < 0 ? say("negative") : say("too large to be true"));
    return count;
}

PointPattern readPoints(const VectorInput &input, const QString &countField, const QgsRectangle &within,
                        const Progress &progress)
{
    const int field = countField.isEmpty() || input.source->wkbType() == compat::WkbType::NoGeometry
                          ? -1
                          : fieldIndex(input, countField);
    QgsFeatureRequest request;
    request.setSubsetOfAttributes(field < 0 ? QgsAttributeList() : QgsAttributeList{field});
    if (!within.isNull())
        request.setFilterRect(within);
    PointPattern points;
    Index withoutPlace = 0;
    Index withoutCount = 0;
    Index notPoints = 0;
    forEachFeature(input, request, progress, [&](const QgsFeature &feature) {
        const double count = field < 0 ? 1 : countOf(feature, field);
        const QgsGeometry geometry = feature.geometry();
        withoutCount += std::isnan(count) ? 1 : 0;
        if (!(count > 0))
            return;
        if (geometry.isEmpty()) {
            ++withoutPlace;
            return;
        }
        const auto add = [&](const QgsAbstractGeometry *part) {
            const auto *point = qgsgeometry_cast<const QgsPoint *>(part);
            if (point && std::abs(point->x()) + std::abs(point->y()) < 1e15)
                points.push_back({{point->x(), point->y()}, count});
            else
                ++(point ? withoutPlace : notPoints);
        };
        if (!geometry.isMultipart())
            return add(geometry.constGet());
        for (auto part = geometry.const_parts_begin(); part != geometry.const_parts_end(); ++part)
            add(*part);
    });
    if (points.empty() && notPoints > 0)
        refuse("There are no points in {}, only lines or polygons. For counts in plots, use \"Krige counts\"; "
               "otherwise take \"Centroids\" first.",
               input.label);
    if (withoutPlace + withoutCount + notPoints > 0)
        progress.warn(say("Skipped in {}: {} with no usable coordinates, {} with no count, and {} that are not points.",
                          input.label, withoutPlace, withoutCount, notPoints));
    return points;
}

PolygonFeatures readPolygons(const VectorInput &input, bool keepFeatures, const Progress &progress)
{
    QgsFeatureRequest request;
    if (!keepFeatures)
        request.setNoAttributes();
    PolygonFeatures read;
    Index lacking = 0;
    Index others = 0;
    forEachFeature(input, request, progress, [&](const QgsFeature &feature) {
        QgsGeometry shape = feature.geometry();
        const bool usable = !shape.isEmpty() && isFinite(shape);
        shape = usable ? polygonsOf(shape) : QgsGeometry();
        lacking += shape.isNull() ? 1 : 0;
        others += usable && shape.isNull() ? 1 : 0;
        read.shapes.push_back(shape);
        if (keepFeatures)
            read.features.push_back(feature);
    });
    if (others > 0 && lacking == length(read.shapes))
        refuse("There are only lines or points in {}, and it must be polygons. For transects, \"Buffer\" them by the "
               "distance searched; for outlines, use \"Lines to polygons\".",
               input.label);
    if (lacking > 0)
        progress.warn(say("{} features of {} have no usable polygon.", lacking, input.label));
    return read;
}

Footprint footprintOf(const VectorInput &input, const PointPattern &points)
{
    Footprint footprint{input.label, input.crs(), {}};
    const Box bounds = boundsOf(points);
    const std::size_t step = points.size() / footprintSize + 1;
    for (std::size_t k = 0; k < points.size(); ++k) {
        const Point &p = points[k];
        const bool outermost = p.x == bounds.left || p.x == bounds.right || p.y == bounds.bottom || p.y == bounds.top;
        if (k % step == 0 || (outermost && footprint.sample.size() < 2 * footprintSize))
            footprint.sample.push_back(p);
    }
    return footprint;
}

Footprint footprintOf(const VectorInput &input, const std::vector<QgsGeometry> &shapes)
{
    PointPattern vertices;
    for (const QgsGeometry &shape : shapes)
        for (auto vertex = shape.vertices_begin(); vertex != shape.vertices_end(); ++vertex)
            vertices.push_back({{(*vertex).x(), (*vertex).y()}});
    return footprintOf(input, vertices);
}

} // namespace ppkrige
