#include "files.h"

#include <gdal.h>

namespace ppkrige::test {
namespace {

using ::testing::Not;

constexpr Box site{0, 0, 6000, 1000};
constexpr const char *firstTile = "500300,500900,5300200,5300800 [EPSG:32632]";

QVariantMap knownMean() { return with(plainSurvey(), {{"INTENSITY", 500}}); }

/// Squares of 100 m, but for one far from the first tile and from the edges, whose outline crosses itself.
QStringList squaresWithABowTie()
{
    QStringList shapes = wktOf(chequerboard(kilometre, 10));
    shapes << wktOf(Box{5900, -137, 6000, -37}) << wktOf(Box{-213, 1100, -113, 1200});
    return shapes << "POLYGON((" +
                         QStringList{at(4000, 400), at(4100, 500), at(4100, 400), at(4000, 500), at(4000, 400)}.join(
                             ',') +
                         "))";
}

/// Returns the tile's warnings.
std::string expectTileOfTheWhole(const char *algorithm, const QVariantMap &survey, const QVariantMap &forTile = {})
{
    const Raster whole = mapped(algorithm, survey);
    const Outcome outcome =
        run(algorithm, with(with(survey, forTile), {{"EXTENT", firstTile}, {"OUTPUT", scratch(".tif")}}));
    EXPECT_EQ(outcome.error, "");
    const Raster tile = readRaster(outcome.path());
    const Raster same = whole.part(whole.grid().blockOf(tile.grid()));
    EXPECT_NEAR(tile.grid().left, same.grid().left, 1e-6);
    EXPECT_NEAR(tile.grid().top, same.grid().top, 1e-6);
    EXPECT_LT(largestDifference(tile, same), 0.5);
    return outcome.warnings;
}

} // namespace

TEST(Tile, MatchesTheSingleMapEvenWithoutPoints)
{
    const QVariantMap survey = with(plainSurvey(), {{"WINDOW", layerOf(wktOf(bands({0, 0, 3000, 1000}, 15)))},
                                                    {"REGION", layerOf({wktOf(site)})},
                                                    {"INTENSITY", 500}});
    const Raster whole = mapped("predictintensity", survey);
    for (const int left : {0, 555, 2200, 5000}) {
        const QString extent = QString("%1,%2,5300000,5300700 [EPSG:32632]").arg(500000 + left).arg(501000 + left);
        const Raster tile = mapped("predictintensity", with(survey, {{"EXTENT", extent}}));
        EXPECT_EQ(tile.size(), 7000);
        EXPECT_LT(largestDifference(tile, whole.part(whole.grid().blockOf(tile.grid()))), 0.5) << left;
    }
}

TEST(Tile, ReadsOnlyThePlotsWithinReach)
{
    const QStringList shapes = squaresWithABowTie();
    QStringList counts;
    for (int k = 0; k < shapes.size(); ++k)
        counts << QString::number(k % 7 + k / 10);
    const QVariantMap survey = with(knownMean(), {{"INPUT", layerOf(shapes, counts)}, {"COUNT_FIELD", "count"}});
    EXPECT_THAT(run("krigecounts", with(survey, {{"OUTPUT", scratch(".tif")}})).warnings, HasSubstr("repaired"));
    EXPECT_THAT(expectTileOfTheWhole("krigecounts", survey), Not(HasSubstr("repaired")));
}

TEST(Tile, ReadsOnlyTheSurveyedGroundWithinReach)
{
    const QStringList shapes = squaresWithABowTie();
    QStringList efforts;
    for (int k = 0; k < shapes.size(); ++k)
        efforts << (k + 1 == shapes.size() ? "" : "1");
    const QVariantMap survey = with(knownMean(), {{"WINDOW", layerOf(shapes, efforts)}, {"EFFORT_FIELD", "count"}});
    EXPECT_THAT(run("predictintensity", with(survey, {{"OUTPUT", scratch(".tif")}})).warnings, HasSubstr("no effort"));
    EXPECT_THAT(expectTileOfTheWhole("predictintensity", survey), Not(HasSubstr("no effort")));

    // The outermost feature then does not place the grid.
    efforts[shapes.size() - 2] = "0";
    expectTileOfTheWhole("predictintensity", with(survey, {{"WINDOW", layerOf(shapes, efforts)}}));
}

TEST(Tile, KeepsItsGridUnderTracksOrAWrongExtentOrAnotherCrs)
{
    // The second track ends short of the first, but its strip reaches further.
    const QString tracks = layerOf({"LINESTRING(" + at(-3000, 500) + "," + at(1000, 500) + ")",
                                    "LINESTRING(" + at(-2987, 300) + "," + at(-2987, 400) + ")",
                                    "LINESTRING(" + at(500, -900) + "," + at(500, 1203) + ")"});
    expectTileOfTheWhole("predictintensity", with(knownMean(), {{"WINDOW", tracks}, {"SEARCH_DISTANCE", 54}}));

    for (const char *change : {"min_x = min_x - 55", "min_x = min_x + 500", "max_y = max_y - 333"}) {
        const QString window = layerOf(squaresWithABowTie());
        GDALDatasetH file = GDALOpenEx(window.toUtf8().constData(), GDAL_OF_UPDATE, nullptr, nullptr, nullptr);
        GDALDatasetExecuteSQL(file, (std::string("UPDATE gpkg_contents SET ") + change).c_str(), nullptr, nullptr);
        GDALClose(file);
        expectTileOfTheWhole("predictintensity", with(knownMean(), {{"WINDOW", window}}));
    }
    const QString inNextZone = converted(layerOf(squaresWithABowTie()), ".gpkg", {"-t_srs", "EPSG:32633"});
    expectTileOfTheWhole("predictintensity", with(knownMean(), {{"WINDOW", inNextZone}}));
}

TEST(Tile, IsPerUnitOfEffortIfAFarPlotMakesTheMapSo)
{
    const QStringList shapes = squaresWithABowTie();
    QStringList values;
    for (int k = 0; k < shapes.size(); ++k)
        values << (k + 1 == shapes.size() ? "2" : "1");
    const Outcome tile = run("krigecounts", with(knownMean(), {{"INPUT", layerOf(shapes, values)},
                                                               {"COUNT_FIELD", "count"},
                                                               {"EFFORT_FIELD", "count"},
                                                               {"EXTENT", firstTile},
                                                               {"OUTPUT", scratch(".tif")}}));
    EXPECT_THAT(infoOf(tile.path()), HasSubstr("unit of effort"));
}

TEST(Tile, RefusesAnEffortThatMissesTheWholeSurvey)
{
    const QString elsewhere = rasterOf(Grid::over({15000, 0, 16000, 1000}, 50), [](const Point &) { return 1; });
    const QVariantMap tile{{"EFFORT", elsewhere}, {"EXTENT", firstTile}, {"OUTPUT", scratch(".tif")}};
    EXPECT_THAT(run("predictintensity", with(knownMean(), tile)).error, HasSubstr("all over the survey"));
}

TEST(Tile, MatchesUnderAPatchyEffortInDegrees)
{
    const QString patchy = rasterOf(Grid::over({-3000, -3000, 9000, 4000}, 200), [](const Point &p) {
        return site.contains(p) ? std::fmod(std::floor(p.x / 200) + 3 * std::floor(p.y / 200), 4) : 0;
    });
    expectTileOfTheWhole("predictintensity", with(knownMean(), {{"WINDOW", QVariant()},
                                                                {"EFFORT", warped(patchy, {"-t_srs", "EPSG:4326"})}}));
}

TEST(Tile, FarFromEveryPlotIsAPartOfTheWholeUnderAnEffort)
{
    const QString effort =
        rasterOf(Grid::over({-1000, -1000, 9000, 2000}, 50), [](const Point &p) { return p.x < 6000 ? 0 : 2; });
    QStringList shapes = wktOf(chequerboard({7000, 0, 8000, 1000}, 10));
    QStringList counts;
    for (int k = 0; k < shapes.size(); ++k)
        counts << QString::number(k % 7 + k / 2);
    for (const bool withUnsearchedPlot : {false, true}) {
        if (withUnsearchedPlot) {
            shapes << wktOf(Box{400, 400, 500, 500});
            counts << "0";
        }
        for (const int predictor : {0, 1}) {
            QVariantMap survey{{"INPUT", layerOf(shapes, counts)},
                               {"COUNT_FIELD", "count"},
                               {"EFFORT", effort},
                               {"REGION", layerOf({wktOf(Box{0, 0, 8000, 1000})})},
                               {"PREDICTOR", predictor},
                               {"CELL_SIZE", 20}};
            const QString model = scratch(".json");
            ASSERT_EQ(run("krigecounts", with(survey, {{"OUTPUT", scratch(".tif")}, {"OUTPUT_MODEL", model}})).error,
                      "");
            expectTileOfTheWhole("krigecounts", with(survey, {{"MODEL", model}, {"INTENSITY", 500}}));
        }
    }
}

TEST(Tile, ReadsOnlyTheEffortWithinReach)
{
    const auto effortWith = [](double farAway) {
        return rasterOf(Grid::over({-1000, -1000, 7000, 2000}, 7), [=](const Point &p) {
            if (std::hypot(p.x - 4000, p.y - 500) < 20)
                return farAway;
            return site.contains(p) ? 0.5 + 0.4 * std::sin(p.x / 90) : 0;
        });
    };
    const QVariantMap sound{{"EFFORT", effortWith(1)}};
    const QVariantMap damaged{{"EFFORT", effortWith(-1)}};
    for (const QVariant &window : {QVariant(), QVariant(layerOf({wktOf(site)}))})
        expectTileOfTheWhole("predictintensity", with(with(knownMean(), sound), {{"WINDOW", window}}), damaged);
    const QVariantMap plots{
        {"INPUT", layerOf({wktOf(Box{0, 0, 500, 900}), wktOf(Box{500, 0, 3000, 900}), wktOf(Box{3900, 0, 6000, 900})},
                          {"90", "700", "400"})},
        {"COUNT_FIELD", "count"}};
    EXPECT_THAT(expectTileOfTheWhole("krigecounts", with(with(knownMean(), sound), plots), damaged),
                Not(HasSubstr("left out")));
    EXPECT_THAT(
        run("predictintensity", with(knownMean(), with(damaged, {{"WINDOW", QVariant()}, {"OUTPUT", scratch(".tif")}})))
            .error,
        HasSubstr("negative"));
}

} // namespace ppkrige::test
