#include "quiet_style.h"

#include "../compat.h"
#include "../messages.h"
#include "core/support/ranges.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>
#include <qgsfillsymbol.h>
#include <qgsfillsymbollayer.h>
#include <qgslayertree.h>
#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>
#include <qgsmaplayerstylemanager.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgsproject.h>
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
QgsSymbol *dotsFor(double count, QColor colour)
{
    auto *dot = new QgsSimpleMarkerSymbolLayer;
    dot->setSize(std::clamp(12 / std::sqrt(count), 0.4, 1.4));
    colour.setAlpha(qRound(std::clamp(3e5 / count, 10.0, 200.0)));
    dot->setColor(colour);
    dot->setStrokeStyle(Qt::NoPen);
    return new QgsMarkerSymbol({dot});
}

/// Null unless the symbol is untouched.
QgsSymbol *quietFormOf(const QgsSymbol &symbol, double count, bool keepsHue)
{
    const QColor ink(70, 70, 70, count > 20 ? 130 : 255);
    const double width = count > 20 ? 0.15 : 0.3;
    if (isUntouched(symbol, QgsMarkerSymbol()))
        return dotsFor(count, keepsHue ? symbol.color().darker(130) : QColor(20, 20, 20));
    if (isUntouched(symbol, QgsLineSymbol()))
        return new QgsLineSymbol({new QgsSimpleLineSymbolLayer(ink, width)});
    // A pale fill does no harm, and is likely to be a basemap.
    if (isUntouched(symbol, QgsFillSymbol()) && symbol.color().lightnessF() < 0.85)
        return new QgsFillSymbol({new QgsSimpleFillSymbolLayer(Qt::white, Qt::NoBrush, ink, Qt::SolidLine, width)});
    return nullptr;
}

bool quieten(QgsVectorLayer &layer, bool keepsHue)
{
    const auto *single = dynamic_cast<const QgsSingleSymbolRenderer *>(layer.renderer());
    QgsMapLayerStyleManager &styles = *layer.styleManager();
    // With more styles the user has chosen, if only to go back from ours.
    if (!single || !single->symbol() || styles.styles().size() > 1)
        return false;
    // Not every provider knows.
    const double count = layer.featureCount() > 0 ? static_cast<double>(layer.featureCount()) : 500;
    std::unique_ptr<QgsSymbol> quiet(quietFormOf(*single->symbol(), count, keepsHue));
    const QString name = tr("With a density map");
    if (!quiet || !styles.addStyleFromLayer(name) || !styles.setCurrentStyle(name))
        return false;
    layer.setRenderer(new QgsSingleSymbolRenderer(quiet.release()));
    layer.triggerRepaint();
    return true;
}

bool overlap(const QgsMapLayer &map, const QgsMapLayer &other, const QgsProject &project)
try {
    return QgsCoordinateTransform(map.crs(), other.crs(), &project)
        .transformBoundingBox(map.extent())
        .intersects(other.extent());
} catch (const QgsCsException &) {
    return false;
}

} // namespace

QStringList quietenAround(const QgsMapLayer &map, const QList<QgsVectorLayer *> &inputs, const QgsProject &project)
{
    QList<QgsVectorLayer *> layers = inputs;
    for (QgsMapLayer *shown : project.layerTreeRoot()->checkedLayers())
        if (auto *vector = qobject_cast<QgsVectorLayer *>(shown); vector && vector != &map &&
                                                                  vector->geometryType() == compat::polygonGeometry &&
                                                                  overlap(map, *vector, project))
            layers << vector;
    // Cases must still be told from controls.
    const bool keepsHue =
        countIf(inputs, [](const QgsVectorLayer *input) { return input->geometryType() == compat::pointGeometry; }) > 1;
    QStringList changed;
    for (QgsVectorLayer *layer : layers)
        if (quieten(*layer, keepsHue))
            changed << layer->name();
    return changed;
}

} // namespace ppkrige
