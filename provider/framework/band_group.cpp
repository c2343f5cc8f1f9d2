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

/// An earlier run to the same file has left its group, whose other layers go.
QgsLayerTreeGroup &groupFor(QgsLayerTreeLayer &node, QgsProject &project)
{
    QgsLayerTreeGroup &parent = *QgsLayerTree::toGroup(node.parent());
    if (parent.customProperty(stackProperty).toBool()) {
        for (const QgsLayerTreeLayer *other : parent.findLayers())
            if (other != &node && other->layer() && other->layer()->source() == node.layer()->source())
                project.removeMapLayer(other->layerId());
        return parent;
    }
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
    QgsLayerTreeGroup &group = groupFor(*node, project);
    QList<QgsMapLayer *> layers;
    for (const BandLayer &band : bands) {
        QgsRasterLayer *layer = layers.isEmpty() ? first : first->clone();
        layers << layer;
        showBand(*layer, static_cast<int>(layers.size()), band);
    }
    project.addMapLayers(layers.mid(1), false);
    for (QgsMapLayer *layer : layers.mid(1))
        group.addLayer(layer)->setExpanded(false);
    if (!bands.front().style.isEmpty()) {
        group.findLayer(first->id())->setExpanded(false);
        group.setExpanded(false);
    }
    group.findLayer(first->id())->setItemVisibilityChecked(true);
    showHeadings(group);
    group.setIsMutuallyExclusive(!bands.front().from.isValid(), 0);
    return layers;
}

} // namespace ppkrige
