#include "tables.h"

#include <QUrl>

namespace ppkrige::test {
namespace {

using ::testing::AllOf;

QString tabbed(QString text) { return text.replace(',', '\t'); }

const char *const eBirdHeader = "COMMON NAME,LATITUDE,LONGITUDE,SAMPLING EVENT IDENTIFIER,GROUP IDENTIFIER\n";

/// Each nest is at a checklist of its own, for which ID stands.
QString checklistsLike(const QString &pattern)
{
    QStringList rows = rowsLike(pattern).split('\n');
    const auto each = static_cast<int>(pattern.count('\n')) + 1;
    for (int k = 0; k < rows.size(); ++k)
        rows[k].replace("ID", QString::number(k / each));
    return tabbed(rows.join('\n'));
}

struct Marked {
    /// Further columns, with their values in a plain row and in a marked one.
    QString columns, plain, marked;
    const char *words;
};

/// As a table, and as the layer of points that QGIS makes of it.
void expectWarning(const Marked &rows, double observedForEachNest)
{
    SCOPED_TRACE((rows.columns + ": " + rows.marked).toStdString());
    const QString plain = "X,Y," + rows.columns + '\n' + rowsLike("EAST,NORTH," + rows.plain);
    expectNests(saved(plain));
    const QString table = saved(plain + rowsLike("EAST,NORTH," + rows.marked));
    const QVariant layer =
        layerFrom(QUrl::fromLocalFile(table).toEncoded() + "?xField=X&yField=Y&crs=" + utm, "delimitedtext");
    for (const QVariant &input : {QVariant(table), layer}) {
        const Outcome outcome = totalsOf(input);
        EXPECT_EQ(outcome.number("OBSERVED"), observedForEachNest * totalCount(nests()));
        EXPECT_THAT(outcome.warnings, HasSubstr(std::to_string(nests().size()) + ' ' + rows.words));
    }
}

} // namespace

TEST(Download, LosesTheRowsThatItsSourceDisowns)
{
    for (const Marked &rows : std::vector<Marked>{
             {"occurrenceStatus", "PRESENT", "ABSENT", "record an absence"},
             {"gbifID,individualCount", "1,", "1,0", "record an absence"},
             {"tag-local-identifier,visible", "7,true", "7,false", "are marked as outliers"},
             {"algorithm.marked.outlier,manually.marked.valid", "TRUE,TRUE", "TRUE,NA", "are marked as outliers"},
             {"SAMPLING EVENT IDENTIFIER,APPROVED", "S1,1", "S2,0", "were not accepted"},
             {"occurrenceStatus,system_review_state", "PRESENT,", "ABSENT,rejected", "were not accepted"},
             {"ReviewState", "approved", "rejected", "were not accepted"},
             {"_validation_status", "Approved", "Not Approved", "were not accepted"}})
        expectWarning(rows, 1);
    // Any survey can have columns of these names.
    expectNests(saved("lon,lat,visible,approved,issue\n" + rowsLike("LON,LAT,false,0,PRESUMED_SWAPPED")));
}

TEST(Download, KeepsAndNamesTheRowsThatMayBeNoPlainSighting)
{
    for (const Marked &rows : std::vector<Marked>{
             {"basisOfRecord", "HUMAN_OBSERVATION", "FOSSIL_SPECIMEN", "are fossils"},
             {"basisOfRecord", "PRESERVED_SPECIMEN", "LIVING_SPECIMEN", "are captive"},
             {"gbifID,issue", "1,COORDINATE_ROUNDED", "1,COORDINATE_ROUNDED;COUNTRY_COORDINATE_MISMATCH",
              "have coordinates"},
             {"coordinateUncertaintyInMeters", "30", "28000", "are placed no better"},
             {"argos:lc", "3", "Z", "are placed no better"},
             {"captive_cultivated", "false", "true", "are captive"},
             {"coordinates_obscured", "false", "true", "have their place obscured"},
             {"SAMPLING EVENT IDENTIFIER,EFFORT DISTANCE KM", "S1,.402", "S2,12.5", "are from anywhere"},
             {"meta-instanceID,nest-Accuracy", "a,4.8", "b,2000", "are placed no better"}})
        expectWarning(rows, 2);
}

TEST(Download, CountsASharedChecklistOnceForEachSpecies)
{
    const QString header = tabbed(eBirdHeader);
    expectNests(saved(header + checklistsLike("Jay,LAT,LON,SID-1,GID\nJay,LAT,LON,SID-2,GID")));
    const Outcome counted =
        totalsOf(saved("n\t" + header + checklistsLike("X,Jay,LAT,LON,SID-1,GID\n3,Jay,LAT,LON,SID-2,GID")),
                 {{"COUNT_FIELD", "n"}});
    EXPECT_EQ(counted.number("OBSERVED"), 3 * totalCount(nests()));
    // The second observer saw a species more, and the first two subspecies.
    expectNests(saved(header + checklistsLike("Jay,LAT,LON,SID-1,GID\nJay,LAT,LON,SID-1,GID\nJay,LAT,LON,SID-2,GID\n"
                                              "Wren,LAT,LON,SID-2,GID")),
                {}, 3, "[^\n]*names 2 species[^\n]*\n?");
    expectNests(saved(header + checklistsLike("Jay,LAT,LON,SID-1,\nJay,LAT,LON,SID-2,")), {}, 2);
}

TEST(Download, GivesItsBirdsAsFindingsAndItsChecklistsAsSearches)
{
    const QString visits = tabbed("LATITUDE,LONGITUDE,SAMPLING EVENT IDENTIFIER,NOTES\n") +
                           checklistsLike("LAT,LON,SID," + QString(100, 'x')) + "47.9\t9.1\tS\t\n";
    const QString archive =
        zipped({{"ebd_jay_relMay-2026.txt", tabbed(eBirdHeader) + checklistsLike("Jay,LAT,LON,SID,")},
                {"ebd_jay_relMay-2026_sampling.txt", visits},
                {"BCRCodes.txt", "1\tAleutian"}});
    expectNests(archive);
    EXPECT_THAT(
        totalsOf(archive, {{"WINDOW", archive}, {"SEARCH_DISTANCE", 50}}).log,
        AllOf(HasSubstr(R"(from "ebd_jay_relMay-2026.txt")"), HasSubstr(R"(from "ebd_jay_relMay-2026_sampling.txt")")));
    EXPECT_THAT(totalsOf(saved(visits, "UTF-8", "_sampling.txt")).warnings, HasSubstr("lists the visits"));
}

TEST(Download, MayHaveFoldersAndIsNeverChosenFromQuietly)
{
    expectNests(zipped({{"2024-01/street.csv", plainTable()}, {"2024-01/codes.csv", "code,meaning\n1,theft\n"}}));
    expectNests(
        zipped({{"nests.csv", plainTable()}, {"nests - audit.csv", "event,latitude,longitude\nstart,47.9,9\n"}}));
    const QString months = zipped({{"01/street.txt", plainTable()}, {"02/street.txt", plainTable() + plainTable()}});
    EXPECT_THAT(totalsOf(months).error, HasSubstr("|layername=01/street.txt"));
    expectNests(months + "|layername=01/street.txt");
    expectNests(months + "|layername=02/street.txt", {}, 2);
}

TEST(Download, WithTwoLikelyPlacesAsksWhichIsMeant)
{
    const QString rows = rowsLike("47.86,9.001,LAT,LON");
    const QString form = saved("location-Latitude,location-Longitude,nest-Latitude,nest-Longitude\n" + rows);
    EXPECT_THAT(totalsOf(form).error, HasSubstr("Several columns"));
    expectNests(form, {{"X_FIELD", "nest-Longitude"}});
    expectNests(saved("argos:lat1,argos:lon1,location-lat,location-long\n" + rows));
    expectNests(saved("private_latitude,private_longitude,latitude,longitude\n" + rows));
    expectNests(saved("gps;_gps_latitude;_gps_longitude;_gps_precision\n" + rowsLike("LAT LON 400 5;LAT;LON;5")));
}

TEST(GpxFile, GivesItsTracksAsTheSurveyedArea)
{
    const auto at = [](const Point &place) {
        return QString(R"(lat="%1" lon="%2")").arg(place.y, 0, 'f', 8).arg(place.x, 0, 'f', 8);
    };
    const QString ends =
        converted(converted(layerOf(wktOf(PointPattern{{{500, -1}}, {{500, 1001}}})), ".gpkg", {"-t_srs", "EPSG:4326"}),
                  ".csv", {"-lco", "GEOMETRY=AS_XY"});
    QString text = R"(<?xml version="1.0"?><gpx version="1.1" creator="test">)";
    for (const Point &nest : degreesOfNests())
        text += "<wpt " + at(nest) + "/>";
    text += "<trk><trkseg>";
    for (const int k : {0, 1})
        text += "<trkpt " + at({column(ends, "X")[k], column(ends, "Y")[k]}) + "/>";
    const QString file = saved(text + "</trkseg></trk></gpx>", "UTF-8", ".gpx");
    const Outcome outcome = totalsOf(file, {{"WINDOW", file}, {"SEARCH_DISTANCE", 250}});
    EXPECT_NEAR(column(outcome.path(), "surveyed")[0], 0.5, 0.002);
    EXPECT_THAT(outcome.log, HasSubstr("The tracks of WINDOW"));
    EXPECT_THAT(outcome.warnings, ::testing::Not(HasSubstr("Only the layer")));
}

} // namespace ppkrige::test
