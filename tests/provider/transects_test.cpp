#include "files.h"
#include "tests/support/transect_trials.h"

#include <QFile>

namespace ppkrige::test {
namespace {

constexpr const char *distanceSampling = "distancesampling";

QStringList linesOf(const std::vector<Transect> &transects)
{
    QStringList all;
    for (const Transect &transect : transects) {
        QStringList vertices;
        for (const Point &vertex : transect.path)
            vertices << at(vertex.x, vertex.y);
        all << (vertices.size() > 1 ? "LINESTRING(" : "POINT(") + vertices.join(',') + ")";
    }
    return all;
}

std::vector<Transect> walked() { return parallelLines(kilometre, 125); }

std::vector<Sighting> seen(const std::vector<Transect> &transects = walked())
{
    Random random(1);
    return sightingsOf(nests(), transects, halfNormal(15), random);
}

/// With the distances in the field "count".
QString layerOfSightings(const std::vector<Sighting> &sightings = seen())
{
    QStringList distances;
    for (const Sighting &sighting : sightings)
        distances << QString::number(sighting.distance, 'f', 6);
    return layerOf(wktOf(PointPattern(sightings.begin(), sightings.end())), distances);
}

QString renamed(const QString &layer, const QString &field)
{
    return converted(layer, ".gpkg",
                     {"-sql", QString("SELECT geom, count AS %1 FROM %2").arg(field, layersOf(layer)[0])});
}

const QVariantMap &transectSurvey()
{
    static const QVariantMap parameters{{"INPUT", layerOfSightings()},
                                        {"TRANSECTS", layerOf(linesOf(walked()))},
                                        {"REGION", layerOf({wktOf(kilometre)})},
                                        {"TRUNCATION", 40},
                                        {"DETECTION", 1},
                                        {"CELL_SIZE", 20}};
    return parameters;
}

Outcome sampled(const QVariantMap &changes = {})
{
    return run(distanceSampling, with(with(transectSurvey(), {{"OUTPUT", scratch(".tif")}}), changes));
}

/// Relative to the plain survey's, of a run that must raise no doubt.
double densityWith(const QVariantMap &changes)
{
    static const double plain = sampled().number("DESIGN_DENSITY");
    const Outcome outcome = sampled(changes);
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    return outcome.number("DESIGN_DENSITY") / plain;
}

QString reprojected(const char *input, const char *crs)
{
    return converted(transectSurvey()[input].toString(), ".gpkg", {"-t_srs", crs});
}

TEST(DistanceSampling, WithEverythingSeenTheMapIsThatOfASearchDistance)
{
    // Each segment is one cell, and the distances are spread evenly, so that the fit finds no fall at all.
    std::vector<Sighting> sightings;
    for (const CountedPoint &nest : nests())
        if (std::abs(std::fmod(nest.x, 150) - 75) <= 25)
            sightings.push_back({nest, 1 + 24 * std::fmod(0.618034 * static_cast<double>(sightings.size()), 1)});
    const QString lines = layerOf(linesOf(parallelLines({0, 0, 900, 1000}, 150)));
    const QVariantMap both{{"INPUT", layerOfSightings(sightings)},
                           {"REGION", transectSurvey()["REGION"]},
                           {"PREDICTOR", 0},
                           {"MODEL", thomasFile()},
                           {"CELL_SIZE", 50}};
    const Outcome outcome =
        sampled(with(both, {{"TRANSECTS", lines}, {"DISTANCE_FIELD", "count"}, {"TRUNCATION", 25}}));
    EXPECT_NEAR(outcome.number("DETECTION_PROBABILITY"), 1, 1e-3);
    const Raster strips = mapped("predictintensity", with(both, {{"WINDOW", lines}, {"SEARCH_DISTANCE", 25}}));
    EXPECT_LT(largestDifference(readRaster(outcome.path()), strips), 1e-3 * strips.largest());
}

TEST(DistanceSampling, MapZonesResultsAndReportAgree)
{
    const Outcome outcome = sampled({{"ZONES", layerOf({wktOf({0, 0, 500, 1000}), wktOf({500, 0, 1000, 1000})})},
                                     {"OUTPUT_TOTALS", scratch(".gpkg")},
                                     {"OUTPUT_ERROR", scratch(".tif")},
                                     {"OUTPUT_HTML", scratch(".html")},
                                     {"AREA_UNIT", 1},
                                     {"DETECTION", 0}});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    const double total = outcome.number("TOTAL");
    EXPECT_LT(outcome.number("LOWER"), totalCount(nests()));
    EXPECT_GT(outcome.number("UPPER"), totalCount(nests()));
    EXPECT_EQ(outcome.number("GROUPS"), total);
    EXPECT_NEAR(readRaster(outcome.path()).sum() * 0.04 / total, 1, 0.02);
    EXPECT_GT(readRaster(outcome.path("OUTPUT_ERROR")).sum(), 0);
    const std::vector<double> halves = column(outcome.path("OUTPUT_TOTALS"), "total");
    EXPECT_NEAR((halves.at(0) + halves.at(1)) / total, 1, 1e-3);
    const std::vector<double> observed = column(outcome.path("OUTPUT_TOTALS"), "observed");
    // 8 km of strips 80 m wide are 64 ha.
    EXPECT_NEAR(outcome.number("DESIGN_DENSITY") * 64 * outcome.number("DETECTION_PROBABILITY"),
                observed[0] + observed[1], 1e-6);
    const std::string report = contentOf(outcome.path("OUTPUT_HTML")).toStdString();
    for (const char *part : {"Conventional", "Share of variance", "Group size", "Distance from the line", "von Mises",
                             "Line transects, with 8 km of effort"})
        EXPECT_THAT(report, HasSubstr(part));
}

TEST(DistanceSampling, AnyCrsGivesTheSameDensity)
{
    EXPECT_NEAR(densityWith({{"INPUT", reprojected("INPUT", "EPSG:4326")},
                             {"TRANSECTS", reprojected("TRANSECTS", "EPSG:3857")}}),
                1, 0.005);
    // This one keeps areas, and shortens these lines by a fifth.
    EXPECT_NEAR(densityWith({{"INPUT", reprojected("INPUT", "EPSG:6933")}, {"DISTANCE_FIELD", "count"}}), 1, 0.005);
}

TEST(DistanceSampling, OneGpxFileServesAsBothLayers)
{
    const auto bodyOf = [](const char *input, const QStringList &arguments) {
        const QByteArray all = contentOf(converted(reprojected(input, "EPSG:4326"), ".gpx",
                                                   arguments + QStringList{"-dsco", "GPX_USE_EXTENSIONS=YES"}));
        const auto start = std::max(all.indexOf("<wpt"), all.indexOf("<trk>"));
        return all.mid(start, all.indexOf("</gpx>") - start);
    };
    const QString file = fileWith(R"(<?xml version="1.0"?><gpx version="1.1" creator="test">)" + bodyOf("INPUT", {}) +
                                      bodyOf("TRANSECTS", {"-lco", "FORCE_GPX_TRACK=YES"}) + "</gpx>",
                                  ".gpx");
    EXPECT_NEAR(densityWith({{"INPUT", file}, {"TRANSECTS", file}}), 1, 0.005);
}

TEST(DistanceSampling, TheMiddlesOfSegmentsAreToldFromPoints)
{
    const std::vector<Transect> stations = stationsIn(kilometre, 50);
    const auto warningsWith = [&](const QString &columns, const QString &values) {
        QString table = "x,y," + columns + '\n';
        for (const Transect &station : stations)
            table += at(station.path[0].x, station.path[0].y).replace(' ', ',') + ',' + values + '\n';
        const Outcome outcome = sampled({{"TRANSECTS", fileWith(table.toUtf8(), ".csv")},
                                         {"DISTANCE_FIELD", "count"},
                                         {"INPUT", layerOfSightings(seen(stations))},
                                         {"CELL_SIZE", 100}});
        return outcome.error + outcome.warnings;
    };
    for (const auto &[column, value] : {std::pair{"seg.length", "50"}, {"Effort", "49.7"}, {"effort_km", "0.05"}})
        EXPECT_THAT(warningsWith(column, value), HasSubstr("middles of line segments")) << column;
    EXPECT_THAT(warningsWith("Effort,survey_length,elevation,dist_to_road,district", "2,2,50,50,51"),
                ::testing::Not(HasSubstr("middles")));
}

TEST(DistanceSampling, ATableMayHoldSignedDistancesWithDecimalCommasAndFillValues)
{
    QString table = "x;y;perp;size\n";
    for (const Sighting &one : seen()) {
        const double line = 125 * std::floor(one.x / 125) + 62.5;
        table += QString("%1;%2;2\n").arg(at(line, one.y).replace(' ', ';'), QString::number(one.x - line, 'f', 5));
    }
    const auto withRows = [&](const QString &more) {
        return QVariantMap{{"INPUT", fileWith(QString(table + more).replace('.', ',').toUtf8(), ".csv")},
                           {"DISTANCE_FIELD", "perp"},
                           {"COUNT_FIELD", "size"}};
    };
    EXPECT_NEAR(densityWith(withRows("")), 2, 1e-4);
    EXPECT_THAT(sampled(withRows(at(62.5, 10).replace(' ', ';') + ";-999;1\n")).warnings, HasSubstr("not known"));
    EXPECT_THAT(sampled(withRows(at(62.5, 10).replace(' ', ';') + ";far;1\n")).error, HasSubstr(R"("far")"));
}

TEST(DistanceSampling, VisitsCountAsAFieldOrAsRepeatsAndLengthsAreRefused)
{
    const QStringList lines = linesOf(walked());
    const auto each = [&](const QString &effort) {
        QStringList efforts;
        std::fill_n(std::back_inserter(efforts), lines.size(), effort);
        return QVariantMap{{"TRANSECTS", layerOf(lines, efforts)}, {"EFFORT_FIELD", "count"}};
    };
    EXPECT_NEAR(densityWith(each("2")), 0.5, 1e-9);
    EXPECT_NEAR(densityWith({{"TRANSECTS", layerOf(lines + lines)}}), 0.5, 1e-9);
    EXPECT_THAT(sampled(each("1000")).error, HasSubstr("looks like the length"));
}

TEST(DistanceSampling, ALabelJoinsPiecesForTheConventionalError)
{
    QStringList pieces;
    QStringList labels;
    for (const Box &half : {Box{0, 0, 1000, 500}, Box{0, 500, 1000, 1000}})
        for (const Transect &piece : parallelLines(half, 125)) {
            pieces << linesOf({piece});
            labels << QString("T%1").arg(piece.sample);
        }
    const QVariantMap cut{{"TRANSECTS", layerOf(pieces, labels)}};
    const double whole = sampled().number("DESIGN_ERROR");
    EXPECT_NEAR(sampled(with(cut, {{"TRANSECT_FIELD", "count"}})).number("DESIGN_ERROR"), whole, 1e-6);
    EXPECT_GT(std::abs(sampled(cut).number("DESIGN_ERROR") - whole), 1);
}

TEST(DistanceSampling, TablesOfSegmentsGiveWhatTheirLinesDoAndFlatFilesAreRefused)
{
    QString segments = "Transect.Label,Sample.Label,Effort,x,y\n";
    for (const Transect &line : walked())
        for (int piece = 0; piece < 4; ++piece)
            segments += QString("T%1,%1-%2,250,%3\n")
                            .arg(line.sample)
                            .arg(piece)
                            .arg(at(line.path[0].x, 125 + 250 * piece).replace(' ', ','));
    const QVariantMap recorded{{"DISTANCE_FIELD", "count"}};
    const QVariantMap table = with(recorded, {{"TRANSECTS", fileWith(segments.toUtf8(), ".csv")},
                                              {"LENGTH_FIELD", "Effort"},
                                              {"TRANSECT_FIELD", "Transect.Label"}});
    const Outcome ofLines = sampled(recorded);
    const Outcome ofTable = sampled(table);
    EXPECT_EQ(ofTable.error + ofTable.warnings, "");
    for (const char *result : {"DESIGN_DENSITY", "DESIGN_ERROR", "TOTAL"})
        EXPECT_NEAR(ofTable.number(result) / ofLines.number(result), 1, *result == 'T' ? 0.02 : 1e-6);
    EXPECT_THAT(sampled(with(table, {{"DISTANCE_FIELD", QVariant()}})).error, HasSubstr("Give DISTANCE_FIELD"));
    const QString flat = fileWith("Region.Label,Area,Sample.Label,Effort,distance\nA,10,1,2,5\nA,10,2,2,7\n", ".csv");
    for (const char *input : {"INPUT", "TRANSECTS"})
        EXPECT_THAT(sampled({{input, flat}, {"DISTANCE_FIELD", "distance"}}).error, HasSubstr("Add x and y"));
}

TEST(DistanceSampling, ReportsCovariatesBandsStrataAndSigns)
{
    Random random(3);
    const PointPattern groups = simulate(Window(kilometre), {Process::Poisson, 4e-3}, 1).points;
    const Visibility byHabitat = [](const Point &place) { return place.y < 500 ? 0.5 : 1; };
    QString table = "x;y;perp;habitat;wind\n";
    for (const Sighting &one : sightingsOf(groups, walked(), halfNormal(20), random, byHabitat))
        table += QString("%1;%2;%3;%4\n")
                     .arg(at(one.x, one.y).replace(' ', ';'))
                     .arg(one.distance, 0, 'f', 2)
                     .arg(one.y < 500 ? "<wood>" : "open")
                     .arg(5 * random.uniform(), 0, 'f', 1);
    const Outcome outcome = sampled({{"INPUT", fileWith(table.replace('.', ',').toUtf8(), ".csv")},
                                     {"DISTANCE_FIELD", "perp"},
                                     {"DETECTION_COVARIATES", QStringList{"habitat", "wind"}},
                                     {"DISTANCE_BANDS", "2,5; 10; 20; 30; 40"},
                                     {"REGION", QVariant()},
                                     {"STRATA", layerOf({wktOf({0, 0, 1000, 500}), wktOf({0, 500, 1000, 1000})})},
                                     {"SIGNS", 10},
                                     {"SIGNS_ERROR", 1},
                                     {"OUTPUT_TOTALS", scratch(".gpkg")},
                                     {"OUTPUT_HTML", scratch(".html")}});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_NEAR(outcome.number("DESIGN_DENSITY"), 400, 50);
    for (const double half : column(outcome.path("OUTPUT_TOTALS"), "total"))
        EXPECT_NEAR(half, 200, 35);
    const std::string report = contentOf(outcome.path("OUTPUT_HTML")).toStdString();
    for (const char *part : {"&lt;wood&gt; against open", "1 more", "half-normal, no covariates", "Signs per animal",
                             "Conventional total", "edges 2.5; 10;", "χ²"})
        EXPECT_THAT(report, HasSubstr(part));
    EXPECT_THAT(report, ::testing::Not(HasSubstr("<wood>")));
}

TEST(DistanceSampling, StrataAsCategoriesStillWarnOfTheConventionalEstimate)
{
    std::vector<Transect> lines = parallelLines({0, 0, 400, 1000}, 40);
    for (const Transect &line : parallelLines({400, 0, 1000, 1000}, 200))
        lines.push_back(line);
    const auto richness = [](const Point &place) { return place.x < 400 ? 1 : 0.1; };
    Random random(4);
    const PointPattern groups = thinned(simulate(Window(kilometre), {Process::Poisson, 4e-3}, 1).points, richness, 2);
    const QVariantMap survey{{"INPUT", layerOfSightings(sightingsOf(groups, lines, halfNormal(7), random))},
                             {"TRUNCATION", 18},
                             {"TRANSECTS", layerOf(linesOf(lines))},
                             {"DISTANCE_FIELD", "count"}};
    const QString classes =
        rasterOf(Grid::over(kilometre, 20), [](const Point &place) { return place.x < 400 ? 1 : 2; });
    EXPECT_THAT(sampled(with(survey, {{"CATEGORIES", classes}})).warnings, HasSubstr("as STRATA"));
    const Outcome outcome =
        sampled(with(survey, {{"STRATA", layerOf({wktOf({0, 0, 400, 1000}), wktOf({400, 0, 1000, 1000})})}}));
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_NEAR(outcome.number("DESIGN_DENSITY") / totalCount(groups), 1, 0.12);
    EXPECT_NEAR(outcome.number("TOTAL") / totalCount(groups), 1, 0.12);
}

TEST(DistanceSampling, ACovariateCarriesTheMapBeyondTheTransects)
{
    const std::vector<Transect> south = parallelLines({0, 0, 1000, 400}, 125);
    const auto richness = [](const Point &place) { return place.x / 1000; };
    Random random(2);
    const PointPattern groups = thinned(
        simulate(Window(kilometre), {Process::Poisson, 4e-2}, 1).points,
        [&](const Point &place) { return std::exp(2 * richness(place) - 2); }, 3);
    const Outcome outcome = sampled({{"INPUT", layerOfSightings(sightingsOf(groups, south, halfNormal(15), random))},
                                     {"TRANSECTS", layerOf(linesOf(south))},
                                     {"COVARIATES", rasterOf(Grid::over(kilometre, 20), richness)}});
    ASSERT_EQ(outcome.error, "");
    const Raster map = readRaster(outcome.path());
    EXPECT_NEAR(std::log(map(0, 45) / map(0, 5)), 1.6, 0.3);
}

TEST(DistanceSampling, TheRegionIsTheZonesOrAHullAndCutsZones)
{
    const QString wide = layerOf({wktOf({-500, 0, 500, 1000})});
    const Outcome cut = sampled({{"ZONES", wide}, {"OUTPUT_TOTALS", scratch(".gpkg")}});
    EXPECT_THAT(cut.warnings, HasSubstr("1 zones reach beyond the REGION"));
    const Outcome west = sampled({{"REGION", QVariant()}, {"ZONES", layerOf({wktOf({0, 0, 500, 1000})})}});
    EXPECT_NEAR(column(cut.path("OUTPUT_TOTALS"), "total").at(0) / west.number("TOTAL"), 1, 0.01);
    EXPECT_THAT(sampled({{"REGION", QVariant()}}).warnings, HasSubstr("a hull of 0.955 km²"));
    EXPECT_THAT(sampled({{"REGION", QVariant()}, {"OUTPUT_TOTALS", scratch(".gpkg")}}).error,
                HasSubstr("Give ZONES or REGION"));
}

TEST(DistanceSampling, NamesInputThatIsNotWhatItShouldBe)
{
    EXPECT_THAT(sampled({{"TRANSECTS", transectSurvey()["REGION"]}}).error, HasSubstr("holds polygons"));
    EXPECT_THAT(sampled({{"DISTANCE_FIELD", "nothing"}}).error, HasSubstr(R"(no field "nothing")"));
    EXPECT_THAT(sampled({{"INPUT", renamed(layerOfSightings(), "dist_ft")}, {"DISTANCE_FIELD", "dist_ft"}}).warnings,
                HasSubstr("another unit, ft"));
    EXPECT_THAT(sampled({{"DISTANCE_BANDS", "0-25,25-50"}}).error, HasSubstr(R"("0-25" in DISTANCE_BANDS)"));
    EXPECT_THAT(sampled({{"SIGNS", 0}}).error, HasSubstr("above zero"));
    EXPECT_THAT(sampled({{"SIGNS_ERROR", 3}}).error, HasSubstr("Give that too"));
    EXPECT_THAT(sampled({{"LEFT_TRUNCATION", 40}}).error, HasSubstr("leaves nothing"));
    EXPECT_THAT(sampled({{"DISTANCE_FIELD", "count"}, {"DETECTION_COVARIATES", "count"}}).error, HasSubstr("itself"));
    std::vector<Sighting> nearObserver = seen();
    for (Sighting &one : nearObserver)
        one.x -= 0.8 * (std::fmod(one.x, 125) - 62.5);
    EXPECT_THAT(
        sampled({{"INPUT", renamed(layerOfSightings(nearObserver), "distance")}, {"TRUNCATION", QVariant()}}).warnings,
        HasSubstr("give that field as DISTANCE_FIELD"));
}

TEST(DistanceSampling, ACancelAtAnyStageLeavesNothing)
{
    for (const double percent : {1, 15, 30, 50, 70, 85}) {
        const QString path = scratch(".tif");
        const Outcome outcome = run(distanceSampling, with(transectSurvey(), {{"OUTPUT", path}}), {percent});
        EXPECT_FALSE(QFile::exists(path)) << percent;
        EXPECT_FALSE(outcome.results.contains("TOTAL"));
    }
}

} // namespace
} // namespace ppkrige::test
