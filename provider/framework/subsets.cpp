#include "subsets.h"

#include "../input/vector/feature_names.h"
#include "../messages.h"
#include "../presentation.h"
#include "core/support/ranges.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingutils.h>
#include <qgsvectorlayer.h>

namespace ppkrige {
namespace {

/// To iterate, QGIS first copies each feature to a layer of its own. A model's dissolved region also is one feature in
/// a temporary layer, but has no such siblings, and its fields name only one of its parts.
bool isIterated(const QgsVectorLayer &layer, QgsProcessingContext &context)
{
    const QVector<QgsVectorLayer *> temporary = context.temporaryLayerStore()->layers<QgsVectorLayer *>();
    const auto isSibling = [&](const QgsVectorLayer *other) {
        return other != &layer && other->providerType() == "memory" && other->featureCount() == 1 &&
               other->fields() == layer.fields() && other->wkbType() == layer.wkbType();
    };
    return layer.providerType() == "memory" && context.temporaryLayerStore()->mapLayer(layer.id()) &&
           anyOf(temporary, isSibling);
}

} // namespace

QStringList subsetsInWords(const VectorInput &input, const QgsVectorLayer &layer)
{
    QStringList sentences;
    if (!layer.subsetString().isEmpty())
        sentences << tr(R"(The layer "{}" was filtered by {}.)", input.name, layer.subsetString().simplified());
    if (const long long used = input.source->featureCount(); used < 0 && layer.featureCount() >= 0)
        sentences << tr(R"(The features of "{}" were filtered for this run.)", input.name);
    else if (used < layer.featureCount())
        sentences << tr(R"(A selection was used: {} of the {} features of "{}".)", used, layer.featureCount(),
                        input.name);
    return sentences;
}

QString nameOfLoneFeature(const VectorInput &input, const QgsVectorLayer &layer, QgsProcessingContext &context)
{
    if (input.source->featureCount() != 1 || (layer.featureCount() <= 1 && !isIterated(layer, context)))
        return {};
    QgsFeature lone;
    forEachFeature(input, QgsFeatureRequest(), {}, [&](const QgsFeature &feature) {
        lone = feature;
        return false;
    });
    constexpr int longest = 60;
    return asPlainLabel(namesOfFeatures({lone}).value(0, lone.attributes().value(0).toString())).left(longest);
}

} // namespace ppkrige
