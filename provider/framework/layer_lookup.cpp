#include "layer_lookup.h"

#include "../stored_layers.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingparameters.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

namespace ppkrige {

QString referenceIn(const QVariant &value, const QgsProcessingContext &context)
{
    QgsProperty property = QgsProperty::fromValue(value);
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        property = value.value<QgsProcessingFeatureSourceDefinition>().source;
    else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        property = value.value<QgsProcessingOutputLayerDefinition>().sink;
    else if (value.userType() == qMetaTypeId<QgsProperty>())
        property = value.value<QgsProperty>();
    return property.valueAsString(context.expressionContext());
}

const QgsVectorLayer *vectorLayerIn(const QVariant &value, QgsProcessingContext &context)
{
    if (const auto *given = qobject_cast<const QgsVectorLayer *>(value.value<QObject *>()))
        return given;
    return qobject_cast<const QgsVectorLayer *>(QgsProcessingUtils::mapLayerFromString(
        referenceIn(value, context), context, true, QgsProcessingUtils::LayerHint::Vector));
}

void offerSubdataset(const QString &source, QgsProcessingContext &context)
{
    const LayerLocation location = locationOf("gdal", source);
    if (location.path.isEmpty() || location.layer.isEmpty() ||
        QgsProcessingUtils::mapLayerFromString(source, context, false, QgsProcessingUtils::LayerHint::Raster))
        return;
    QgsRasterLayer::LayerOptions options;
    options.loadDefaultStyle = false;
    options.skipCrsValidation = true;
    auto layer = std::make_unique<QgsRasterLayer>(source, location.layer, "gdal", options);
    if (layer->isValid())
        context.temporaryLayerStore()->addMapLayer(layer.release());
}

} // namespace ppkrige
