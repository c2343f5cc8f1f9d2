#include "files.h"
#include "provider/compat.h"
#include "provider/output/layer_order.h"

#include <QFileInfo>
#include <qgsapplication.h>
#include <qgsfillsymbol.h>
#include <qgslayertree.h>
#include <qgsmaplayerstylemanager.h>
#include <qgsmarkersymbol.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>

#include <list>

namespace ppkrige::test {
namespace {

QString styleFileOf(const QString &path) { return path.section('.', 0, -2) + ".qml"; }

std::string rendererOf(const QString &raster) { return QgsRasterLayer(raster).renderer()->type().toStdString(); }

Outcome loadedMapTo(const QString &path, const QVariantMap &more = {})
{
    return run("estimateintensity", with(with(plainSurvey(), more), {{"OUTPUT", path}}), {infinity, true});
}

/// Layers named by a letter for their kind: p for points, o for outlines, and any other for filled polygons.
class Stack {
public:
    explicit Stack(const QString &fromTop)
    {
        for (const QString &name : fromTop.split(' '))
            tree.addLayer(&make(name));
    }

    /// QGIS puts a result above the selected layer.
    void load(const QString &name, int rank, int selected)
    {
        QgsVectorLayer &layer = make(name);
        tree.insertLayer(selected, &layer);
        m_order.place(tree, layer, rank, m_points);
    }

    std::string names() const
    {
        QStringList all;
        for (const QgsLayerTreeLayer *node : tree.findLayers())
            all << node->name();
        return all.join(' ').toStdString();
    }

    QgsLayerTree tree;

private:
    QgsVectorLayer &make(const QString &name)
    {
        QgsVectorLayer &layer = m_layers.emplace_back(name == "p" ? "Point" : "Polygon", name, "memory");
        if (name == "p")
            m_points << &layer;
        if (name[0] == 'o')
            layer.setRenderer(new QgsSingleSymbolRenderer(
                std::unique_ptr<QgsFillSymbol>(QgsFillSymbol::createSimple({{"style", "no"}})).release()));
        return layer;
    }

    std::list<QgsVectorLayer> m_layers;
    QList<const QgsMapLayer *> m_points;
    LayerOrder m_order;
};

} // namespace

TEST(LayerOrder, PutsTheMapOverItsErrorAndUnderThePointsHoweverTheyAreLoaded)
{
    for (const char *before : {"p window", "window p"})
        for (const int selected : {0, 1, 2}) {
            QStringList results{"error", "map", "outlines"};
            do {
                Stack stack(before);
                for (const QString &result : results)
                    stack.load(result, result == "map" ? 1 : result == "error" ? 2 : 3, selected);
                EXPECT_THAT(stack.names(),
                            ::testing::AnyOf("p outlines map error window", "outlines p map error window"));
            } while (std::next_permutation(results.begin(), results.end()));
        }
}

TEST(LayerOrder, LeavesOutlinesOnTopAndKeepsOutOfAGroupOfBaseMaps)
{
    Stack stack("o p hidden base");
    const QList<QgsLayerTreeLayer *> nodes = stack.tree.findLayers();
    nodes[2]->setItemVisibilityChecked(false);
    QgsLayerTreeGroup *group = stack.tree.addGroup("base maps");
    group->addChildNode(nodes[3]->clone());
    stack.tree.removeChildNode(nodes[3]);
    stack.load("map", 1, 0);
    EXPECT_EQ(stack.names(), "o p hidden map base");
    EXPECT_EQ(group->children().size(), 1);
}

TEST(LayerOrder, NeitherEntersNorEmptiesAnExclusiveOrEmbeddedGroup)
{
    for (const bool exclusive : {true, false}) {
        Stack stack("o base p");
        QgsLayerTreeGroup *group = stack.tree.addGroup("closed");
        for (QgsLayerTreeLayer *node : stack.tree.findLayers()) {
            group->addChildNode(node->clone());
            stack.tree.removeChildNode(node);
        }
        exclusive ? group->setIsMutuallyExclusive(true, 1) : group->setCustomProperty("embedded", 1);
        stack.load("map", 1, 1);
        EXPECT_EQ(stack.names(), "map o base p");
        EXPECT_EQ(group->children().size(), 3);
    }
}

TEST(LayerOrder, FollowsACustomOrderOfDrawing)
{
    Stack stack("p base");
    stack.tree.setHasCustomLayerOrder(true);
    stack.load("map", 1, 0);
    EXPECT_EQ(stack.tree.layerOrder().at(1)->name(), "map");
}

TEST(LayerOrder, PutsHotspotsOverCoreAreasHoweverTheyAreLoaded)
{
    for (const bool hotspotsFirst : {true, false}) {
        Stack stack("p base");
        for (const bool hotspots : {hotspotsFirst, !hotspotsFirst})
            stack.load(hotspots ? "o1" : "o2", hotspots ? 1 : 2, 0);
        EXPECT_EQ(stack.names(), "p o1 o2 base");
    }
}

TEST(Desktop, QuietensInputsThatNobodyStyledAndShowsOneMapOfTheSameGround)
{
    QgsProject &project = *QgsProject::instance();
    const auto copyOf = [&](const char *input) {
        return project.mapLayer<QgsVectorLayer *>(inMemory(plainSurvey()[input].toString()).toString());
    };
    QgsVectorLayer *points = copyOf("INPUT");
    QgsVectorLayer *window = copyOf("WINDOW");
    const auto symbolOf = [](QgsVectorLayer *layer) {
        return static_cast<QgsSingleSymbolRenderer *>(layer->renderer())->symbol();
    };
    const auto sizeOfDots = [&] { return static_cast<QgsMarkerSymbol *>(symbolOf(points))->size(); };
    symbolOf(window)->setOpacity(0.3);
    QgsVectorLayer *boundary = copyOf("WINDOW");
    symbolOf(boundary)->setColor(Qt::red);
    const QVariantMap layers{{"INPUT", points->id()}, {"WINDOW", window->id()}};
    loadedMapTo("TEMPORARY_OUTPUT", layers);
    EXPECT_LT(sizeOfDots(), 1);
    EXPECT_EQ(window->styleManager()->styles().size(), 1);
    EXPECT_EQ(symbolOf(boundary)->symbolLayer(0)->properties()["style"], "no");
    ASSERT_TRUE(points->styleManager()->setCurrentStyle("default"));
    loadedMapTo("TEMPORARY_OUTPUT", layers);
    EXPECT_EQ(sizeOfDots(), 2);

    QgsLayerTree tree;
    std::list<QgsRasterLayer> maps;
    const QVariantMap elsewhere{{"EXTENT", "500000,500200,5300000,5300200"}};
    for (const QVariantMap &more : {QVariantMap(), elsewhere, QVariantMap()}) {
        tree.insertLayer(0, &maps.emplace_back(loadedMapTo(scratch(".tif"), more).path()));
        LayerOrder().place(tree, maps.back(), 1, {});
    }
    EXPECT_THAT(tree.checkedLayers(), ::testing::ElementsAre(&maps.back(), &*std::next(maps.begin())));
}

TEST(Desktop, ARunToAFileThatIsOpenShowsTheNewResult)
{
    const QString map = scratch(".tif");
    loadedMapTo(map);
    QgsRasterLayer &raster = rasterLayer(map);
    const auto valueShown = [&] { return raster.dataProvider()->sample({origin.x + 510, origin.y + 510}, 1); };
    EXPECT_GT(valueShown(), 0);
    loadedMapTo(map, {{"AREA_UNIT", 1}, {"CELL_SIZE", 20}});
    EXPECT_EQ(raster.width(), 50);
    EXPECT_FLOAT_EQ(valueShown(), readRaster(map)(24, 25));

    const QString totals = scratch(".gpkg");
    const auto addUp = [&](int squares) {
        run("zonetotals",
            with(plainSurvey(), {{"ZONES", layerOf(wktOf(chequerboard(kilometre, squares)))}, {"OUTPUT", totals}}),
            {infinity, true});
    };
    addUp(4);
    auto *zones = QgsProject::instance()->mapLayer<QgsVectorLayer *>(layerFrom(totals, "ogr").toString());
    EXPECT_EQ(zones->allFeatureIds().size(), 8);
    addUp(2);
    EXPECT_EQ(zones->allFeatureIds().size(), 2);
}

TEST(Desktop, NamesEachRunOfAnIterationAfterItsFeature)
{
    QgsProcessingContext context;
    context.setProject(QgsProject::instance());
    QgsFields fields;
    fields.append(QgsField("name", compat::textField));
    QStringList regions;
    for (const char *name : {"North", "South", "South"}) {
        QString id = "memory:";
        const std::unique_ptr<QgsFeatureSink> sink(QgsProcessingUtils::createFeatureSink(
            id, context, fields, compat::WkbType::Polygon, QgsCoordinateReferenceSystem(utm)));
        QgsFeature feature(fields);
        feature.setGeometry(QgsGeometry::fromWkt(wktOf(kilometre)));
        feature.setAttribute(0, name);
        sink->addFeature(feature);
        regions << id;
    }
    QgsProcessingFeedback feedback(false);
    const QString points = layerOf(wktOf(nests()));
    const QVariant loaded =
        QVariant::fromValue(QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject::instance()));
    for (const QString &region : regions)
        QgsApplication::processingRegistry()
            ->algorithmById("ppkrige:predictintensity")
            ->run(with(plainSurvey(), {{"INPUT", points}, {"REGION", region}, {"OUTPUT", loaded}}), context, &feedback);
    std::vector<std::string> names;
    for (const QgsProcessingContext::LayerDetails &details : context.layersToLoadOnCompletion())
        names.push_back(details.name.section(", ", 1).toStdString());
    EXPECT_THAT(names, ::testing::UnorderedElementsAre("North)", "South)", "South) 2"));
}

TEST(SavedOutput, TakesItsFilesNameAndOpensInColourLater)
{
    const QString path = scratch(".2024.tif");
    EXPECT_EQ(loadedMapTo(path).loaded, QStringList{QFileInfo(path).completeBaseName() + ": singlebandpseudocolor"});
    EXPECT_EQ(rendererOf(path), "singlebandpseudocolor");
    EXPECT_THAT(contentOf(styleFileOf(path)).toStdString(), HasSubstr("per km²"));
    loadedMapTo(path, {{"AREA_UNIT", 1}});
    EXPECT_THAT(contentOf(styleFileOf(path)).toStdString(), HasSubstr("per ha"));
    EXPECT_THAT(infoOf(path), HasSubstr("Description = Intensity"));

    for (const char *ending : {".gpkg", ".shp"}) {
        const QString totals = scratch(ending);
        run("zonetotals",
            with(plainSurvey(), {{"ZONES", layerOf(wktOf(chequerboard(kilometre, 4)))}, {"OUTPUT", totals}}));
        EXPECT_EQ(QgsVectorLayer(totals).renderer()->type(), "graduatedSymbol") << ending;
        const QString points = layerOf(wktOf(nests()));
        writeTo(styleFileOf(points), contentOf(styleFileOf(totals)));
        EXPECT_EQ(QgsVectorLayer(points).renderer()->type(), "singleSymbol");
    }
}

TEST(SavedOutput, NeitherReplacesTheUsersStyleNorDressesAnotherLayer)
{
    const QString styled = scratch(".tif");
    const QString span = loadedMapTo(styled).styles["OUTPUT"];
    bool saved = false;
    QgsRasterLayer(styled).saveNamedStyle(styleFileOf(styled), saved);
    const QByteArray theirs = contentOf(styleFileOf(styled));
    EXPECT_EQ(loadedMapTo(styled, {{"AREA_UNIT", 1}}).styles["OUTPUT"], span);
    EXPECT_EQ(contentOf(styleFileOf(styled)), theirs);

    const QString points = layerOf(wktOf(nests()));
    const QString stem = points.section('.', 0, -2);
    loadedMapTo(stem + ".tif");
    run("zonetotals", with(plainSurvey(), {{"ZONES", layerOf({wktOf(kilometre)})}, {"OUTPUT", stem + ".shp"}}));
    EXPECT_EQ(rendererOf(stem + ".tif"), "singlebandpseudocolor");
    EXPECT_EQ(QgsVectorLayer(points).renderer()->type(), "singleSymbol");
    const QByteArray ofTheFirst = contentOf(styleFileOf(points));
    EXPECT_THAT(loadedMapTo(stem + ".img", {{"AREA_UNIT", 1}}).log, HasSubstr("no style file"));
    EXPECT_EQ(contentOf(styleFileOf(points)), ofTheFirst);

    const QString several = scratch(".gpkg");
    loadedMapTo(several + "|layername=first");
    EXPECT_TRUE(QFileInfo::exists(styleFileOf(several)));
    EXPECT_EQ(loadedMapTo(several + "|layername=second").loaded, QStringList{"second: singlebandpseudocolor"});
    EXPECT_FALSE(QFileInfo::exists(styleFileOf(several)));
}

} // namespace ppkrige::test
