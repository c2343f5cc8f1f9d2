#include "files.h"

#include <qgsrasterlayer.h>

namespace ppkrige::test {
namespace {

using ::testing::AllOf;
using ::testing::Not;
using Surface = std::function<double(const Point &)>;

/// The warnings, or the refusal.
std::string doubtsOf(const QVariantMap &changes, const char *algorithm = "estimateintensity")
{
    const Outcome outcome =
        run(algorithm, with(with(plainSurvey(), {{"CELL_SIZE", 50}, {"OUTPUT", scratch(".tif")}}), changes));
    return outcome.error.empty() ? outcome.warnings : "refused: " + outcome.error;
}

QString rasterWith(const Surface &surface) { return rasterOf(Grid::over(kilometre, 10), surface); }

std::string doubtsOfCovariate(const QString &path) { return doubtsOf({{"COVARIATES", QStringList{path}}}); }

double hills(const Point &p) { return 0.5 + 0.3 * std::sin(p.x / 170) + 0.2 * std::cos(p.y / 90); }

/// In one pixel of a hundred, in a file that declares no value as no data.
QString holed(const Surface &surface, double fill)
{
    return translated(rasterWith([&](const Point &p) {
                          return std::fmod(p.x, 100) < 10 && std::fmod(p.y, 100) < 10 ? fill == -9999 ? noData : fill
                                                                                      : surface(p);
                      }),
                      {"-a_nodata", "none"});
}

QString withoutCrs(const QString &layer) { return converted(layer, ".gpkg", {"-a_srs", "None"}); }

} // namespace

TEST(FillValue, ThatIsNotDeclaredIsNamed)
{
    const Surface elevation = [](const Point &p) { return 1200 + 600 * hills(p); };
    const Surface distance = [](const Point &p) { return 30000 * hills(p); };
    const Surface cover = [](const Point &p) { return std::round(100 * hills(p)); };
    for (const auto &[surface, fill] : {std::pair{elevation, -9999},
                                        {elevation, -32768},
                                        {elevation, 0},
                                        {elevation, 65535},
                                        {elevation, -5555},
                                        {distance, -999},
                                        {cover, 255}})
        EXPECT_THAT(doubtsOfCovariate(holed(surface, fill)),
                    HasSubstr("the value " + std::to_string(fill) + " in 1 %"));
    EXPECT_THAT(doubtsOfCovariate(holed(elevation, -3.4e38)), AllOf(HasSubstr("refused"), HasSubstr("e+38")));
    EXPECT_THAT(doubtsOf({{"EFFORT", holed(hills, 255)}}), HasSubstr("the value 255"));
    EXPECT_THAT(doubtsOf({{"INPUT", {}}, {"COUNTS", holed(cover, 9999)}}, "krigecounts"), HasSubstr("the value 9999"));
    EXPECT_THAT(doubtsOf({{"INPUT", layerOf(wktOf(nests()), (QString("1,2,3,").repeated(100) + "9999").split(','))},
                          {"COUNT_FIELD", "count"}}),
                HasSubstr("are 9999"));

    QgsRasterLayer &declaredInQgis = rasterLayer(holed(elevation, -9999));
    declaredInQgis.dataProvider()->setUserNoDataValue(1, {{-9999, -9999}});
    EXPECT_EQ(doubtsOfCovariate(declaredInQgis.id()), "");
}

TEST(ClassCodes, GivenAsAMeasurementAreNamed)
{
    EXPECT_THAT(doubtsOfCovariate(rasterWith([](const Point &p) { return 1 + std::floor(3.99 * hills(p)); })),
                AllOf(HasSubstr("1, 2, 3, 4 here"), HasSubstr("CATEGORIES")));
    const Surface landCover = [](const Point &p) {
        return 1 + std::fmod(7 * std::floor(p.x / 100) + 11 * std::floor(p.y / 130), 30);
    };
    EXPECT_THAT(doubtsOfCovariate(rasterWith(landCover)), HasSubstr("CATEGORIES"));
}

TEST(CleanCovariate, GetsNoWarning)
{
    Random random(1);
    Raster noise(Grid::over(kilometre, 10));
    std::generate(noise.begin(), noise.end(), [&] { return random.uniform(); });
    const Surface speckle = [&](const Point &p) { return noise(noise.grid().rowOf(p.y), noise.grid().colOf(p.x)); };
    const std::map<std::string, Surface> clean{
        {"whole metres of a plain", [](const Point &p) { return std::round(20 + 25 * hills(p)); }},
        {"noisy whole percentages", [&](const Point &p) { return std::round(40 * speckle(p)); }},
        {"a coast", [](const Point &p) { return std::max(0.0, 900 * hills(p) - 300); }},
        {"depths that end at a round number", [](const Point &p) { return std::max(-99.0, -130 * hills(p)); }},
        {"a byte that saturates", [](const Point &p) { return std::min(255.0, std::round(300 * hills(p))); }},
        {"a mask", [](const Point &p) { return hills(p) > 0.5 ? 1 : 0; }},
        {"a mask of 255", [](const Point &p) { return hills(p) > 0.5 ? 255 : 0; }},
        {"a heavy tail", [&](const Point &p) { return 1 / (1e-5 + square(speckle(p))); }},
        {"a canopy with clearings", [&](const Point &p) { return hills(p) < 0.3 ? 0 : 12 + 25 * speckle(p); }}};
    for (const auto &[name, surface] : clean)
        EXPECT_EQ(doubtsOfCovariate(rasterWith(surface)), "") << name;
    EXPECT_EQ(
        doubtsOfCovariate(rasterOf(Grid::over(kilometre, 334), [](const Point &p) { return std::round(p.x / 100); })),
        "");
}

TEST(UnreadBands, AreNamedButAnAlphaBandIsNone)
{
    const QString plain = rasterWith(hills);
    const QString three = translated(plain, {"-b", "1", "-b", "1", "-b", "1"});
    EXPECT_THAT(doubtsOfCovariate(three), HasSubstr("has 3 bands"));
    EXPECT_THAT(doubtsOf({{"EFFORT", three}}), HasSubstr("has 3 bands"));
    EXPECT_THAT(doubtsOf({{"INPUT", {}}, {"COUNTS", three}}, "krigecounts"), HasSubstr("has 3 bands"));
    EXPECT_EQ(doubtsOfCovariate(warped(plain, {"-dstalpha"})), "");
}

TEST(NetCdfOfSeveralVariables, IsRefusedWithNamesThatWork)
{
    const QString plain = rasterWith(hills);
    const QString file = translated(plain, {"-b", "1", "-b", "1"}, ".nc");
    const QString second = "NETCDF:\"" + file + "\":Band2";
    EXPECT_THAT(doubtsOfCovariate(file), AllOf(HasSubstr("holds 2 variables"), HasSubstr(second.toStdString())));
    const Raster want = mapped("estimateintensity", with(plainSurvey(), {{"COVARIATES", QStringList{plain}}}));
    EXPECT_LT(largestDifference(mapped("estimateintensity", with(plainSurvey(), {{"COVARIATES", QStringList{second}}})),
                                want),
              1e-5 * want.largest());
}

TEST(UnreadLayers, AreNamedUnlessOneWasChosen)
{
    const QString both = scratch(".gpkg");
    addLayer(both, layerOf(wktOf(nests()).mid(0, 200)), "spring");
    addLayer(both, layerOf(wktOf(nests()).mid(200)), "autumn");
    for (const QString &file : {both, converted(both, ".kml"), converted(both, ".shp.zip")}) {
        EXPECT_THAT(doubtsOf({{"INPUT", file}}), AllOf(HasSubstr("\"spring\""), HasSubstr("\"autumn\"")));
        EXPECT_EQ(doubtsOf({{"INPUT", file + "|layername=autumn"}}), "");
    }
    EXPECT_THAT(doubtsOf({{"WINDOW", both}}), AllOf(HasSubstr("refused"), HasSubstr("\"autumn\"")));
    EXPECT_EQ(doubtsOf({{"INPUT", converted(inDegrees("INPUT"), ".gpx", {"-dsco", "GPX_USE_EXTENSIONS=YES"})}}), "");
}

TEST(DegreesWithoutACrs, AreNamedAndALocalPlotIsNot)
{
    EXPECT_THAT(doubtsOf({{"INPUT", withoutCrs(inDegrees("INPUT"))}, {"WINDOW", {}}}), HasSubstr("look like degrees"));
    EXPECT_THAT(doubtsOf({{"INPUT", withoutCrs(inDegrees("INPUT"))}}), HasSubstr("look like degrees"));
    QStringList inPlot;
    for (const Point &nest : nests())
        inPlot << QString("POINT(%1 %2)").arg(nest.x / 20).arg(nest.y / 20);
    EXPECT_THAT(doubtsOf({{"INPUT", layerOf(inPlot << "POINT(0 0)", {}, "")}, {"WINDOW", {}}, {"CELL_SIZE", 1}}),
                AllOf(HasSubstr("in metres"), Not(HasSubstr("degrees")), Not(HasSubstr("(0, 0)"))));
}

TEST(RecordsAtZeroZero, AreNamedAndLeftOut)
{
    const QStringList zeros = QString("POINT(0 0);").repeated(60).split(';', Qt::SkipEmptyParts);
    const QString degrees = inDegrees("INPUT");
    QStringList places;
    const QString table = converted(degrees, ".csv", {"-lco", "GEOMETRY=AS_XY"});
    const std::vector<double> x = column(table, "X");
    const std::vector<double> y = column(table, "Y");
    for (std::size_t k = 0; k < x.size(); ++k)
        places << QString("POINT(%1 %2)").arg(x[k], 0, 'f', 9).arg(y[k], 0, 'f', 9);
    const QString inWgs84 = layerOf(places + zeros, {}, "EPSG:4326");
    for (const QString &layer :
         {layerOf(wktOf(nests()) + zeros), inWgs84, converted(inWgs84, ".gpkg", {"-t_srs", utm})}) {
        const Outcome outcome = run("optimalmesh", {{"INPUT", layer}});
        EXPECT_THAT(outcome.warnings, AllOf(HasSubstr("60 records"), HasSubstr("(0, 0)")));
        EXPECT_THAT(outcome.log, HasSubstr(std::to_string(nests().size()) + " points on 0."));
    }
    EXPECT_THAT(doubtsOf({{"INPUT", layerOf(zeros)}}), HasSubstr("All 60 points"));
}

TEST(SurveyedArea, FarLargerThanThePointsIsNamed)
{
    EXPECT_THAT(doubtsOf({{"WINDOW", layerOf({wktOf(kilometre.grown(4500))})}}), HasSubstr("is 100 km², far larger"));
    EXPECT_EQ(doubtsOf({{"WINDOW", layerOf({wktOf(kilometre.grown(1500))})}}), "");
}

} // namespace ppkrige::test
