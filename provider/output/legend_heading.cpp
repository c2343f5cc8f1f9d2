#include "legend_heading.h"

#include <qgslayertree.h>
#include <qgsmaplayerlegend.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>

namespace ppkrige {

void setHeading(QgsMapLayer &layer, const QString &heading) { layer.setCustomProperty(headingProperty, heading); }

bool hasHeading(const QgsMapLayer &layer) { return layer.customProperty(headingProperty).isValid(); }

void showHeadings(QgsLayerTreeNode &node)
{
    for (QgsLayerTreeNode *child : node.children())
        showHeadings(*child);
    auto *leaf = qobject_cast<QgsLayerTreeLayer *>(&node);
    QgsMapLayer *layer = leaf ? leaf->layer() : nullptr;
    if (!layer || !hasHeading(*layer))
        return;
    const QString heading = layer->customProperty(headingProperty).toString();
    const QString ours = leaf->customProperty(headingProperty).toString();
    if (ours == heading || QgsMapLayerLegendUtils::legendNodeUserLabel(leaf, 0) != ours)
        return;
    leaf->setCustomProperty(headingProperty, heading);
    QgsMapLayerLegendUtils::setLegendNodeUserLabel(leaf, 0, heading);
    Q_EMIT layer->legendChanged();
}

void showHeadingsIn(QgsProject &project, QObject &owner)
{
    QgsLayerTree *tree = project.layerTreeRoot();
    QObject::connect(tree, &QgsLayerTreeNode::addedChildren, &owner, [](QgsLayerTreeNode *group, int first, int last) {
        for (QgsLayerTreeNode *added : group->children().mid(first, last - first + 1))
            showHeadings(*added);
    });
    // The desktop adds a layer first, and loads its style afterwards. That sets the renderer before the heading.
    QObject::connect(&project, &QgsProject::layerWasAdded, &owner, [tree, &owner](QgsMapLayer *layer) {
        if (qobject_cast<QgsRasterLayer *>(layer))
            QObject::connect(
                layer, &QgsMapLayer::rendererChanged, &owner, [tree] { showHeadings(*tree); }, Qt::QueuedConnection);
    });
}

} // namespace ppkrige
