#include "styles.h"

#include "../compat.h"
#include "legend_heading.h"

#include <qgscolorramp.h>
#include <qgscolorramplegendnodesettings.h>
#include <qgscolorrampshader.h>
#include <qgsobjectcustomproperties.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>

namespace ppkrige {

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

} // namespace ppkrige
