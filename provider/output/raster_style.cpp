#include "raster_style.h"

#include "../compat.h"
#include "style_file.h"

#include <qgscolorramp.h>
#include <qgscolorramplegendnodesettings.h>
#include <qgscolorrampshader.h>
#include <qgslayertree.h>
#include <qgsmaplayerlegend.h>
#include <qgsobjectcustomproperties.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>

namespace ppkrige {
namespace {

constexpr const char *headingProperty = "ppkrige/heading";

} // namespace

QByteArray rasterStyle(const Legend &legend)
{
    const double lowest = legend.stops.front().value;
    const double highest = legend.stops.back().value;
    QList<QgsColorRampShader::ColorRampItem> items;
    for (const auto &[value, colour, label] : legend.stops)
        items.append({value, colour, label});
    auto *ramp = new QgsColorRampShader(lowest, highest);
    ramp->setColorRampItemList(items);
    ramp->setSourceColorRamp(ramp->createColorRamp());
    // A continuous legend labels only its ends.
    auto *settings = new QgsColorRampLegendNodeSettings;
    settings->setUseContinuousLegend(false);
    ramp->setLegendSettings(settings);
    auto *shader = new QgsRasterShader(lowest, highest);
    shader->setRasterShaderFunction(ramp);
    QgsSingleBandPseudoColorRenderer renderer(nullptr, 1);
    renderer.setClassificationMin(lowest);
    renderer.setClassificationMax(highest);
    renderer.setShader(shader);

    QDomDocument style = emptyStyle("Symbology|CustomProperties");
    QDomElement root = style.documentElement();
    QDomElement pipe = root.appendChild(style.createElement("pipe")).toElement();
    renderer.writeXml(style, pipe);
    QgsObjectCustomProperties properties;
    properties.setValue(headingProperty, legend.heading);
    properties.writeXml(root, style);
    return style.toByteArray();
}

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
