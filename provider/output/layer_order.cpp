#include "layer_order.h"

#include "../compat.h"
#include "core/support/ranges.h"
#include "legend_heading.h"

#include <qgsfillsymbollayer.h>
#include <qgslayertree.h>
#include <qgsrendercontext.h>
#include <qgsrenderer.h>
#include <qgssymbol.h>
#include <qgsvectorlayer.h>

namespace ppkrige {
namespace {

bool isFilled(QgsSymbol *symbol)
{
    const QgsSymbolLayerList parts = symbol->symbolLayers();
    return anyOf(parts, [](const QgsSymbolLayer *part) {
        const auto *plain = dynamic_cast<const QgsSimpleFillSymbolLayer *>(part);
        return plain ? plain->brushStyle() == Qt::SolidPattern && plain->fillColor().alphaF() > 0.5
                     : dynamic_cast<const QgsFillSymbolLayer *>(part) != nullptr;
    });
}

bool hidesWhatIsBelow(const QgsLayerTreeLayer &node)
{
    auto *vector = qobject_cast<QgsVectorLayer *>(node.layer());
    if (!node.isVisible() || !vector)
        return node.isVisible() && node.layer();
    if (vector->geometryType() != compat::polygonGeometry || !vector->renderer())
        return false;
    QgsRenderContext context;
    const QgsSymbolList symbols = vector->renderer()->symbols(context);
    return anyOf(symbols, isFilled);
}

QgsLayerTreeGroup &parentOf(QgsLayerTreeNode &node) { return *QgsLayerTree::toGroup(node.parent()); }

/// The outermost group around the node that can neither take nor give a layer, or else the node itself. One from
/// another project is not saved with this one, and in an exclusive one only one layer shows.
QgsLayerTreeNode *movableWith(QgsLayerTreeNode *node, const QgsLayerTreeGroup &tree)
{
    QgsLayerTreeNode *whole = node;
    for (; node && node->parent() != &tree; node = node->parent())
        if (const QgsLayerTreeGroup &group = parentOf(*node); group.isMutuallyExclusive() ||
                                                              group.customProperty("embedded").toBool() ||
                                                              group.customProperty(stackProperty).toBool())
            whole = node->parent();
    return whole;
}

/// Null is the bottom of the tree. A group that starts with `below` is stepped over whole.
void moveAbove(QgsLayerTreeGroup &tree, QgsLayerTreeLayer &node, QgsLayerTreeNode *below)
{
    below = movableWith(below, tree);
    while (below && below->parent() != &tree && below->parent()->children().front() == below)
        below = below->parent();
    QgsLayerTreeGroup &group = below ? parentOf(*below) : tree;
    // The copy comes first, since a project drops a layer whose last node is removed.
    group.insertChildNode(static_cast<int>(group.children().indexOf(below)), node.clone());
    parentOf(node).removeChildNode(&node);
}

/// Under "Control rendering order" the tree has no say, and a new layer is drawn last.
void followInCustomOrder(QgsLayerTreeGroup &tree, QgsMapLayer *layer, QgsMapLayer *cover)
{
    auto *root = qobject_cast<QgsLayerTree *>(&tree);
    if (!root || !root->hasCustomLayerOrder())
        return;
    QList<QgsMapLayer *> order = root->customLayerOrder();
    order.removeAll(layer);
    order.insert(order.contains(cover) ? order.indexOf(cover) : order.size(), layer);
    root->setCustomLayerOrder(order);
}

bool coverAlike(const QgsMapLayer &one, const QgsMapLayer &other)
{
    const double shared = one.extent().intersect(other.extent()).area();
    return one.crs() == other.crs() && 2 * shared > std::max(one.extent().area(), other.extent().area());
}

/// Our maps are transparent in places, and one that showed through another would be read as part of it.
void hideMapsBeneath(QgsLayerTreeGroup &tree, const QgsMapLayer &loaded)
{
    const QgsLayerTreeNode *top = nullptr;
    for (QgsLayerTreeLayer *node : tree.findLayers()) {
        const QgsMapLayer *map = node->layer();
        if (!map || !node->isVisible() || !hasHeading(*map) || !coverAlike(*map, loaded))
            continue;
        QgsLayerTreeNode *whole = node->parent()->customProperty(stackProperty).toBool() ? node->parent() : node;
        top = top ? top : whole;
        if (whole != top)
            whole->setItemVisibilityChecked(false);
    }
}

} // namespace

void LayerOrder::enter(const QgsMapLayer &layer, int rank) { m_ranks[layer.id()] = rank; }

void LayerOrder::place(QgsLayerTreeGroup &tree, const QgsMapLayer &layer, int rank,
                       const QList<const QgsMapLayer *> &points)
{
    QgsLayerTreeLayer *own = tree.findLayer(layer.id());
    if (!own)
        return;
    enter(layer, rank);
    QList<QgsLayerTreeLayer *> nodes = tree.findLayers();
    const bool hides = hidesWhatIsBelow(*own);
    const auto cover = std::find_if(nodes.begin(), nodes.end(), [&](const QgsLayerTreeLayer *node) {
        const int theirs = m_ranks.value(node->layerId(), rank);
        return node != own && (hidesWhatIsBelow(*node) ? !(hides && theirs < rank) : !hides && theirs > rank);
    });
    QgsLayerTreeLayer *below = cover == nodes.end() ? nullptr : *cover;
    QgsMapLayer *const moved = own->layer();
    moveAbove(tree, *own, below);
    followInCustomOrder(tree, moved, below ? below->layer() : nullptr);
    for (const QgsMapLayer *found : hides ? points : QList<const QgsMapLayer *>()) {
        nodes = tree.findLayers();
        QgsLayerTreeLayer *theirs = tree.findLayer(found->id());
        own = tree.findLayer(layer.id());
        if (nodes.indexOf(theirs) > nodes.indexOf(own) && theirs->isVisible() && movableWith(theirs, tree) == theirs)
            moveAbove(tree, *theirs, own);
    }
    if (hasHeading(layer))
        hideMapsBeneath(tree, layer);
}

} // namespace ppkrige
