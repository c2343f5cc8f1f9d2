#include "raster_style.h"

#include "../compat.h"
#include "../messages.h"
#include "style_file.h"

#include <qgscolorramp.h>
#include <qgscolorramplegendnodesettings.h>
#include <qgscolorrampshader.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>

#include <cmath>

namespace ppkrige {
namespace {

QList<QgsColorRampShader::ColorRampItem> itemsOf(Palette palette, const Stretch &stretch)
{
    const std::vector<QColor> stops = stopsOf(palette);
    // QGIS blends evenly between stops, so a log scale has one at each doubling. They are also its legend.
    const auto doublings = stretch.logarithmic ? std::lround(std::log2(stretch.highest / stretch.lowest)) : 0;
    const std::size_t steps = std::max(stops.size() - 1, static_cast<std::size_t>(doublings));
    QList<QgsColorRampShader::ColorRampItem> items;
    for (std::size_t k = 0; k <= steps; ++k) {
        const double share = static_cast<double>(k) / static_cast<double>(steps);
        const double value = stretch.valueAt(share);
        items.append({value, colourAt(stops, share), tr("{}", value)});
    }
    return items;
}

} // namespace

QByteArray rampStyle(Palette palette, const Stretch &stretch, const QString &unit)
{
    auto *ramp = new QgsColorRampShader(stretch.lowest, stretch.highest, rampOf(palette).release());
    ramp->setColorRampItemList(itemsOf(palette, stretch));
    auto *legend = new QgsColorRampLegendNodeSettings;
    const bool isChance = palette == Palette::Probability || palette == Palette::EitherWay;
    legend->setMinimumLabel(tr("{}", stretch.lowest));
    legend->setMaximumLabel(tr(isChance ? "{}" : stretch.saturates ? "{} or more {}" : "{} {}", stretch.highest, unit));
    legend->setUseContinuousLegend(!stretch.logarithmic);
    ramp->setLegendSettings(legend);
    auto *shader = new QgsRasterShader(stretch.lowest, stretch.highest);
    shader->setRasterShaderFunction(ramp);
    QgsSingleBandPseudoColorRenderer renderer(nullptr, 1);
    renderer.setClassificationMin(stretch.lowest);
    renderer.setClassificationMax(stretch.highest);
    renderer.setShader(shader);

    QDomDocument style = emptyStyle();
    QDomElement pipe = style.documentElement().appendChild(style.createElement("pipe")).toElement();
    renderer.writeXml(style, pipe);
    return style.toByteArray();
}

} // namespace ppkrige
