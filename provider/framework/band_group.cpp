#include "band_group.h"

#include "../compat.h"
#include "../output/layer_order.h"
#include "../output/legend_heading.h"
#include "../output/styles.h"
#include "../presentation.h"

#include <QTimeZone>
#include <qgslayertree.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgssinglebandpseudocolorrenderer.h>

namespace ppkrige {
namespace {

/// QGIS counts ranges that touch as overlapping, and does not save whether one holds its end. So each keeps a second
/// clear of its neighbours, but the first starts on time, since the frames are counted from it.
QgsDateTimeRange rangeOf(const BandLayer &band, bool isFirst)
{
    const auto midnight = [](QDate day) { return QDateTime(day, {0, 0}, QTimeZone::utc()); };
    return {midnight(band.from).addSecs(isFirst ? 0 : 1), midnight(band.until).addSecs(-1)};
}

void showBand(QgsRasterLayer &layer, int number, const BandLayer &band)
{
    layer.setName(asPlainLabel(band.name));
    applyStyle(layer, band.style);
    if (auto *renderer = dynamic_cast<QgsSingleBandPseudoColorRenderer *>(layer.renderer()))
        compat::setBand(*renderer, number);
    auto *time = qobject_cast<QgsRasterLayerTemporalProperties *>(layer.temporalProperties());
    time->setFixedTemporalRange(rangeOf(band, number == 1));
    time->setIsActive(band.from.isValid());
    layer.triggerRepaint();
}

/// An earlier run to the same file has left its layers, whose names no longer fit their bands.
void removeEarlierBands(const QgsMapLayer &stack, QgsProject &project)
{
    for (const QgsMapLayer *other : project.mapLayers()) {
        QgsLayerTreeLayer *node = project.layerTreeRoot()->findLayer(other->id());
        if (other == &stack || other->source() != stack.source() || !node ||
            !node->parent()->customProperty(stackProperty).toBool())
            continue;
        QgsLayerTreeNode *group = node->parent();
        project.removeMapLayer(other->id());
        if (group->children().isEmpty())
            QgsLayerTree::toGroup(group->parent())->removeChildNode(group);
    }
}

/// QGIS may have taken a layer of an earlier run for the result, which then has its group.
QgsLayerTreeGroup &groupFor(QgsLayerTreeLayer &node)
{
    QgsLayerTreeGroup &parent = *QgsLayerTree::toGroup(node.parent());
    if (parent.customProperty(stackProperty).toBool())
        return parent;
    QgsLayerTreeGroup &group = *parent.insertGroup(static_cast<int>(parent.children().indexOf(&node)), node.name());
    group.setCustomProperty(stackProperty, true);
    group.setItemVisibilityChecked(node.itemVisibilityChecked());
    group.addChildNode(node.clone());
    parent.removeChildNode(&node);
    return group;
}

} // namespace

QList<QgsMapLayer *> spreadIntoGroup(QgsMapLayer &stack, const std::vector<BandLayer> &bands, QgsProject &project)
{
    auto *first = qobject_cast<QgsRasterLayer *>(&stack);
    QgsLayerTreeLayer *node = project.layerTreeRoot()->findLayer(stack.id());
    if (!first || !node)
        return {};
    removeEarlierBands(stack, project);
    QgsLayerTreeGroup &group = groupFor(*node);
    QList<QgsMapLayer *> layers;
    for (const BandLayer &band : bands) {
        QgsRasterLayer *layer = layers.isEmpty() ? first : first->clone();
        layers << layer;
        showBand(*layer, static_cast<int>(layers.size()), band);
    }
    project.addMapLayers(layers.mid(1), false);
    for (QgsMapLayer *layer : layers.mid(1))
        group.addLayer(layer)->setExpanded(false);
    const bool shareALegend = bands.front().style.isEmpty();
    group.findLayer(first->id())->setExpanded(shareALegend);
    group.setExpanded(shareALegend);
    group.findLayer(first->id())->setItemVisibilityChecked(true);
    showHeadings(group);
    group.setIsMutuallyExclusive(!bands.front().from.isValid(), 0);
    return layers;
}

} // namespace ppkrige
