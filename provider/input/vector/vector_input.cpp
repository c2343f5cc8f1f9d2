#include "vector_input.h"

#include "../../compat.h"
#include "../../gdal_support.h"
#include "../../messages.h"
#include "../layer_name.h"
#include "area.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <qgsfeatureiterator.h>
#include <qgsprocessingutils.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <cmath>

namespace ppkrige {
namespace {

constexpr std::size_t footprintSize = 500;

void warnOfOtherLayers(const VectorInput &input, const Progress &progress)
{
    const LayerLocation &location = input.location;
    if (location.provider != "ogr" || location.path.isEmpty() || !location.layer.isEmpty() || location.number >= 0)
        return;
    const std::vector<StoredLayer> layers = layersIn(location.gdalPath);
    QStringList others;
    for (std::size_t k = 1; k < layers.size(); ++k)
        if (layers[k].hasGeometry && !layers[k].empty)
            others << layers[k].name;
    if (!others.isEmpty())
        progress.warn(say(R"(Only the layer "{}" of {} is read, and its file also holds {}. Choose the one that is )"
                          R"(meant, as in {}|layername={}, or join them with "Merge vector layers".)",
                          layers.front().name, input.label, listed(others), location.path, others.front()));
}

/// A delimited text layer leaves out the rows whose coordinates it cannot read, and tells only QGIS's own log.
void warnOfDroppedRows(const VectorInput &input, const Progress &progress)
{
    if (input.location.provider != "delimitedtext" || !input.hasGeometry())
        return;
    static const QRegularExpression geometry(
        "(?<=[?&])(?:[xyzm]Field|wktField|crs|geomType|spatialIndex|watchFile)=[^&]*&?");
    const std::unique_ptr<QgsDataProvider> provider(QgsProviderRegistry::instance()->createProvider(
        "delimitedtext", QString(input.location.uri).remove(geometry) + "&geomType=none"));
    const auto *rows = qobject_cast<const QgsVectorDataProvider *>(provider.get());
    if (!rows || !rows->isValid() || rows->featureCount() <= input.rowsTaken)
        return;
    progress.warn(
        say("QGIS could not read the coordinates in {} of the {} rows of {} as numbers, and left those out. Correct "
            "them, or give the file itself as INPUT, which takes decimal commas and degrees with minutes.",
            rows->featureCount() - input.rowsTaken, rows->featureCount(), input.label));
}

} // namespace

bool VectorInput::hasGeometry() const { return source && source->wkbType() != compat::WkbType::NoGeometry; }

bool VectorInput::holdsPolygons() const
{
    if (!hasGeometry())
        return false;
    if (const auto type = QgsWkbTypes::geometryType(source->wkbType()); type != compat::unknownGeometry)
        return type == compat::polygonGeometry;
    QgsGeometry first;
    forEachFeature(*this, QgsFeatureRequest().setNoAttributes(), {}, [&](const QgsFeature &feature) {
        first = feature.geometry();
        return first.isEmpty();
    });
    return !polygonsOf(first).isNull();
}

VectorInput vectorInputOf(std::shared_ptr<QgsProcessingFeatureSource> source, const QgsVectorLayer *layer,
                          const char *parameter)
{
    VectorInput input;
    input.source = std::move(source);
    input.name = layer ? nameOf(*layer) : input.source->sourceName();
    input.label = tr(R"({} ("{}"))", parameter, input.name);
    input.crs = input.source->sourceCrs();
    input.isAsStored = false;
    if (!layer || !layer->dataProvider())
        return input;
    const QgsVectorDataProvider &provider = *layer->dataProvider();
    // QGIS counts a layer of geometry collections as not spatial, and gives it no CRS.
    if (!input.crs.isValid() && !layer->isSpatial())
        input.crs = provider.crs();
    input.location = locationOf(layer->providerType(), layer->source());
    input.storage = provider.storageType();
    input.isAsStored =
        layer->subsetString().isEmpty() && !layer->isModified() && layer->fields().size() == provider.fields().size();
    if (provider.hasSpatialIndex() == compat::hasSpatialIndex)
        input.indexedExtent = provider.extent();
    if (layer->providerType() == "delimitedtext")
        input.rowsTaken = provider.featureCount();
    return input;
}

VectorInput vectorInputOf(const QString &path, const char *parameter)
{
    VectorInput input;
    input.name = QFileInfo(path).completeBaseName();
    input.label = tr(R"({} ("{}"))", parameter, input.name);
    input.location = locationOf("ogr", path);
    return input;
}

void forEachFeature(const VectorInput &input, const QgsFeatureRequest &request, const Progress &progress,
                    const std::function<bool(const QgsFeature &)> &visit)
{
    const auto total = static_cast<double>(std::max<long long>(1, input.source->featureCount()));
    // A read that fails ends the features as the last one would, and only GDAL tells the two apart.
    const GdalErrors errors;
    // Invalid polygons are repaired, so the user's setting for them does not apply.
    QgsFeatureIterator features = input.source->getFeatures(
        input.only ? QgsFeatureRequest(request).setFilterFids(*input.only) : request, compat::skipValidityChecks);
    QgsFeature feature;
    long long done = 0;
    for (; features.nextFeature(feature) && !errors.any() && visit(feature); ++done) {
        progress.check();
        if (done % 1024 == 0)
            progress.report(static_cast<double>(done) / total);
    }
    if (errors.any() || !features.isValid())
        refuse("{} cannot be read beyond its first {} features, so it is damaged, cut short or out of reach. Restore "
               "it from a copy, or export it again. {}",
               input.label, done, errors.first());
}

void warnOfUnreadData(const VectorInput &input, const Progress &progress)
{
    warnOfOtherLayers(input, progress);
    warnOfDroppedRows(input, progress);
}

int fieldIndex(const VectorInput &input, const QString &name)
{
    const int index = input.source->fields().lookupField(name);
    if (index < 0)
        refuse(R"(There is no field "{}" in {}. Its fields are: {}.)", name, input.label,
               input.source->fields().names().join(", "));
    return index;
}

bool isUsable(const QgsGeometry &geometry)
{
    for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex)
        if (!(std::abs((*vertex).x()) + std::abs((*vertex).y()) < 1e15))
            return false;
    return !geometry.isEmpty();
}

PolygonFeatures readPolygons(const VectorInput &input, bool keepFeatures, const Progress &progress)
{
    warnOfUnreadData(input, progress);
    if (!input.hasGeometry())
        refuse("There is no geometry in {}: it is a table, and must be a layer of polygons.", input.label);
    QgsFeatureRequest request;
    if (!keepFeatures)
        request.setNoAttributes();
    PolygonFeatures read;
    Index lacking = 0;
    Index others = 0;
    forEachFeature(input, request, progress, [&](const QgsFeature &feature) {
        QgsGeometry shape = feature.geometry();
        const bool usable = isUsable(shape);
        shape = usable ? polygonsOf(shape) : QgsGeometry();
        lacking += shape.isNull() ? 1 : 0;
        others += usable && shape.isNull() ? 1 : 0;
        read.shapes.push_back(shape);
        if (keepFeatures)
            read.features.push_back(feature);
        return true;
    });
    if (others > 0 && lacking == length(read.shapes))
        refuse(
            "There are only lines or points in {}, and it must be polygons. For outlines, use \"Lines to polygons\".",
            input.label);
    if (lacking > 0)
        progress.warn(say("{} features of {} have no usable polygon.", lacking, input.label));
    return read;
}

Footprint footprintOf(const VectorInput &input, const PointPattern &points)
{
    Footprint footprint{input.label, input.crs, {}};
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
