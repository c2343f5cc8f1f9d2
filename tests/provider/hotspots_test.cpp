#include "files.h"
#include "provider/input/vector/area.h"

#include <qgspallabeling.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

#include <numeric>

namespace ppkrige::test {
namespace {

using ::testing::ElementsAre;

QVariantMap hotSurvey()
{
    return with(plainSurvey(), {{"MODEL", {}}, {"CELL_SIZE", 20}, {"OUTPUT", scratch(".gpkg")}});
}

std::vector<QgsGeometry> shapesIn(const QString &path)
{
    std::vector<QgsGeometry> shapes;
    const QgsVectorLayer layer(path);
    QgsFeature feature;
    for (QgsFeatureIterator features = layer.getFeatures(); features.nextFeature(feature);)
        shapes.push_back(feature.geometry());
    return shapes;
}

double nestsIn(const QgsGeometry &shape)
{
    return static_cast<double>(std::count_if(nests().begin(), nests().end(), [&](const Point &nest) {
        return shape.intersects(QgsGeometry::fromPointXY({origin.x + nest.x, origin.y + nest.y}));
    }));
}

Area areaOf(const Box &box) { return Area::ofSeparate({geometryOf(Window(box))}); }

Raster surfaceOf(const std::function<double(const Point &)> &value)
{
    return FunctionField(value).sample(Grid::over(kilometre, 20), {});
}

} // namespace

TEST(Contours, OfNestedRingsHaveTheirAreasAndFollowNoCellEdges)
{
    // A disc of 90 m, and a ring from 270 to 450 m.
    const auto waves = [](const Point &p) {
        return std::cos(std::min(540.0, std::hypot(p.x - 500, p.y - 500)) * pi / 180);
    };
    const Area rings = groundAboveZero(surfaceOf(waves), areaOf(kilometre), {});
    EXPECT_NEAR(rings.size() / (pi * (square(90) + square(450) - square(270))), 1, 0.01);
    EXPECT_NEAR(rings.window().perimeter() / (2 * pi * (90 + 270 + 450)), 1, 0.01);
    EXPECT_EQ(rings.parts().size(), 2U);
}

TEST(Contours, ReachTheEdgeOfTheRegionAndNoFurther)
{
    const Box region{0, 130, 870, 1000};
    const auto within = [&](double value) {
        return [=](const Point &p) { return region.grown(10).contains(p) ? value : noData; };
    };
    EXPECT_NEAR(groundAboveZero(surfaceOf(within(1)), areaOf(region), {}).size(), region.area(), 1e-3);
    EXPECT_TRUE(groundAboveZero(surfaceOf(within(-1)), areaOf(region), {}).parts().empty());
}

TEST(HotspotsAlgorithm, DrawsWhereTheProbabilityIsHighWithAreasAndTotals)
{
    const Outcome outcome = run("hotspots", with(hotSurvey(), {{"OUTPUT_PROBABILITY", scratch(".tif")},
                                                               {"OUTPUT_CORE_AREAS", scratch(".shp")},
                                                               {"OUTPUT_HTML", scratch(".html")}}));
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_THAT(infoOf(outcome.path("OUTPUT_PROBABILITY")), HasSubstr("PREDICTOR=1"));
    EXPECT_NEAR(outcome.number("THRESHOLD"), 2 * totalCount(nests()), 1e-6);
    const Raster chance = readRaster(outcome.path("OUTPUT_PROBABILITY"));
    const auto sure = std::count_if(chance.begin(), chance.end(), [](double value) { return value >= 0.9; });
    EXPECT_NEAR(outcome.number("AREA") / (400 * static_cast<double>(sure)), 1, 0.05);

    const std::vector<QgsGeometry> shapes = shapesIn(outcome.path());
    const std::vector<double> totals = column(outcome.path(), "total");
    ASSERT_GT(shapes.size(), 1U);
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        EXPECT_TRUE(shapes[k].isGeosValid());
        EXPECT_NEAR(column(outcome.path(), "area")[k], shapes[k].area(), 1e-3);
        EXPECT_EQ(totals[k], nestsIn(shapes[k]));
        EXPECT_GT(column(outcome.path(), "intensity")[k], outcome.number("THRESHOLD"));
    }
    EXPECT_TRUE(std::is_sorted(totals.rbegin(), totals.rend()));
    EXPECT_EQ(outcome.number("TOTAL"), std::accumulate(totals.begin(), totals.end(), 0.0));

    const QString cores = outcome.path("OUTPUT_CORE_AREAS");
    ASSERT_THAT(column(cores, "percent"), ElementsAre(95, 50));
    EXPECT_TRUE(shapesIn(cores)[0].buffer(1e-3, 1).contains(shapesIn(cores)[1]));
    EXPECT_NEAR(nestsIn(shapesIn(cores)[0]) / totalCount(nests()), 0.95, 0.04);
    EXPECT_NEAR(nestsIn(shapesIn(cores)[1]) / totalCount(nests()), 0.5, 0.08);
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("not for a whole hotspot at once"));
}

TEST(HotspotsAlgorithm, PolygonsAndTotalsAreTheSameWhateverTheRastersCells)
{
    const QVariantMap half = with(hotSurvey(), {{"WINDOW", layerOf(wktOf(bands(kilometre, 7)))},
                                                {"REGION", layerOf({wktOf(kilometre)})},
                                                {"ZONES", layerOf({wktOf(Box{130, 70, 810, 930})})},
                                                {"PREDICTOR", 1}});
    const Outcome automatic = run("hotspots", with(half, {{"CELL_SIZE", {}}}));
    const Outcome coarse = run("hotspots", with(half, {{"CELL_SIZE", 150}, {"OUTPUT_PROBABILITY", scratch(".tif")}}));
    EXPECT_GT(automatic.number("AREA"), 0);
    EXPECT_EQ(coarse.number("AREA"), automatic.number("AREA"));
    EXPECT_EQ(coarse.number("TOTAL"), automatic.number("TOTAL"));
    EXPECT_EQ(readRaster(coarse.path("OUTPUT_PROBABILITY")).grid().cell, 150);
    EXPECT_THAT(coarse.path("VERDICT").toStdString(),
                ::testing::ContainsRegex("were seen.* % of this ground that was not"));
    const auto totalAt = [&](const QVariant &cell) {
        return run("zonetotals", with(half, {{"CELL_SIZE", cell}, {"OUTPUT", scratch(".gpkg")}})).number("TOTAL");
    };
    EXPECT_EQ(totalAt(150), totalAt({}));
}

TEST(HotspotsAlgorithm, LeavesOutSpecksAndNoRowContradictsItself)
{
    // Many tight pairs and triples, between which the contour pinches off slivers.
    const PointPattern tight = simulated(Window(kilometre), {Process::Thomas, 9e-4, 6, 5, 0}, 3).points;
    const Outcome located = run("hotspots", with(hotSurvey(), {{"INPUT", layerOf(wktOf(tight))}}));
    const std::vector<double> seen = column(located.path(), "observed");
    EXPECT_THAT(located.log, HasSubstr("specks are left out"));
    EXPECT_THAT(seen, ::testing::AllOf(::testing::SizeIs(::testing::Gt(20)), ::testing::Each(::testing::Ge(2))));
    EXPECT_EQ(std::accumulate(seen.begin(), seen.end(), 0.0), located.number("TOTAL"));

    PointPattern rounded = nests();
    for (Point &nest : rounded)
        nest = {50 * std::floor(nest.x / 50) + 25, 50 * std::floor(nest.y / 50) + 25};
    const QVariantMap atlas =
        with(hotSurvey(), {{"INPUT", layerOf(wktOf(rounded))}, {"ZONES", layerOf(wktOf(chequerboard(kilometre, 3)))}});
    for (const char *id : {"hotspots", "zonetotals"}) {
        const Outcome outcome = run(id, with(atlas, {{"OUTPUT", scratch(".gpkg")}}));
        const std::vector<double> totals = column(outcome.path(), "total");
        ASSERT_FALSE(totals.empty());
        EXPECT_THAT(column(outcome.path(), "observed"), ::testing::Pointwise(::testing::Le(), totals));
        EXPECT_NEAR(std::accumulate(totals.begin(), totals.end(), 0.0) / outcome.number("TOTAL"), 1, 0.002) << id;
        EXPECT_THAT(outcome.log, HasSubstr("squares of rounded positions that lie wholly inside"));
    }
}

TEST(HotspotsAlgorithm, CoreAreasHoldTheirShareOfTheMap)
{
    const Outcome outcome =
        run("hotspots",
            with(hotSurvey(),
                 {{"CELL_SIZE", {}}, {"OUTPUT_INTENSITY", scratch(".tif")}, {"OUTPUT_CORE_AREAS", scratch(".gpkg")}}));
    const Raster map = readRaster(outcome.path("OUTPUT_INTENSITY"));
    const std::vector<QgsGeometry> cores = shapesIn(outcome.path("OUTPUT_CORE_AREAS"));
    ASSERT_EQ(cores.size(), 2U);
    for (std::size_t k = 0; k < cores.size(); ++k) {
        const double held = dot(map, coverage(windowOf(cores[k]), map.grid())) / 1e6;
        EXPECT_NEAR(held, column(outcome.path("OUTPUT_CORE_AREAS"), "total")[k], 0.01);
        EXPECT_NEAR(held / totalCount(nests()), k == 0 ? 0.95 : 0.5, 0.01);
    }
}

TEST(HotspotsAlgorithm, KeepsToARiverButFillsTheGapsBetweenTracks)
{
    const auto logOn = [](const QStringList &searched, const QVariant &distance) {
        return run("hotspots", with(hotSurvey(), {{"WINDOW", layerOf(searched)}, {"SEARCH_DISTANCE", distance}})).log;
    };
    QStringList reaches;
    QStringList tracks;
    for (int k = 0; k < 10; ++k) {
        const double y = 100 * k;
        const double bend = k % 2 == 0 ? 0 : 970;
        reaches << wktOf(Box{0, y, 1000, y + 30}) << wktOf(Box{bend, y + 30, bend + 30, y + 100});
        tracks << "LINESTRING(" + at(0, y + 15) + "," + at(1000, y + 15) + ")";
    }
    EXPECT_THAT(logOn(reaches, {}), HasSubstr("sought on the surveyed ground"));
    EXPECT_THAT(logOn(tracks, 15), HasSubstr("sought within the convex hull"));
}

TEST(HotspotsAlgorithm, FillsMissingPixelsOfCountsButNotALake)
{
    const Box lake{300, 300, 700, 700};
    const Box missing{100, 100, 150, 150};
    const QString counts = rasterOf(Grid::over(kilometre, 50), [&](const Point &p) {
        return lake.contains(p) || missing.contains(p) ? noData : std::floor(p.x / 100);
    });
    const Raster map = readRaster(run("hotspots", {{"COUNTS", counts},
                                                   {"CELL_SIZE", 50},
                                                   {"OUTPUT", scratch(".gpkg")},
                                                   {"OUTPUT_INTENSITY", scratch(".tif")}})
                                      .path("OUTPUT_INTENSITY"));
    EXPECT_EQ(std::count_if(map.begin(), map.end(), [](double value) { return std::isnan(value); }), 64);
}

TEST(Interpolator, ErrorsAndLimitsAllowForGroups)
{
    // Six groups are too few to fit.
    for (const Index count : {Index(6), length(nests())}) {
        const QStringList places = wktOf(nests()).mid(0, static_cast<int>(count));
        const auto sumOf = [&](const char *output, const QString &size) {
            QStringList sizes;
            std::fill_n(std::back_inserter(sizes), count, size);
            return readRaster(run("estimateintensity", with(hotSurvey(), {{"INPUT", layerOf(places, sizes)},
                                                                          {"COUNT_FIELD", "count"},
                                                                          {"METHOD", 1},
                                                                          {"OUTPUT", scratch(".tif")},
                                                                          {output, scratch(".tif")}}))
                                  .path(output))
                .sum();
        };
        for (const char *output : {"OUTPUT_ERROR", "OUTPUT_UPPER"})
            EXPECT_NEAR(sumOf(output, "7") / sumOf(output, "1"), 7, 0.01) << count << output;
    }
}

TEST(HotspotsAlgorithm, AThresholdThatNothingReachesGivesAnEmptyLayerAndASentence)
{
    const Outcome outcome =
        run("hotspots", with(hotSurvey(), {{"THRESHOLD", 1e4}, {"AREA_UNIT", 1}, {"OUTPUT_HTML", scratch(".html")}}));
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_TRUE(QgsVectorLayer(outcome.path()).isValid());
    EXPECT_TRUE(shapesIn(outcome.path()).empty());
    EXPECT_THAT(outcome.log, HasSubstr("There is no hotspot: no place is at least 90 % likely to exceed 10000 per ha"));
    EXPECT_THAT(run("hotspots", with(hotSurvey(), {{"THRESHOLD", 0}})).error,
                HasSubstr("THRESHOLD must be above zero"));
}

TEST(HotspotsAlgorithm, GivesItsPolygonsInTheCrsOfTheInput)
{
    const Outcome metres = run("hotspots", hotSurvey());
    const Outcome degrees =
        run("hotspots", with(hotSurvey(), {{"INPUT", inDegrees("INPUT")}, {"WINDOW", inDegrees("WINDOW")}}));
    EXPECT_EQ(QgsVectorLayer(degrees.path()).crs().authid(), "EPSG:4326");
    const QgsGeometry one = shapesIn(metres.path()).at(0);
    const QgsGeometry other = shapesIn(converted(degrees.path(), ".gpkg", {"-t_srs", utm})).at(0);
    EXPECT_LT(one.symDifference(other).area(), 0.1 * one.area());
}

TEST(Desktop, LimitsTakeTheMapsColourScale)
{
    for (const int predictor : {0, 1}) {
        const Outcome outcome = run("estimateintensity",
                                    with(hotSurvey(), {{"PREDICTOR", predictor},
                                                       {"OUTPUT", scratch(".tif")},
                                                       {"OUTPUT_LOWER", scratch(".tif")},
                                                       {"OUTPUT_UPPER", scratch(".tif")}}),
                                    {infinity, true});
        const Raster map = readRaster(outcome.path());
        EXPECT_LT(readRaster(outcome.path("OUTPUT_LOWER")).sum(), 0.9 * map.sum());
        EXPECT_GT(readRaster(outcome.path("OUTPUT_UPPER")).sum(), 1.1 * map.sum());
        EXPECT_THAT(outcome.styles.value("OUTPUT").toStdString(), ::testing::StartsWith("0 to "));
        EXPECT_EQ(outcome.styles.value("OUTPUT_LOWER"), outcome.styles.value("OUTPUT"));
        EXPECT_EQ(outcome.styles.value("OUTPUT_UPPER"), outcome.styles.value("OUTPUT"));
    }
}

TEST(Desktop, HotspotsLoadStyled)
{
    const Outcome outcome = runAsTask(
        "hotspots",
        with(hotSurvey(), {{"OUTPUT_CORE_AREAS", "TEMPORARY_OUTPUT"}, {"OUTPUT_PROBABILITY", "TEMPORARY_OUTPUT"}}),
        {infinity, true});
    EXPECT_EQ(outcome.styles.value("OUTPUT_PROBABILITY"), "0 to 1");
    EXPECT_EQ(outcome.styles.value("OUTPUT_CORE_AREAS"), "categorizedSymbol of percent, 1 fills");
    const QgsVectorLayer saved(outcome.path());
    ASSERT_TRUE(saved.labelsEnabled());
    EXPECT_EQ(saved.labeling()->settings().fieldName, "rank");
}

TEST(Desktop, TotalsLoadGraduatedAndTheirReportNamesTheZones)
{
    const QString zones =
        layerOf({wktOf(Box{0, 0, 500, 1000}), "", wktOf(Box{500, 0, 1200, 400}), wktOf(Box{500, 400, 1200, 1000})},
                {"West <1>", "Lost", "South", "North"});
    for (const QString &destination : {QString("TEMPORARY_OUTPUT"), scratch(".gpkg")}) {
        const Outcome outcome =
            run("zonetotals",
                with(hotSurvey(),
                     {{"PREDICTOR", 1}, {"ZONES", zones}, {"OUTPUT", destination}, {"OUTPUT_HTML", scratch(".html")}}),
                {infinity, true});
        EXPECT_THAT(outcome.log, HasSubstr("log-Gaussian"));
        EXPECT_EQ(outcome.styles.value("OUTPUT").toStdString(), "graduatedSymbol of density, 3 fills");
        const std::string page = contentOf(outcome.path("OUTPUT_HTML")).toStdString();
        for (const char *part :
             {"<svg", "<td>West &lt;1&gt;</td>", "<td>counted</td>", "<td>no shape</td>", "All together"})
            EXPECT_THAT(page, HasSubstr(part));
    }
}

TEST(CrossValidation, UnderTheLogGaussianPredictorSaysWhichToUseAndKeepsTheLinearScores)
{
    const QVariantMap parameters = with(hotSurvey(), {{"FOLDS", 2}});
    const Outcome linear = run("crossvalidate", parameters);
    const Outcome both =
        run("crossvalidate",
            with(parameters, {{"PREDICTOR", 1}, {"OUTPUT", scratch(".gpkg")}, {"OUTPUT_HTML", scratch(".html")}}));
    EXPECT_THAT(linear.path("VERDICT").toStdString(), ::testing::StartsWith("Kriging"));
    EXPECT_THAT(linear.log, HasSubstr("PREDICTOR=1"));
    EXPECT_THAT(both.path("VERDICT").toStdString(),
                ::testing::StartsWith(both.number("BEST_PREDICTOR") == 1 ? "Use the log-Gaussian" : "Use the linear"));
    EXPECT_EQ(both.number("LINEAR_LOG_SCORE"), linear.number("LOG_SCORE"));
    EXPECT_NE(both.number("LOG_SCORE"), linear.number("LOG_SCORE"));
    EXPECT_EQ(column(both.path(), "linear"), column(linear.path(), "predicted"));
    EXPECT_THAT(contentOf(both.path("OUTPUT_HTML")).toStdString(),
                ::testing::ContainsRegex("Log-Gaussian kriging.*Linear kriging.*Gaussian kernel.*Flat"));
}

} // namespace ppkrige::test
