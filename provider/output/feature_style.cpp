#include "styles.h"

#include "../compat.h"
#include "../messages.h"
#include "looks.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsfillsymbol.h>
#include <qgsfillsymbollayer.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgspallabeling.h>
#include <qgsreadwritecontext.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayerlabeling.h>

namespace ppkrige {
namespace {

QgsSymbol *symbolOf(const Look &look)
{
    return new QgsFillSymbol(
        {new QgsSimpleFillSymbolLayer(look.fill, Qt::SolidPattern, look.line,
                                      look.dashed ? Qt::DashLine : Qt::SolidLine, look.width, Qt::RoundJoin)});
}

QgsPalLayerSettings labelsOfRanks()
{
    QgsTextBufferSettings halo;
    halo.setEnabled(true);
    halo.setSize(0.7);
    QgsTextFormat format;
    format.setSize(9);
    format.setBuffer(halo);
    QgsPalLayerSettings labels;
    labels.fieldName = "rank";
    labels.centroidInside = true;
    labels.centroidWhole = true;
    labels.dist = 1.3;
    labels.setFormat(format);
    QgsPropertyCollection &varying = labels.dataDefinedProperties();
    varying.setProperty(QgsPalLayerSettings::Property::Priority, QgsProperty::fromExpression(R"(10 - ln("rank"))"));
    varying.setProperty(QgsPalLayerSettings::Property::Show,
                        QgsProperty::fromExpression(QString(R"("rank" <= %1)").arg(mostRanksShown)));
    return labels;
}

QByteArray styleOf(QgsFeatureRenderer &&renderer, const std::optional<QgsPalLayerSettings> &labels = {},
                   compat::GeometryType shapes = compat::polygonGeometry)
{
    QDomDocument document = emptyStyle(labels ? "Symbology|Labeling" : "Symbology");
    QDomElement root = document.documentElement();
    root.appendChild(renderer.save(document, QgsReadWriteContext()));
    if (labels) {
        root.setAttribute("labelsEnabled", 1);
        root.appendChild(QgsVectorLayerSimpleLabeling(*labels).save(document, QgsReadWriteContext()));
    }
    // QGIS then keeps it from any other shapes that join the file later.
    root.appendChild(document.createElement("layerGeometryType"))
        .appendChild(document.createTextNode(QString::number(static_cast<int>(shapes))));
    return document.toByteArray();
}

/// `symbolIn` is given a colour and the number of its class.
QgsGraduatedSymbolRenderer classesOf(const QString &field, const Legend &legend, const QString &quantity,
                                     const std::function<QgsSymbol *(const QColor &, int)> &symbolIn)
{
    QgsRangeList ranges;
    for (const auto &[top, colour, label] : legend.stops)
        ranges << QgsRendererRange(ranges.isEmpty() ? 0 : ranges.back().upperValue(), top,
                                   symbolIn(colour, static_cast<int>(ranges.size())),
                                   ranges.isEmpty() && !quantity.isEmpty() ? tr("{}: {}", quantity, label) : label);
    return {field, ranges};
}

} // namespace

QByteArray classedStyle(const QString &field, const Legend &legend, const QString &quantity)
{
    const auto filled = [](const QColor &colour, int /*number*/) { return symbolOf({colour, {140, 140, 140}, 0.1}); };
    QgsGraduatedSymbolRenderer renderer = classesOf(field, legend, quantity, filled);
    renderer.setSourceSymbol(filled(Qt::white, 0));
    return styleOf(std::move(renderer));
}

QByteArray lineStyle(const QString &field, const Legend &legend, const QString &quantity)
{
    const auto drawn = [](const QColor &colour, int number) {
        auto *stroke = new QgsSimpleLineSymbolLayer(colour, widthOfLines(number));
        stroke->setPenCapStyle(Qt::RoundCap);
        stroke->setRenderingPass(number);
        return new QgsLineSymbol({stroke});
    };
    QgsGraduatedSymbolRenderer renderer = classesOf(field, legend, quantity, drawn);
    renderer.setSourceSymbol(drawn(Qt::gray, 1));
    renderer.setUsingSymbolLevels(true);
    return styleOf(std::move(renderer), {}, compat::lineGeometry);
}

QByteArray hotspotStyle(const QString &meaning)
{
    QgsSymbol *symbol = symbolOf(hotspotLook());
    // A white edge sets it off from a density map beneath.
    symbol->insertSymbolLayer(0, new QgsSimpleFillSymbolLayer(Qt::white, Qt::NoBrush, Qt::white, Qt::SolidLine,
                                                              2 * hotspotLook().width, Qt::RoundJoin));
    // A single symbol has no label in a legend.
    return styleOf(QgsCategorizedSymbolRenderer("1", {{1, symbol, meaning}}), labelsOfRanks());
}

QByteArray planStyle()
{
    auto *dot = new QgsSimpleMarkerSymbolLayer;
    dot->setSize(2.8);
    dot->setColor(plannedLook().fill);
    dot->setStrokeColor(plannedLook().line);
    dot->setStrokeWidth(plannedLook().width);
    return styleOf(QgsSingleSymbolRenderer(new QgsMarkerSymbol({dot})), labelsOfRanks(), compat::pointGeometry);
}

QByteArray coreAreaStyle(const QString &things)
{
    QgsCategoryList shares;
    for (const int percent : {50, 95})
        shares.append({percent, symbolOf(coreAreaLook(percent / 100.0)), tr("{} % of the {}", percent, things)});
    return styleOf(QgsCategorizedSymbolRenderer("percent", shares));
}

QByteArray sideStyle(const QString &threshold)
{
    return styleOf(
        QgsCategorizedSymbolRenderer("side", {{"higher", symbolOf(sideLook(true)), tr("Surely above {}", threshold)},
                                              {"lower", symbolOf(sideLook(false)), tr("Surely below {}", threshold)}}));
}

QByteArray changeStyle()
{
    return styleOf(
        QgsCategorizedSymbolRenderer("side", {{"rising", symbolOf(sideLook(true)), tr("Surely rising")},
                                              {"falling", symbolOf(sideLook(false)), tr("Surely falling")}}));
}

QByteArray surpriseStyle()
{
    const auto filled = [](const QColor &colour) { return symbolOf({colour, {70, 70, 70}, 0.2}); };
    return styleOf(QgsCategorizedSymbolRenderer(
        R"(if("observed" > "upper", 'higher', if("observed" < "lower", 'lower', 'within')))",
        {{"higher", filled({178, 24, 43, 235}), tr("More than foretold")},
         {"within", filled({242, 242, 242, 235}), tr("Within the interval")},
         {"lower", filled({33, 102, 172, 235}), tr("Fewer than foretold")}}));
}

} // namespace ppkrige
