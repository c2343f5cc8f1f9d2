#include "files.h"
#include "provider/output/legend.h"

#include <QCoreApplication>
#include <qgslayertree.h>
#include <qgslayertreemodel.h>
#include <qgslayertreemodellegendnode.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>

namespace ppkrige::test {
namespace {

AreaUnit perSquareKilometre() { return {"km²", 1e6}; }

std::string labelsOf(const Legend &legend)
{
    QStringList labels;
    for (const Legend::Stop &stop : legend.stops)
        labels << stop.label;
    return labels.join('|').toStdString();
}

/// Over white paper, from 0 to 255.
double greyOf(const QColor &colour)
{
    return 255 - colour.alphaF() * (255 - 0.299 * colour.red() - 0.587 * colour.green() - 0.114 * colour.blue());
}

Raster logNormalMap(double level, double deviation, Random &random)
{
    Raster map(Grid::over(kilometre, 20));
    std::generate(map.begin(), map.end(), [&] { return level * std::exp(deviation * random.normal()); });
    return map;
}

/// What a layout's legend would list under a saved raster.
std::string legendOnOpening(const QString &path)
{
    // In the desktop's order.
    QgsRasterLayer &layer = *new QgsRasterLayer(path, "map", "gdal", QgsRasterLayer::LayerOptions(false));
    QgsProject::instance()->addMapLayer(&layer);
    bool loaded = false;
    layer.loadDefaultStyle(loaded);
    QCoreApplication::processEvents();
    QgsLayerTree &tree = *QgsProject::instance()->layerTreeRoot();
    QgsLayerTreeModel model(&tree);
    QStringList lines;
    for (const QgsLayerTreeModelLegendNode *node : model.layerLegendNodes(tree.findLayer(&layer)))
        lines << node->data(Qt::DisplayRole).toString();
    return lines.join('|').toStdString();
}

} // namespace

TEST(Legend, OfAnyDensityFadesOutDarkensSteadilyAndShowsTheLandscapeInRoundNumbers)
{
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const Raster map = logNormalMap(std::pow(10, -11 + 11 * random.uniform()), 2 * random.uniform(), random);
        const Legend legend = densityLegend(map, perSquareKilometre(), {});
        EXPECT_THAT(labelsOf(legend), ::testing::Not(::testing::ContainsRegex("0\\.0|[1-9][.]?[0-9][1-9]|e[-+]")));
        EXPECT_EQ(legend.colourAt(0).alpha(), 0);
        for (std::size_t k = 1; k < legend.stops.size(); ++k) {
            EXPECT_GT(legend.stops[k].value, legend.stops[k - 1].value);
            EXPECT_LT(greyOf(legend.stops[k].colour), greyOf(legend.stops[k - 1].colour) - 20);
        }
        double visible = 0;
        for (const double density : map)
            visible += legend.colourAt(1e6 * density).alpha() > 120 ? density : 0;
        EXPECT_GT(visible / map.sum(), 0.7) << labelsOf(legend);
    }
}

TEST(Legend, OfANearlyFlatMapIsPaleAndEven)
{
    Random random(2);
    for (const double level : {1e-8, 2.4e-6, 3.9e-5, 8e-3}) {
        const Raster map = logNormalMap(level, 0.02, random);
        const Legend legend = densityLegend(map, perSquareKilometre(), {});
        const auto [least, most] = std::minmax_element(map.begin(), map.end());
        EXPECT_GT(greyOf(legend.colourAt(1e6 * *most)), 190);
        EXPECT_LT(greyOf(legend.colourAt(1e6 * *least)) - greyOf(legend.colourAt(1e6 * *most)), 10);
    }
}

TEST(Legend, TakesAHandyUnitAndAThresholdChangesNoColour)
{
    const Raster map(Grid::over(kilometre, 500), 1e-6);
    EXPECT_EQ(labelsOf(densityLegend(map, perSquareKilometre(), {"", 0.05})),
              "0|0.5 per 100 km²|1 per 100 km²|2 per 100 km²|3 per 100 km²|5 per 100 km² or more");
    const Legend plain = densityLegend(map, perSquareKilometre(), {"", 70000});
    const Legend marked = densityLegend(map, perSquareKilometre(), {"", 70000}, 0.0144);
    EXPECT_EQ(labelsOf(marked),
              "0|70 per ha|144 per ha (threshold)|150 per ha|300 per ha|500 per ha|700 per ha or more");
    for (const double value : {8000, 14400, 14800})
        EXPECT_NEAR(greyOf(marked.colourAt(value)), greyOf(plain.colourAt(value)), 1.5);
}

TEST(Legend, OfAnyRatioIncreasesAndNamesItsThreshold)
{
    Random random(3);
    for (int trial = 0; trial < 200; ++trial) {
        const bool isRate = trial % 2 == 0;
        const double neutral = isRate ? std::pow(10, -5 * random.uniform()) : 1;
        const Legend legend = ratioLegend(logNormalMap(neutral, 2 * square(random.uniform()), random),
                                          {"", "", neutral, 1.7 * neutral, isRate ? 1.0 : 0.0}, {});
        for (std::size_t k = 1; k < legend.stops.size(); ++k)
            EXPECT_GT(legend.stops[k].value, legend.stops[k - 1].value) << labelsOf(legend);
        EXPECT_THAT(labelsOf(legend), HasSubstr("(threshold)"));
        EXPECT_EQ(legend.colourAt(neutral).red(), legend.colourAt(neutral).blue());
    }
}

TEST(Legend, OfZonesHasAClassForEveryValue)
{
    for (const std::vector<double> &densities :
         {std::vector<double>{0, 0}, {noData}, {3e-5}, {1e-40, 2e-7, 1.2e-5, 1.21e-5, 3e-5, 4.4e-5, 7.812e-5}}) {
        const Legend legend = classLegend(densities, perSquareKilometre(), {});
        EXPECT_FALSE(legend.stops.back().value < 1e6 * densities.back());
        EXPECT_THAT(labelsOf(legend), ::testing::Not(::testing::ContainsRegex("[1-9][.]?[0-9][1-9]|e[-+]")));
    }
}

TEST(SavedMap, OpensWithTheQuantityOverItsLegendAndSharesAGivenScale)
{
    const auto legendFor = [](const PointPattern &points, const QString &quantity) {
        const Outcome outcome = run("estimateintensity", with(plainSurvey(), {{"INPUT", layerOf(wktOf(points))},
                                                                              {"COLOUR_LIMIT", 2500},
                                                                              {"QUANTITY", quantity},
                                                                              {"OUTPUT", scratch(".tif")}}));
        return outcome.error.empty() ? legendOnOpening(outcome.path()) : outcome.error;
    };
    const std::string scale = "|0|200 per km²|500 per km²|1000 per km²|1500 per km²|2500 per km² or more";
    EXPECT_EQ(legendFor(nests(), "nests"), "nests" + scale);
    EXPECT_EQ(legendFor({nests().begin(), nests().begin() + 60}, "<b>[% 1 %]\n&"), "<b>[ % 1 %] &" + scale);
    EXPECT_THAT(legendFor(nests(), QString(61, 'x')), HasSubstr("QUANTITY has 61 characters"));
}

} // namespace ppkrige::test
