#include "layer_style.h"

#include "../compat.h"
#include "../messages.h"

#include <qgscolorramp.h>
#include <qgscolorramplegendnodesettings.h>
#include <qgscolorrampshader.h>
#include <qgsprocessingcontext.h>
#include <qgsrasterlayer.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>

#include <cmath>

namespace ppkrige {
namespace {

class RampStyle : public QgsProcessingLayerPostProcessorInterface {
public:
    RampStyle(Palette palette, const Stretch &stretch)
        : m_palette(palette), m_stops(stopsOf(palette)), m_stretch(stretch)
    {
    }

    void postProcessLayer(QgsMapLayer *layer, QgsProcessingContext & /*context*/,
                          QgsProcessingFeedback * /*feedback*/) override
    {
        auto *raster = qobject_cast<QgsRasterLayer *>(layer);
        if (!raster)
            return;
        QList<QgsColorRampShader::ColorRampItem> items;
        // QGIS blends evenly between stops, so a log scale has one at each doubling. They are also its legend.
        const auto doublings = m_stretch.logarithmic ? std::lround(std::log2(m_stretch.highest / m_stretch.lowest)) : 0;
        const std::size_t steps = std::max(m_stops.size() - 1, static_cast<std::size_t>(doublings));
        for (std::size_t k = 0; k <= steps; ++k) {
            const double share = static_cast<double>(k) / static_cast<double>(steps);
            const double value = m_stretch.valueAt(share);
            items.append({value, colourAt(m_stops, share), tr("{}", value)});
        }
        auto *ramp = new QgsColorRampShader(m_stretch.lowest, m_stretch.highest, rampOf(m_palette).release());
        ramp->setColorRampItemList(items);
        auto *legend = new QgsColorRampLegendNodeSettings;
        legend->setMinimumLabel(tr("{}", m_stretch.lowest));
        legend->setMaximumLabel(tr(m_stretch.saturates ? "{} or more" : "{}", m_stretch.highest));
        legend->setUseContinuousLegend(!m_stretch.logarithmic);
        ramp->setLegendSettings(legend);
        auto *shader = new QgsRasterShader(m_stretch.lowest, m_stretch.highest);
        shader->setRasterShaderFunction(ramp);
        auto *renderer = new QgsSingleBandPseudoColorRenderer(raster->dataProvider(), 1);
        renderer->setClassificationMin(m_stretch.lowest);
        renderer->setClassificationMax(m_stretch.highest);
        renderer->setShader(shader);
        raster->setRenderer(renderer);
        raster->triggerRepaint();
    }

private:
    Palette m_palette;
    std::vector<QColor> m_stops;
    Stretch m_stretch;
};

} // namespace

void styleOnLoading(QgsProcessingContext &context, const QString &path, const QString &unit, Palette palette,
                    const Stretch &stretch)
{
    if (!context.willLoadLayerOnCompletion(path))
        return;
    QgsProcessingContext::LayerDetails &details = context.layerToLoadOnCompletionDetails(path);
    details.name = tr("{} ({})", details.name, unit);
    details.forceName = true;
    details.setPostProcessor(new RampStyle(palette, stretch));
}

} // namespace ppkrige
