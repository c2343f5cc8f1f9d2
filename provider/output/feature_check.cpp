#include "feature_writer.h"

#include "../crs/globe.h"
#include "../gdal_support.h"
#include "../messages.h"

#include <ogr_api.h>
#include <qgsogrutils.h>

#include <cmath>

namespace ppkrige {
namespace {

/// GPX has a layer for each kind of feature, whatever was written.
OGRLayerH layerOf(GDALDatasetH file)
{
    for (int k = 0; k + 1 < GDALDatasetGetLayerCount(file); ++k)
        if (OGR_L_GetFeatureCount(GDALDatasetGetLayer(file, k), TRUE) > 0)
            return GDALDatasetGetLayer(file, k);
    return GDALDatasetGetLayer(file, GDALDatasetGetLayerCount(file) - 1);
}

int indexOf(OGRLayerH layer, const QString &name)
{
    // GPX prefixes the fields that are not its own, and a Shapefile keeps ten letters of a name.
    for (const QString &stored : {name, QString("ogr_" + name), name.left(10)})
        if (const int index = OGR_L_FindFieldIndex(layer, stored.toUtf8().constData(), TRUE); index >= 0)
            return index;
    return -1;
}

double valueOf(OGRFeatureH feature, int field)
{
    const bool isBlank = field < 0 || !OGR_F_IsFieldSetAndNotNull(feature, field) ||
                         (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTString &&
                          !*OGR_F_GetFieldAsString(feature, field));
    return isBlank ? noData : OGR_F_GetFieldAsDouble(feature, field);
}

} // namespace

void FeatureDigest::Column::add(double value)
{
    if (std::isnan(value))
        return;
    ++filled;
    sum += value;
    magnitude += std::abs(value);
}

FeatureDigest::FeatureDigest(FeatureLayout layout)
    : m_layout(std::move(layout)), m_columns(m_layout.fields.size() - m_layout.carried)
{
}

void FeatureDigest::addShape(const Box &box)
{
    ++m_shapes;
    m_extent = m_extent.joined(box);
}

void FeatureDigest::add(const QgsFeature &feature)
{
    ++m_count;
    m_curved = m_curved || QgsWkbTypes::isCurvedType(feature.geometry().wkbType());
    if (!feature.geometry().isEmpty() && m_layout.type != compat::WkbType::NoGeometry) {
        const QgsRectangle box = feature.geometry().boundingBox();
        addShape({box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()});
    }
    for (std::size_t k = 0; k < m_columns.size(); ++k) {
        const QVariant value = feature.attribute(m_layout.carried + static_cast<int>(k));
        m_columns[k].add(value.isNull() ? noData : value.toDouble());
    }
}

QString FeatureDigest::faultOf(const QString &path, const Progress &progress) const
{
    const GdalErrors errors;
    const Dataset file = openDataset(path, GDAL_OF_VECTOR);
    OGRLayerH layer = file ? layerOf(file.get()) : nullptr;
    // Some formats have no header, so without features they are an empty file.
    if (!layer)
        return m_count == 0 ? QString() : tr("what is written does not open");
    FeatureDigest read(m_layout);
    OGRSpatialReferenceH reference = OGR_L_GetSpatialRef(layer);
    read.m_layout.crs = crsFromWkt(QgsOgrUtils::OGRSpatialReferenceToWkt(reference));
    std::vector<int> fields;
    for (int k = m_layout.carried; k < m_layout.fields.size(); ++k)
        fields.push_back(indexOf(layer, m_layout.fields.at(k).name()));
    OGR_L_ResetReading(layer);
    while (const gdal::ogr_feature_unique_ptr feature{OGR_L_GetNextFeature(layer)}) {
        progress.check();
        ++read.m_count;
        if (OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get()); shape && !OGR_G_IsEmpty(shape)) {
            OGREnvelope box;
            OGR_G_GetEnvelope(shape, &box);
            read.addShape({box.MinX, box.MinY, box.MaxX, box.MaxY});
        }
        for (std::size_t k = 0; k < fields.size(); ++k)
            read.m_columns[k].add(valueOf(feature.get(), fields[k]));
    }
    return faultBeside(read);
}

QString FeatureDigest::faultBeside(const FeatureDigest &read) const
{
    if (read.m_count != m_count || read.m_shapes < m_shapes)
        return tr("it does not keep every feature");
    for (std::size_t k = 0; k < m_columns.size(); ++k) {
        const Column &column = m_columns[k];
        const double tolerance = 1e-5 * column.magnitude + 1e-12 * static_cast<double>(m_count);
        if (read.m_columns[k].filled != column.filled || std::abs(read.m_columns[k].sum - column.sum) > tolerance)
            return tr(R"(it does not keep the values and the nulls of the field "{}")",
                      m_layout.fields.at(m_layout.carried + static_cast<int>(k)).name());
    }
    if (m_shapes == 0)
        return {};
    const Box &one = m_extent;
    const Box &other = read.m_extent;
    const double shift = std::max({std::abs(one.left - other.left), std::abs(one.bottom - other.bottom),
                                   std::abs(one.right - other.right), std::abs(one.top - other.top)});
    // A format without curves gets their chords.
    if (shift > unnoticedShiftIn(m_layout.crs) + (m_curved ? 1e-3 * (one.width() + one.height()) : 0))
        return tr("it does not keep the features' place");
    if (m_layout.crs.isValid() && !agreeAt(one.centre(), m_layout.crs, read.m_layout.crs))
        return tr("it does not keep the coordinate system");
    return {};
}

} // namespace ppkrige
