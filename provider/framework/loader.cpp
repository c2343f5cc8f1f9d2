#include "loader.h"

#include "../compat.h"
#include "../messages.h"
#include "../output/legend_heading.h"
#include "../output/quiet_style.h"
#include "../output/styles.h"
#include "layer_lookup.h"

#include <qgslayertree.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>
#include <qgsproject.h>
#include <qgssettings.h>
#include <qgsvectorlayer.h>

#include <utility>

namespace ppkrige {
namespace {

constexpr const char *placed = "ppkrige/placed";

class Dresser : public QgsProcessingLayerPostProcessorInterface {
public:
    Dresser(Appearance appearance, std::shared_ptr<LayerOrder> order, QStringList inputs)
        : m_appearance(std::move(appearance)), m_order(std::move(order)), m_inputs(std::move(inputs))
    {
    }

    void postProcessLayer(QgsMapLayer *layer, QgsProcessingContext &context, QgsProcessingFeedback *feedback) override
    {
        // QGIS takes a layer that it has open on this file for the result, and that still reads the file it replaced.
        if (layer && !layer->isEditable() && (layer->providerType() == "gdal" || layer->providerType() == "ogr")) {
            layer->reload();
            layer->setDataSource(layer->source(), layer->name(), layer->providerType());
        }
        // A format without shapes loads as a table.
        if (!layer || !layer->isSpatial())
            return;
        applyStyle(*layer, m_appearance.style);
        if (!m_appearance.heading.isEmpty())
            setHeading(*layer, m_appearance.heading);
        if (!context.project())
            return;
        showHeadings(*context.project()->layerTreeRoot());
        // A second run to the same file meets the layer where the user has put it since.
        if (!layer->customProperty(placed).toBool())
            place(*layer, context, feedback);
        if (!m_appearance.bands.empty())
            for (const QgsMapLayer *band : spreadIntoGroup(*layer, m_appearance.bands, *context.project()))
                m_order->enter(*band, m_appearance.rank);
    }

private:
    void place(QgsMapLayer &loaded, QgsProcessingContext &context, QgsProcessingFeedback *feedback) const
    {
        loaded.setCustomProperty(placed, true);
        const QList<QgsVectorLayer *> inputs = inputsIn(context);
        if (!m_appearance.style.isEmpty())
            for (const QString &name : quietenAround(loaded, inputs, *context.project()))
                if (feedback)
                    feedback->pushInfo(
                        tr(R"(The layer "{}" has a quieter style now. Its first is under Styles, in its menu.)", name));
        QList<const QgsMapLayer *> points;
        std::copy_if(inputs.begin(), inputs.end(), std::back_inserter(points),
                     [](const QgsVectorLayer *input) { return input->geometryType() == compat::pointGeometry; });
        m_order->place(*treeAround(loaded, context), loaded, m_appearance.rank, points);
    }

    /// A result stays in the group that Processing's options or a model name for it.
    static QgsLayerTreeGroup *treeAround(const QgsMapLayer &layer, QgsProcessingContext &context)
    {
        const QgsProject &project = *context.project();
        QgsLayerTreeLayer *node = project.layerTreeRoot()->findLayer(layer.id());
        const bool keepsGroup =
            compat::namesGroups(context) ||
            !QgsSettings().value("Processing/Configuration/RESULTS_GROUP_NAME").toString().isEmpty();
        return node && keepsGroup ? QgsLayerTree::toGroup(node->parent()) : project.layerTreeRoot();
    }

    /// Those that are in the project.
    QList<QgsVectorLayer *> inputsIn(QgsProcessingContext &context) const
    {
        QList<QgsVectorLayer *> layers;
        for (const QString &input : m_inputs)
            if (auto *layer =
                    qobject_cast<QgsVectorLayer *>(QgsProcessingUtils::mapLayerFromString(input, context, false));
                layer && context.project()->mapLayer(layer->id()))
                layers << layer;
        return layers;
    }

    Appearance m_appearance;
    std::shared_ptr<LayerOrder> m_order;
    QStringList m_inputs;
};

} // namespace

Loader::Loader(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
               QString subject)
    : m_context(context), m_subject(std::move(subject))
{
    for (const QgsProcessingParameterDefinition *parameter : algorithm.parameterDefinitions()) {
        if (parameter->type() != QgsProcessingParameterFeatureSource::typeName())
            continue;
        const QVariant value = parameters.value(parameter->name());
        const auto *layer = qobject_cast<const QgsMapLayer *>(value.value<QObject *>());
        m_inputs << (layer ? layer->id() : referenceIn(value, context));
    }
}

void Loader::dress(const QString &source, const Appearance &appearance, const QString &savedAs) const
{
    if (!m_context.willLoadLayerOnCompletion(source))
        return;
    const QString plain = std::exchange(m_context.layerToLoadOnCompletionDetails(source).name, {});
    // The runs of an iteration share their context.
    QStringList taken;
    for (const QgsProcessingContext::LayerDetails &other : m_context.layersToLoadOnCompletion())
        taken << other.name;
    const QString name = !savedAs.isEmpty()                          ? savedAs
                         : m_subject.isEmpty() || appearance.isNamed ? plain
                                                                     : tr("{} ({})", plain, m_subject);
    QString distinct = name;
    for (int serial = 2; savedAs.isEmpty() && taken.contains(distinct); ++serial)
        distinct = tr("{} {}", name, serial);
    QgsProcessingContext::LayerDetails &named = m_context.layerToLoadOnCompletionDetails(source);
    named.name = distinct;
    named.forceName = true;
    named.setPostProcessor(new Dresser(appearance, m_order, m_inputs));
}

} // namespace ppkrige
