#include "files.h"

#include <QDir>
#include <QFileInfo>

#include <csignal>
#include <cstring>
#ifdef Q_OS_UNIX
#include <sys/resource.h>
#endif

namespace ppkrige::test {
namespace {

/// The message of a run that must fail, and must leave an earlier output and its folder as they were.
std::string refused(const QVariantMap &changes, const char *algorithm = "estimateintensity",
                    const char *ending = ".tif")
{
    const QString earlier = fileWith("earlier", ending);
    const Outcome outcome = run(algorithm, with(with(plainSurvey(), {{"OUTPUT", earlier}}), changes));
    EXPECT_EQ(contentOf(earlier), "earlier");
    EXPECT_TRUE(QFileInfo(earlier).dir().entryList({".ppkrige*"}, QDir::Dirs | QDir::Hidden).isEmpty());
    return outcome.error;
}

} // namespace

TEST(Refusal, OfNoPointsTooFewOrAllOutside)
{
    EXPECT_THAT(refused({{"INPUT", layerOf({})}}), HasSubstr("no usable points"));
    EXPECT_THAT(refused({{"INPUT", layerOf(wktOf(nests()).mid(0, 3))}, {"MODEL", {}}}), HasSubstr("at least 10"));
    EXPECT_THAT(refused({{"WINDOW", layerOf({wktOf(Box{5000, 0, 6000, 1000})})}}),
                HasSubstr("outside the surveyed area"));
    EXPECT_THAT(refused({{"EXCLUDE", layerOf({wktOf(kilometre)})}}, "predictintensity"),
                HasSubstr("No points are left"));
}

TEST(Refusal, OfWeightsThatSumToFewSaysSo)
{
    const QVariantMap weights{
        {"INPUT", layerOf(wktOf(nests()).mid(0, 200), QString("0.005,").repeated(200).split(','))},
        {"COUNT_FIELD", "count"},
        {"MODEL", {}}};
    EXPECT_THAT(refused(weights, "optimalmesh", ".gpkg"), HasSubstr("The counts of the 200 points sum to only 1,"));
}

TEST(Refusal, OfAConfidenceGivenAsAShareOrElseAWarning)
{
    const QVariantMap share{{"CONFIDENCE", 0.95}, {"ZONES", layerOf({wktOf(kilometre)})}};
    EXPECT_THAT(refused(share), HasSubstr("For 95 %, give 95."));
    EXPECT_THAT(refused(share, "hotspots", ".gpkg"), HasSubstr("For 95 %, give 95."));
    for (const char *algorithm : {"zonetotals", "crossvalidate"}) {
        const Outcome outcome = run(algorithm, with(with(plainSurvey(), share), {{"OUTPUT", scratch(".gpkg")}}));
        EXPECT_EQ(outcome.error, "") << algorithm;
        EXPECT_THAT(outcome.warnings, HasSubstr("For 95 %, give 95.")) << algorithm;
    }
}

TEST(Refusal, OfAbsurdNumbers)
{
    EXPECT_THAT(refused({{"CELL_SIZE", 0.001}}), HasSubstr("cell size of 0.001 m gives 1e+12 cells"));
    EXPECT_THAT(refused({{"CELL_SIZE", 1e9}}), HasSubstr("dwarfs"));
    EXPECT_THAT(refused({{"CELL_SIZE", -5}}), HasSubstr("CELL_SIZE"));
    EXPECT_THAT(refused({{"CELL_SIZE", "2,5"}}), HasSubstr("point for decimals"));
    EXPECT_THAT(refused({{"PCF_MODEL", 9}}), HasSubstr("PCF_MODEL"));
}

TEST(Refusal, OfABrokenModelFile)
{
    const QByteArray good = contentOf(thomasFile());
    const auto refusedFile = [](const QByteArray &bytes) { return refused({{"MODEL", fileWith(bytes, ".json")}}); };
    EXPECT_THAT(refused({{"MODEL", thomasFile(R"("kappa": 1e-5, "sigma": -50)")}}), HasSubstr("\"sigma\" is -50"));
    EXPECT_THAT(refused({{"MODEL", thomasFile(R"("kappa": "many", "sigma": 50)")}}), HasSubstr("\"kappa\""));
    EXPECT_THAT(refused({{"MODEL", scratch(".json")}}), HasSubstr("cannot be opened"));
    EXPECT_THAT(refusedFile(good.left(40)), HasSubstr("not valid JSON"));
    EXPECT_THAT(refusedFile("[]"), HasSubstr("\"format\""));
    EXPECT_THAT(refusedFile(QByteArray(good).replace("1,", "4,")), HasSubstr("\"version\" is 4"));
    EXPECT_THAT(refusedFile(QByteArray(good).replace("1,", R"(2, "dispersion": 0,)")), HasSubstr("\"dispersion\""));
    EXPECT_THAT(refusedFile(QByteArray(good).replace("1,", R"(2, "lattice": {"step": [1]},)")),
                HasSubstr("\"lattice\""));
    EXPECT_THAT(refusedFile(good + QByteArray(5 << 20, ' ')), HasSubstr("4 MB"));
}

TEST(Refusal, OfCountsThatAreNegativeOrUnclear)
{
    const auto refusedCount = [](const char *count) {
        return refused({{"INPUT", layerOf(wktOf(nests()), {"1", count})}, {"COUNT_FIELD", "count"}});
    };
    EXPECT_THAT(refusedCount("-1"), HasSubstr("feature 2 in the field \"count\" is negative"));
    EXPECT_THAT(refusedCount("some"), HasSubstr("not a number"));
    EXPECT_THAT(refusedCount("1,200"), HasSubstr("thousands or a decimal"));
    EXPECT_THAT(refused({{"COUNT_FIELD", "n"}}), HasSubstr("no field \"n\""));
}

TEST(Refusal, OfTheWrongKindOfLayer)
{
    EXPECT_THAT(refused({{"WINDOW", fileWith("x,y\n1,2\n", ".csv")}}), HasSubstr("rows of a table"));
    EXPECT_THAT(refused({{"WINDOW", layerOf({"LINESTRING(" + at(0, 0) + "," + at(9, 9) + ")"})}}),
                HasSubstr("SEARCH_DISTANCE"));
    EXPECT_THAT(refused({{"INPUT", plainSurvey()["WINDOW"]}}), HasSubstr("Density map from counts"));
    EXPECT_THAT(refused({{"WINDOW", scratch(".gpkg")}}), HasSubstr("given for WINDOW could not be loaded"));
    EXPECT_THAT(refused({{"COVARIATES", QStringList{scratch(".tif")}}}), HasSubstr("could not be loaded"));
    EXPECT_THAT(refused({{"WINDOW", {}}}, "predictintensity"), HasSubstr("needs the surveyed area"));
}

TEST(Refusal, OfCoordinatesThatCannotBelongToTheirCrs)
{
    EXPECT_THAT(refused({{"INPUT", layerOf(wktOf(nests()), {}, "EPSG:4326")}}),
                HasSubstr("cannot belong to its CRS, EPSG:4326"));
    EXPECT_THAT(refused({{"INPUT", converted(inDegrees("INPUT"), ".gpkg", {"-a_srs", utm})}, {"WINDOW", {}}}),
                HasSubstr("look like degrees"));
}

TEST(Refusal, OfSwappedCoordinates)
{
    const QString swapped =
        converted(inDegrees("INPUT"), ".gpkg", {"-t_srs", "EPSG:4326", "-ct", "+proj=axisswap +order=2,1"});
    EXPECT_THAT(refused({{"INPUT", swapped}, {"WINDOW", inDegrees("WINDOW")}}), HasSubstr("x and y swapped"));
    EXPECT_THAT(refused({{"INPUT", swapped}}), HasSubstr("x and y swapped"));
}

TEST(Refusal, OfDataTooWidespreadForOnePlane)
{
    EXPECT_THAT(refused({{"INPUT", layerOf({"POINT(0 0)", "POINT(100 10)", "POINT(-60 -40)"}, {}, "EPSG:4326")},
                         {"WINDOW", {}}}),
                HasSubstr("too widespread"));
}

TEST(Refusal, OfOutputsThatCannotBeWritten)
{
    EXPECT_THAT(refused({{"OUTPUT_HTML", scratch("") + "/report.html"}}), HasSubstr("cannot be written"));
    EXPECT_THAT(refused({{"OUTPUT_ERROR", scratch(".png")}}), HasSubstr("ending .tif"));
    EXPECT_THAT(refused({{"CREATION_OPTIONS", "COMPRESS=HARD"}}), HasSubstr("creation options"));
    const QString twice = scratch(".tif");
    EXPECT_THAT(refused({{"OUTPUT_ERROR", twice}, {"OUTPUT_VARIANCE", twice}}), HasSubstr("Two outputs"));
}

#ifdef Q_OS_UNIX
namespace {

/// A limit on the size of files fails writes as a full disk does, and needs no privileges.
void limitFilesTo(rlim_t bytes)
{
    plainSurvey();
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = std::min(bytes, limit.rlim_max);
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &limit);
}

} // namespace

TEST(Refusal, OfAFullDisk)
{
    limitFilesTo(150000);
    const std::string raster = refused({{"CELL_SIZE", 2}});
    const std::string vector = refused({{"INTENSITY", 2e4}}, "simulate", ".gpkg");
    const std::string text = refused({{"INTENSITY", 2e4}}, "simulate", ".geojson");
    const std::string fitting = run("estimateintensity", with(plainSurvey(), {{"OUTPUT", scratch(".tif")}})).error;
    limitFilesTo(RLIM_INFINITY);
    for (const std::string &message : {raster, text})
        EXPECT_THAT(message, HasSubstr(std::string("cannot be written: ") + std::strerror(EFBIG)));
    EXPECT_THAT(vector, HasSubstr("disk I/O error"));
    EXPECT_EQ(fitting, "");
}

TEST(Refusal, OfANearlyFullDiskDoesNotBlameTheFormat)
{
    limitFilesTo(40000);
    const std::array messages{refused({}, "estimateintensity", ".gpkg"), refused({}, "simulate", ".gpkg"),
                              refused({}, "simulate", ".sqlite")};
    limitFilesTo(RLIM_INFINITY);
    for (const std::string &message : messages) {
        EXPECT_THAT(message, HasSubstr("room on the disk"));
        EXPECT_LT(message.size(), 400U);
    }
}
#endif

TEST(Refusal, OfBadEffortAndPlots)
{
    const Grid grid = Grid::over(kilometre, 100);
    const QString negative = rasterOf(grid, [](const Point &p) { return p.x < 100 ? -2 : 1; });
    EXPECT_THAT(refused({{"EFFORT", negative}}), HasSubstr("negative values, such as -2"));
    EXPECT_THAT(refused({{"INPUT", {}}, {"COUNTS", negative}}, "krigecounts"), HasSubstr("negative counts"));
    const QString overlapping =
        layerOf({wktOf(Box{0, 0, 50, 50}), wktOf(Box{50, 0, 99, 50}), wktOf(Box{90, 0, 150, 50})}, {"1", "2", "3"});
    EXPECT_THAT(refused({{"INPUT", overlapping}, {"COUNT_FIELD", "count"}}, "krigecounts"),
                HasSubstr("Features 2 and 3"));
    EXPECT_THAT(refused({{"INPUT", overlapping}}, "krigecounts"), HasSubstr("COUNT_FIELD"));
}

TEST(Cancel, InAnyPhaseLeavesEarlierOutputsAsTheyWere)
{
    for (const double percent : {10.0, 30.0, 50.0, 80.0, 92.0, 100.0}) {
        const QString map = fileWith("earlier", ".tif");
        const QString error = scratch(".tif");
        const Outcome outcome =
            run("estimateintensity", with(plainSurvey(), {{"MODEL", {}}, {"OUTPUT", map}, {"OUTPUT_ERROR", error}}),
                {percent});
        EXPECT_EQ(outcome.error, "");
        EXPECT_EQ(contentOf(map) == "earlier", !QFile::exists(error)) << percent;
        EXPECT_EQ(outcome.results.isEmpty(), !QFile::exists(error)) << percent;
        EXPECT_TRUE(percent == 100 || outcome.results.isEmpty()) << percent;
    }
}

} // namespace ppkrige::test
