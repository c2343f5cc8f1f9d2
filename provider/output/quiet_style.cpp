#include "quiet_style.h"

#include "../messages.h"

#include <qgsfillsymbol.h>
#include <qgsfillsymbollayer.h>
#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>
#include <qgsmaplayerstylemanager.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>

#include <cmath>

namespace ppkrige {
namespace {

/// Whether it is as QGIS made it, but for its colour.
bool isUntouched(const QgsSymbol &symbol, QgsSymbol &&plain)
{
    plain.setColor(symbol.color());
    return symbol.symbolLayerCount() == 1 && symbol.opacity() == 1 && symbol.color().alpha() == 255 &&
           !symbol.hasDataDefinedProperties() &&
           symbol.symbolLayer(0)->properties() == plain.symbolLayer(0)->properties();
}

/// Many dots are smaller and fainter.
QgsSymbol *dotsFor(double count)
{
    auto *dot = new QgsSimpleMarkerSymbolLayer;
    dot->setSize(std::clamp(12 / std::sqrt(count), 0.4, 1.4));
    dot->setColor({20, 20, 20, qRound(std::clamp(3e5 / count, 10.0, 200.0))});
    dot->setStrokeStyle(Qt::NoPen);
    return new QgsMarkerSymbol({dot});
}

/// Null unless the symbol is untouched.
QgsSymbol *quietFormOf(const QgsSymbol &symbol, double count)
{
    const QColor ink(70, 70, 70, count > 20 ? 130 : 255);
    const double width = count > 20 ? 0.15 : 0.3;
    if (isUntouched(symbol, QgsMarkerSymbol()))
        return dotsFor(count);
    if (isUntouched(symbol, QgsLineSymbol()))
        return new QgsLineSymbol({new QgsSimpleLineSymbolLayer(ink, width)});
    if (isUntouched(symbol, QgsFillSymbol()))
        return new QgsFillSymbol({new QgsSimpleFillSymbolLayer(Qt::white, Qt::NoBrush, ink, Qt::SolidLine, width)});
    return nullptr;
}

} // namespace

void quieten(QgsVectorLayer &layer)
{
    const auto *single = dynamic_cast<const QgsSingleSymbolRenderer *>(layer.renderer());
    QgsMapLayerStyleManager &styles = *layer.styleManager();
    // With more styles the user has chosen, if only to go back from ours.
    if (!single || !single->symbol() || styles.styles().size() > 1)
        return;
    std::unique_ptr<QgsSymbol> quiet(
        quietFormOf(*single->symbol(), std::max(1.0, static_cast<double>(layer.featureCount()))));
    const QString name = tr("With a density map");
    if (!quiet || !styles.addStyleFromLayer(name) || !styles.setCurrentStyle(name))
        return;
    layer.setRenderer(new QgsSingleSymbolRenderer(quiet.release()));
    layer.triggerRepaint();
}

} // namespace ppkrige
