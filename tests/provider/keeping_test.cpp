#include "files.h"

#include <QDir>
#include <cpl_conv.h>
#include <gdal_priv.h>
#include <qgsrasterlayer.h>

#include <future>

namespace ppkrige::test {
namespace {

using ::testing::ElementsAre;

Outcome mapTo(const QString &output, const QVariantMap &changes = {}, const RunOptions &options = {})
{
    return run("estimateintensity", with(with(plainSurvey(), {{"OUTPUT", output}}), changes), options);
}

Outcome simulateTo(const QString &output, int intensity = 50, const RunOptions &options = {})
{
    return run("simulate", {{"WINDOW", plainSurvey()["WINDOW"]}, {"INTENSITY", intensity}, {"OUTPUT", output}},
               options);
}

/// With the layers "nests" and "plots".
QString surveyFile(const QString &ending = ".gpkg")
{
    QString path = scratch(ending);
    addLayer(path, plainSurvey()["INPUT"].toString(), "nests");
    addLayer(path, plainSurvey()["WINDOW"].toString(), "plots");
    return path;
}

QString withEnding(const QString &path, const QString &ending) { return path.section('.', 0, -2) + ending; }

Index pointsIn(const QString &source) { return length(column(source, "id")); }

void addErdasOverviews(const QString &path)
{
    const CPLConfigOptionSetter erdas("USE_RRD", "YES", false);
    int factor = 2;
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.toUtf8().constData()));
    EXPECT_EQ(GDALBuildOverviews(file.get(), "NEAREST", 1, &factor, 0, nullptr, nullptr, nullptr), CE_None);
}

} // namespace

TEST(GeoPackage, TakesARasterBesideTheLayersThatItIsMadeFrom)
{
    const QString file = surveyFile();
    const QVariantMap appended{{"INPUT", file + "|layername=nests"},
                               {"CREATION_OPTIONS", "APPEND_SUBDATASET=YES|RASTER_TABLE=map"}};
    ASSERT_EQ(mapTo(file, with(appended, {{"CELL_SIZE", 50}})).error, "");
    const Outcome again = mapTo(file, appended);
    EXPECT_EQ(again.error + again.warnings, "");
    const Raster want = mapped("estimateintensity", plainSurvey());
    EXPECT_EQ(largestDifference(readRaster(again.path()), want), 0);
    EXPECT_THAT(infoOf(again.path()), HasSubstr("Description = Intensity"));
    EXPECT_THAT(layersOf(file), ElementsAre("nests", "plots"));
    EXPECT_EQ(column(file + "|layername=nests", "count").size(), nests().size());

    const Outcome more =
        mapTo(file + "|layername=second", {{"OUTPUT_ERROR", file + "|layername=error"}}, {infinity, true});
    EXPECT_EQ(more.loaded.join('|').toStdString(), "error: singlebandpseudocolor|second: singlebandpseudocolor");
    EXPECT_EQ(largestDifference(readRaster(more.path()), want), 0);
    EXPECT_EQ(largestDifference(readRaster("GPKG:" + file + ":map"), want), 0);
    EXPECT_LT(readRaster(more.path("OUTPUT_ERROR")).largest(), want.largest() / 2);
    EXPECT_THAT(
        mapTo(more.path("OUTPUT_ERROR").mid(5).replace(":error", "|layername=second"), {{"EFFORT", more.path()}}).error,
        HasSubstr("which this run reads for EFFORT"));
    EXPECT_THAT(mapTo(file + "|layername=plots").error, HasSubstr("would replace the vector layer \"plots\""));
}

TEST(GeoPackage, TakesATableAsTheDialogNamesIt)
{
    for (const QString &file : {surveyFile(), surveyFile(".2024.gpkg"), scratch(".gpkg")}) {
        const QStringList before = layersOf(file);
        for (const int steps : {5, 3}) {
            const Outcome outcome =
                run("paircorrelation",
                    with(plainSurvey(), {{"STEPS", steps},
                                         {"OUTPUT_MODEL", scratch(".json")},
                                         {"OUTPUT", "ogr:dbname='" + file + "' table=\"g\" (geom)"}}),
                    {infinity, false});
            EXPECT_EQ(outcome.error + outcome.warnings, "");
            EXPECT_EQ(outcome.path(), file + "|layername=g");
            EXPECT_EQ(length(column(outcome.path(), "g")), steps);
            EXPECT_TRUE(QFile::exists(outcome.path("OUTPUT_MODEL")));
        }
        EXPECT_EQ(layersOf(file), QStringList{"g"} + before);
    }
}

TEST(FileOfOtherLayers, IsAddedToWhereThatIsSafe)
{
    for (const char *ending : {".gpkg", ".sqlite", ".gdb"}) {
        SCOPED_TRACE(ending);
        const QString file = surveyFile(ending);
        simulateTo(file, 20);
        const Outcome outcome = simulateTo(file, 200, {infinity, true});
        EXPECT_EQ(outcome.error, "");
        EXPECT_THAT(outcome.warnings, HasSubstr(R"(holds other layers ("nests", "plots"))"));
        EXPECT_EQ(pointsIn(outcome.path()), outcome.number("COUNT"));
        EXPECT_EQ(outcome.loaded, QStringList{QFileInfo(file).completeBaseName() + ": vector"});
        EXPECT_EQ(layersOf(file).size(), 3);
        EXPECT_EQ(column(file + "|layername=nests", "count").size(), nests().size());
    }
}

TEST(FileOfOtherLayers, IsOtherwiseRefused)
{
    const QString workbook = surveyFile(".xlsx");
    const QString raster = fileWith(contentOf(mapTo(scratch(".tif")).path()), ".tif");
    const QString damaged = fileWith(contentOf(surveyFile()).left(5000), ".gpkg");
    const QList<QByteArray> before{contentOf(workbook), contentOf(raster), contentOf(damaged)};
    EXPECT_THAT(simulateTo(workbook).error, HasSubstr("a file of 2 layers"));
    EXPECT_THAT(mapTo(raster, {{"CREATION_OPTIONS", "APPEND_SUBDATASET=YES"}}).error, HasSubstr("cannot be added to"));
    EXPECT_THAT(simulateTo(damaged).error, HasSubstr("may hold other layers"));
    EXPECT_TRUE(before == (QList<QByteArray>{contentOf(workbook), contentOf(raster), contentOf(damaged)}));

    const QDir folder(scratch(".gdb"));
    folder.mkpath(".");
    writeTo(folder.filePath("thesis.txt"), "precious");
    EXPECT_THAT(simulateTo(folder.path()).error, HasSubstr("not an ordinary file"));
    EXPECT_EQ(contentOf(folder.filePath("thesis.txt")), "precious");
}

TEST(FileOfOtherLayers, KeepsALayerThatMerelyHasTheFilesName)
{
    const QString file = surveyFile();
    const QString namesake = QFileInfo(file).baseName();
    addLayer(file, plainSurvey()["INPUT"].toString(), namesake);
    EXPECT_THAT(simulateTo(file).error, HasSubstr("no earlier result"));
    EXPECT_EQ(column(file + "|layername=" + namesake, "count").size(), nests().size());
}

TEST(SqliteFile, TakesTablesAndPointsInEitherOrder)
{
    const QString file = scratch(".sqlite");
    for (const char *name : {"g", "p", "h"}) {
        const QString layer = file + "|layername=" + name;
        EXPECT_EQ(*name == 'p' ? simulateTo(layer).error
                               : run("paircorrelation", with(plainSurvey(), {{"OUTPUT", layer}})).error,
                  "");
    }
    EXPECT_THAT(layersOf(file), ElementsAre("g", "h", "p"));
    EXPECT_EQ(column(file + "|layername=h", "r").size(), 100U);
    EXPECT_EQ(mapTo(scratch(".tif"), {{"INPUT", file + "|layername=p"}}).warnings, "");
}

TEST(EarlierOutput, IsReplacedWhole)
{
    for (const char *ending : {".gpkg", ".sqlite", ".gdb", ".shp", ".tab", ".gml", ".csv"}) {
        const QString path = scratch(ending);
        simulateTo(path, 200);
        const Outcome outcome = simulateTo(path, 20);
        EXPECT_EQ(outcome.error + outcome.warnings, "") << ending;
        EXPECT_EQ(outcome.path(), path);
        EXPECT_EQ(pointsIn(path), outcome.number("COUNT")) << ending;
    }
}

TEST(OwnInput, IsNeverReplaced)
{
    const auto expectKept = [](const char *algorithm, const QVariantMap &changes, const QString &file) {
        const QByteArray before = contentOf(file);
        const Outcome outcome = run(algorithm, with(with(plainSurvey(), {{"OUTPUT", scratch(".tif")}}), changes));
        EXPECT_THAT(outcome.error, HasSubstr("which this run reads")) << file.toStdString();
        EXPECT_TRUE(!before.isEmpty() && contentOf(file) == before) << file.toStdString();
    };
    const QString file = surveyFile();
    expectKept("estimateintensity", {{"INPUT", file + "|layername=nests"}, {"OUTPUT", file}}, file);
    expectKept("optimalmesh",
               {{"INPUT", selection(file + "|layername=nests", "true")}, {"OUTPUT", file + "|layername=NESTS"}}, file);
    expectKept("optimalmesh", {{"INPUT", file}, {"OUTPUT", file + "|layername=nests"}}, file);
    expectKept("zonetotals",
               {{"ZONES", file + "|layername=plots"}, {"OUTPUT", "ogr:dbname='" + file + "' table=\"plots\""}}, file);
    const QString model = thomasFile();
    expectKept("estimateintensity", {{"MODEL", model}, {"OUTPUT_MODEL", model}}, model);

    const QString raster = rasterOf(Grid::over(kilometre, 50), [](const Point &p) { return p.x; });
#ifdef Q_OS_UNIX
    const QString link = scratch(".tif");
    QFile::link(raster, link);
    expectKept("estimateintensity", {{"COVARIATES", QStringList{raster}}, {"OUTPUT_TREND", link}}, raster);
#endif
    expectKept("estimateintensity", {{"EFFORT", translated(raster, {}, ".vrt")}, {"OUTPUT", raster}}, raster);

    const QString shapes = converted(inDegrees("INPUT"), ".shp");
    expectKept("estimateintensity", {{"INPUT", shapes}, {"OUTPUT", withEnding(shapes, ".asc")}},
               withEnding(shapes, ".prj"));
    expectKept("paircorrelation", {{"INPUT", shapes}, {"OUTPUT", withEnding(shapes, ".dbf")}},
               withEnding(shapes, ".dbf"));
    expectKept(
        "simulate",
        {{"WINDOW", QFileInfo(shapes).path() + "|layername=" + QFileInfo(shapes).baseName()}, {"OUTPUT", shapes}},
        shapes);
    const QString table = converted(inDegrees("INPUT"), ".csv", {"-lco", "GEOMETRY=AS_XY"});
    expectKept("paircorrelation", {{"INPUT", table}, {"OUTPUT", table}}, table);
}

TEST(Namesake, KeepsTheFilesThatItShares)
{
    const QString shapes = converted(inDegrees("WINDOW"), ".shp");
    const QByteArray projection = contentOf(withEnding(shapes, ".prj"));
    EXPECT_THAT(mapTo(withEnding(shapes, ".bil")).error, HasSubstr(".prj, and so does " + shapes.toStdString()));
    EXPECT_EQ(mapTo(withEnding(shapes, ".tif")).error, "");
    EXPECT_EQ(run("paircorrelation", with(plainSurvey(), {{"OUTPUT", withEnding(shapes, ".csv")}})).error, "");
    EXPECT_EQ(contentOf(withEnding(shapes, ".prj")), projection);

    const QString envi = translated(mapTo(scratch(".tif")).path(), {"-of", "ENVI"}, ".dat");
    EXPECT_THAT(mapTo(withEnding(envi, ".bil")).error, HasSubstr(".hdr, and so does"));

    const QString bare = translated(mapTo(scratch(".tif")).path(), {"-of", "ENVI"}, "");
    const QByteArray header = contentOf(bare + ".hdr");
    EXPECT_EQ(mapTo(bare + ".img").error, "");
    EXPECT_THAT(mapTo(bare + ".bil").error, HasSubstr(".hdr, and so does"));
    EXPECT_TRUE(!header.isEmpty() && contentOf(bare + ".hdr") == header);

    const QString measurements = fileWith("precious", ".dat");
    EXPECT_THAT(simulateTo(withEnding(measurements, ".tab")).error, HasSubstr("is no part of it"));
    EXPECT_EQ(contentOf(measurements), "precious");

    const QString both = scratch(".shp");
    EXPECT_THAT(
        run("simulate", {{"WINDOW", shapes}, {"OUTPUT", both}, {"OUTPUT_INTENSITY", withEnding(both, ".asc")}}).error,
        HasSubstr("Two outputs"));
}

TEST(ReplacedRaster, LosesItsOverviewsAndKeepsItsMode)
{
    const QString path = mapTo(scratch(".tif")).path();
    addErdasOverviews(path);
    ASSERT_THAT(infoOf(path), HasSubstr("Overviews"));
    QFile::setPermissions(path, QFile::ReadOwner | QFile::WriteOwner | QFile::WriteGroup);
    const QFile::Permissions mode = QFile::permissions(path);
    EXPECT_EQ(mapTo(path, {{"AREA_UNIT", 1}}).error, "");
    EXPECT_THAT(infoOf(path), ::testing::Not(HasSubstr("Overviews")));
    EXPECT_EQ(QFile::permissions(path), mode);

    addErdasOverviews(path);
    EXPECT_EQ(mapTo(withEnding(path, ".img")).error, "");
    EXPECT_THAT(infoOf(path), HasSubstr("Overviews"));
}

TEST(ReplacedRaster, ThatIsStillLoadedIsReplacedOrOnWindowsRefusedBeforeTheWork)
{
    const QString path = mapTo(scratch(".tif")).path();
    const QByteArray earlier = contentOf(path);
    const QgsRasterLayer loaded(path);
    const Outcome outcome = mapTo(path, {{"AREA_UNIT", 1}});
#ifdef Q_OS_WIN
    EXPECT_THAT(outcome.error, HasSubstr("Remove its layer from the project"));
    EXPECT_TRUE(outcome.stages.empty());
#else
    EXPECT_EQ(outcome.error, "");
#endif
    EXPECT_EQ(contentOf(path) == earlier, !outcome.error.empty());
}

TEST(Outputs, ThatCannotAllBePlacedLeaveTheEarlierOnes)
{
    const QString map = fileWith("earlier", ".tif");
    writeTo(map + ".aux.xml", "statistics");
    const QString error = scratch(".tif");
    const QString file = surveyFile();
    // Another program is writing to the GeoPackage, and the last output cannot get in.
    GDALDatasetUniquePtr writer;
    RunOptions options;
    options.atEnd = [&] {
        writer.reset(GDALDataset::Open(file.toUtf8().constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
        writer->ExecuteSQL("BEGIN IMMEDIATE", nullptr, nullptr);
    };
    const CPLConfigOptionSetter impatient("SQLITE_BUSY_TIMEOUT", "10", false);
    const Outcome outcome = mapTo(map, {{"OUTPUT_ERROR", error}, {"OUTPUT_TREND", file + "|layername=trend"}}, options);
    writer.reset();
    EXPECT_THAT(outcome.error, HasSubstr("locked"));
    EXPECT_EQ(contentOf(map), "earlier");
    EXPECT_EQ(contentOf(map + ".aux.xml"), "statistics");
    EXPECT_FALSE(QFile::exists(error));
    EXPECT_THAT(layersOf(file), ElementsAre("nests", "plots"));
}

TEST(GeoPackage, ThatAnotherProgramReadsIsInUseAndStaysAsItWas)
{
    const QDir folder(scratch(""));
    folder.mkpath(".");
    const QString file = folder.filePath("survey.gpkg");
    writeTo(file, contentOf(surveyFile()));
    ASSERT_EQ(mapTo(file + "|layername=map").error, "");
    const QByteArray before = contentOf(file);
    const CPLConfigOptionSetter impatient("SQLITE_BUSY_TIMEOUT", "10", false);
    for (const char *lock : {"BEGIN", "BEGIN EXCLUSIVE"}) {
        const GDALDatasetUniquePtr other(GDALDataset::Open(file.toUtf8().constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
        other->ExecuteSQL(lock, nullptr, nullptr);
        other->ReleaseResultSet(other->ExecuteSQL("SELECT count(*) FROM gpkg_contents", nullptr, nullptr));
        for (const Outcome &outcome : {mapTo(file + "|layername=map", {{"CELL_SIZE", 50}}),
                                       simulateTo(file + "|layername=drawn"), simulateTo(file)}) {
            EXPECT_THAT(outcome.error, HasSubstr("is in use")) << lock;
            EXPECT_LT(outcome.error.size(), 400U);
        }
    }
    EXPECT_TRUE(contentOf(file) == before);
    // GDAL 3.12 writes this whenever a raster of the file is opened.
    QFile::remove(file + ".aux.xml");
    EXPECT_EQ(folder.entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot), QStringList{"survey.gpkg"});
}

TEST(GeoPackage, KeepsEachRastersOwnCrsAndMetadata)
{
    const QString file = surveyFile();
    const auto inLocalPlane = [&](const QString &name, const QString &zone) {
        const auto moved = [&](const char *input) {
            return converted(plainSurvey()[input].toString(), ".gpkg", {"-s_srs", zone, "-t_srs", "EPSG:4326"});
        };
        const QVariantMap survey{{"INPUT", moved("INPUT")}, {"WINDOW", moved("WINDOW")}};
        EXPECT_EQ(mapTo(file + "|layername=" + name, survey).error, "");
        const std::string alone = infoOf(mapTo(scratch(".tif"), survey).path());
        return alone.substr(alone.find("Longitude of natural origin"), 36);
    };
    const std::string west = inLocalPlane("it's west", "EPSG:32631");
    const std::string east = inLocalPlane("east", "EPSG:32633");
    ASSERT_NE(west, east);
    EXPECT_THAT(infoOf("GPKG:" + file + ":it's west"),
                ::testing::AllOf(HasSubstr(west), HasSubstr("SOFTWARE=ppkrige")));
    EXPECT_THAT(infoOf("GPKG:" + file + ":east"), ::testing::AllOf(HasSubstr(east), HasSubstr("SOFTWARE=ppkrige")));
    EXPECT_THAT(layersOf(file), ElementsAre("nests", "plots"));
}

TEST(TwoRuns, ToOneShapefileLeaveOneOfThemWhole)
{
    const QString path = scratch(".shp");
    ASSERT_EQ(simulateTo(path).error, "");
    for (int round = 0; round < 15; ++round) {
        // Both are let go at the moment when they put their files in place.
        std::atomic<int> ready{0};
        RunOptions together;
        together.atEnd = [&] {
            for (++ready; ready < 2;)
                std::this_thread::yield();
        };
        const auto start = [&](int intensity) {
            // QGIS can hang if two threads open one file at once, which the desktop leaves to its main thread.
            const QVariantMap process{
                {"WINDOW", layerOf({wktOf(kilometre)})}, {"INTENSITY", intensity}, {"OUTPUT", path}};
            return std::async(std::launch::async, [&, process] {
                const Outcome outcome = run("simulate", process, together);
                ++ready;
                return outcome.error;
            });
        };
        auto few = start(20);
        auto many = start(300);
        EXPECT_EQ(few.get() + many.get(), "");
        // Each of the three files tells the number of points by its size.
        const qint64 points = (QFileInfo(path).size() - 100) / 28;
        EXPECT_EQ((QFileInfo(withEnding(path, ".shx")).size() - 100) / 8, points);
        const QByteArray table = contentOf(withEnding(path, ".dbf"));
        EXPECT_EQ(static_cast<uchar>(table[4]) + 256 * static_cast<uchar>(table[5]), points);
    }
}

} // namespace ppkrige::test
