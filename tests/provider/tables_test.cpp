#include "provider/input/vector/numerals.h"
#include "tables.h"

#include <QRegularExpression>
#include <QUrl>
#include <cpl_vsi.h>

namespace ppkrige::test {
namespace {

using ::testing::AllOf;

/// Each line of the text is a row, and none is a header.
QString asCells(const QString &text) { return saved("a,b,c\n" + text); }

} // namespace

TEST(Table, GivesTheLayersMapAndSaysHowItWasRead)
{
    const QVariantMap survey = with(plainSurvey(), {{"INPUT", saved("x,y\n" + rowsLike("EAST,NORTH"))}});
    const Raster want = mapped("estimateintensity", plainSurvey());
    EXPECT_LT(largestDifference(mapped("estimateintensity", survey), want), 1e-5 * want.largest());
    EXPECT_THAT(totalsOf(survey["INPUT"]).log,
                HasSubstr(R"(x in the column "x" and y in "y", in EPSG:32632, like WINDOW)"));
    EXPECT_THAT(totalsOf(saved(plainTable())).log, HasSubstr("in EPSG:4326"));
    const QVariantMap tile{{"INTENSITY", 500}, {"EXTENT", "500000,500300,5300000,5300300 [EPSG:32632]"}};
    EXPECT_LT(largestDifference(mapped("estimateintensity", with(survey, tile)),
                                mapped("estimateintensity", with(plainSurvey(), tile))),
              1e-5 * want.largest());
}

TEST(Table, HasItsColumnsFoundByName)
{
    for (const char *names : {"lon,lat",
                              "LONG,LAT",
                              " Lng , Lat ",
                              "decimalLongitude,decimalLatitude",
                              "decimallongitude,decimallatitude",
                              "location-long,location-lat",
                              "Longitude (°E),Latitude (°N)",
                              "LON_DD,LAT_DD",
                              "nest_lon,nest_lat",
                              "GPSLon,GPSLat",
                              "Längengrad,Breitengrad",
                              "geogr. Länge,geogr. Breite",
                              "Longitud,Latitud",
                              "Longitudine,Latitudine",
                              "lengtegraad,breedtegraad",
                              "Długość geograficzna,Szerokość geograficzna",
                              "Længdegrad,Breddegrad",
                              "Долгота,Широта",
                              "Γεωγραφικό μήκος,Γεωγραφικό πλάτος",
                              "X,Y",
                              "X (longitude),Y (latitude)"})
        expectNests(saved(QString("id,") + names + "\n" + rowsLike("1,LON,LAT")));
    for (const char *names :
         {"x,y", "Easting,Northing", "POINT_X,POINT_Y", "UTM_E,UTM_N", "xcoord,ycoord", "X_L93,Y_L93",
          "Rechtswert,Hochwert", "Coordonnée X,Coordonnée Y", "Este (m),Norte (m)", "Öst,Nord"})
        expectNests(saved(QString(names) + "\n" + rowsLike("EAST,NORTH")));
    expectNests(saved("n,lat,e,lon,verbatimLatitude,verbatimLongitude\n" + rowsLike("1,LAT,2,LON,3,4")));
    expectNests(saved("x,y,n\n" + rowsLike("EAST,NORTH,3")));
    expectNests(saved("x,y,lon,lat\n" + rowsLike("EAST,NORTH,1,2")), {{"TABLE_CRS", utm}});
}

TEST(Table, MaySaveItsTextInAnyUsualWay)
{
    // The ways are crossed at random, since each on its own can hide a fault of two together.
    Random random(7);
    const auto any = [&](const auto &options) { return options[static_cast<int>(random.uniform() * options.size())]; };
    for (int round = 0; round < 60; ++round) {
        const QString separator = any(QStringList{",", ";", "\t", "|", "  "});
        const QChar mark = any(QString(".,"));
        const QString quote = separator == mark ? "\"" : any(QStringList{"", "\""});
        const auto line = [&](const QStringList &cells) {
            return quote + cells.join(quote + separator + quote) + quote;
        };
        const QString title = any(QStringList{"", "Nests by latitude, longitude; 2024\n\n", "sep=" + separator + "\n",
                                              "# x y\n" + line({"", "", ""}) + "\n"});
        const bool inMetres = random.uniform() < 0.5;
        const QString header =
            line(inMetres ? QStringList{"Hochwert", "Art", "Rechtswert"} : QStringList{"BREITE", "Art", "LÄNGE"});
        const QString row =
            line(inMetres ? QStringList{"NORTH", "Gérbil", "EAST"} : QStringList{"LAT", "Gérbil", "LON"});
        QString text = title + header + "\n" + rowsLike(row + any(QStringList{"", "\n", separator}), mark);
        text = text.left(text.size() - any(QList<int>{0, 1})).replace('\n', any(QStringList{"\n", "\r\n", "\r"}));
        const char *encoding =
            any(QList<const char *>{"UTF-8", "windows-1252", "macintosh", "IBM850", "UTF-16LE", "UTF-16BE"});
        const QString byteOrderMark = encoding[0] == 'U' && random.uniform() < 0.5 ? QString(QChar(0xfeff)) : "";
        expectNests(saved(byteOrderMark + text, encoding, any(QStringList{".csv", ".txt", ".tsv", ".CSV"})));
    }
    expectNests(saved("Вид;Долгота;Широта\n" + rowsLike("Горилла;LON;LAT", ','), "windows-1251"));
    expectNests(saved("Długość;Szerokość\n" + rowsLike("LON;LAT", ','), "windows-1250"));
}

TEST(Table, KeepsEveryRowWhateverItsQuotes)
{
    expectNests(saved("note,lon,lat\n" + rowsLike("\"by the \"\"old\"\" oak, 3 m up,\nsee photo\",LON,LAT")));
    expectNests(saved("dbh,lon,lat\n" + rowsLike("12\",LON,LAT")));
    QStringList gbif = rowsLike("near camp\tLAT\tLON\tPRESENT").split('\n');
    gbif[3].prepend('"');
    gbif[9].replace("camp", "camp\"");
    gbif[20].prepend("\"Big\" tree ");
    const QString header = "locality\tdecimalLatitude\tdecimalLongitude\toccurrenceStatus\n";
    expectNests(saved(header + gbif.join('\n')));
    const Outcome withAbsences = totalsOf(saved(header + gbif.join('\n') + rowsLike("far\tLAT\tLON\tABSENT")));
    EXPECT_EQ(withAbsences.number("OBSERVED"), totalCount(nests()));
    EXPECT_THAT(withAbsences.warnings, HasSubstr("record an absence"));
}

TEST(Table, MayBeAWorkbookAnArchiveOrAnyLayer)
{
    const QString plain = saved(plainTable());
    for (const char *ending : {".xlsx", ".ods", ".gpkg", ".dbf"})
        expectNests(converted(plain, ending));
    for (const char *ending : {".xlsx", ".ods"}) {
        const QString book = scratch(ending);
        addLayer(book, asCells("About this survey,,\n"), "Notes");
        addLayer(book, asCells("Survey of 2024,,\n,,\n" + plainTable()), "Nests");
        expectNests(book);
        addLayer(book, saved("lat,lon\n" + rowsLike("LAT,LON") + rowsLike("LAT,LON")), "Twice");
        EXPECT_THAT(totalsOf(book).warnings, AllOf(HasSubstr(R"(sheet "Nests")"), HasSubstr(R"("Twice")")));
        expectNests(book + "|layername=Twice", {}, 2);
    }
    const QString archive = scratch(".zip");
    VSILFILE *member = VSIFOpenL(("/vsizip/" + archive + "/0012345.csv").toUtf8().constData(), "wb");
    const QByteArray text = ("dbh\tlon\tlat\n" + rowsLike("12\"\tLON\tLAT")).toUtf8();
    VSIFWriteL(text.constData(), 1, text.size(), member);
    VSIFCloseL(member);
    expectNests(archive);

    expectNests(inMemory(plain));
    expectNests(layerFrom(saved("Title,,\n" + plainTable()), "ogr"));
    expectNests(
        layerFrom(QUrl::fromLocalFile(saved(plainTable().replace(',', ':'))).toEncoded() + "?delimiter=:&geomType=none",
                  "delimitedtext"));
    const QString more = saved(plainTable() + rowsLike("Chimpanzee,LON,LAT"));
    expectNests(selection(more, "species = 'Gorilla'"));
    expectNests(layerFrom(more + "|subset=species = 'Gorilla'", "ogr"));
    expectNests(saved("WKT,id\n" + rowsLike("POINT(LON LAT),1")), {{"TABLE_CRS", "EPSG:4326"}});
    EXPECT_EQ(runAsTask("optimalmesh", {{"INPUT", saved(plainTable(), "UTF-16LE", ".txt")}}).error, "");
}

TEST(Table, TakesTheColumnsAndTheCrsThatItIsGiven)
{
    const QString rows = rowsLike("NORTH;7;EAST");
    expectNests(saved("b;Größe;a\n" + rows, "windows-1252"),
                {{"X_FIELD", "A"}, {"Y_FIELD", "b"}, {"COUNT_FIELD", "größe"}}, 7);
    // As the dialog lists them, when QGIS misreads the encoding or sees no header.
    expectNests(saved("y;Größe;x\n" + rows, "windows-1252"), {{"COUNT_FIELD", "Gr��e"}}, 7);
    expectNests(saved(rows), {{"X_FIELD", "field_3"}, {"Y_FIELD", "field_1"}});
    expectNests(saved("Title\nb;n;a\n" + rows), {{"X_FIELD", "field_3"}, {"Y_FIELD", "field_1"}, {"COUNT_FIELD", "n"}},
                7);
    const QString elsewhere =
        converted(plainSurvey()["INPUT"].toString(), ".csv", {"-t_srs", "EPSG:3035", "-lco", "GEOMETRY=AS_XY"});
    expectNests(elsewhere, {{"TABLE_CRS", "EPSG:3035"}});
    EXPECT_THAT(totalsOf(elsewhere).error, HasSubstr("TABLE_CRS"));
    EXPECT_THAT(totalsOf(elsewhere, {{"TABLE_CRS", "EPSG:0"}}).error, HasSubstr("no CRS that QGIS knows"));
    const QString drawn =
        run("simulate", {{"WINDOW", converted(plainSurvey()["WINDOW"].toString(), ".gpkg", {"-t_srs", "EPSG:3035"})},
                         {"OUTPUT", scratch(".csv")}})
            .path();
    EXPECT_EQ(totalsOf(drawn).number("OBSERVED"), length(column(drawn, "id")));
}

TEST(Table, CountsWestwardsIfItsHeaderSaysSo)
{
    const QString mirrored =
        converted(plainSurvey()["WINDOW"].toString(), ".gpkg", {"-t_srs", "+proj=longlat +datum=WGS84 +axis=wnu"});
    const QString west = converted(mirrored, ".gpkg", {"-a_srs", "EPSG:4326"});
    for (const QString &table :
         {"Longitude (W),Latitude (N)\n" + rowsLike("LON,LAT"), "Long (W°),Lat (N°)\n" + rowsLike("LON,LAT"),
          "id;Lat (N) Long (W)\n" + rowsLike("1;LAT LON")})
        EXPECT_EQ(totalsOf(saved(table), {{"WINDOW", west}, {"ZONES", west}}).number("OBSERVED"), totalCount(nests()));
}

TEST(Uncounted, PointsAreSkippedOrTakenAsOne)
{
    const QString table =
        saved("OBSERVATION COUNT\tLATITUDE\tLONGITUDE\n" + rowsLike("3\tLAT\tLON\nX\tLAT\tLON\n\tLAT\tLON"));
    const Outcome skipping = totalsOf(table, {{"COUNT_FIELD", "OBSERVATION COUNT"}});
    EXPECT_EQ(skipping.number("OBSERVED"), 3 * totalCount(nests()));
    EXPECT_THAT(skipping.warnings, HasSubstr(std::to_string(2 * nests().size()) + " with no count (UNCOUNTED"));
    expectNests(table, {{"COUNT_FIELD", "OBSERVATION COUNT"}, {"UNCOUNTED", 1}}, 5);
    expectNests(layerOf(wktOf(nests()), {"x", "NA", "1"}), {{"COUNT_FIELD", "count"}, {"UNCOUNTED", 1}});
}

TEST(Table, ThatIsUnclearIsRefusedWithItsColumns)
{
    EXPECT_THAT(refusalOf("Title\nArt;a;b\n" + rowsLike("Gorilla;LON;LAT", ',')),
                HasSubstr(R"(columns are: "Art", "a", "b".)"));
    EXPECT_THAT(refusalOf("start_lon,start_lat,end_lon,end_lat\n" + rowsLike("LON,LAT,LON,LAT")),
                HasSubstr(R"("start_lon" and "start_lat"; "end_lon" and "end_lat")"));
    EXPECT_THAT(refusalOf("x,y,Länge,Breite\n" + rowsLike("EAST,NORTH,9,47")), HasSubstr("Several columns"));
    EXPECT_THAT(refusalOf("lon_deg,lon_min,lat_deg,lat_min\n9,0.4,47,51.5\n"), HasSubstr("Several columns"));
    EXPECT_THAT(refusalOf(plainTable(), {{"X_FIELD", "east"}}), HasSubstr(R"(no column "east")"));
    EXPECT_THAT(refusalOf(plainTable(), {{"COUNT_FIELD", "n"}}), HasSubstr(R"("species", "longitude", "latitude")"));
    EXPECT_THAT(refusalOf(""), HasSubstr("empty"));
    EXPECT_THAT(refusalOf("x,y\n\"500,123\",\"300,456\"\n"), HasSubstr("thousands or a decimal"));
    EXPECT_THAT(refusalOf("lon,lat\n" + rowsLike("EAST,NORTH")), HasSubstr("TABLE_CRS"));
    EXPECT_THAT(refusalOf("lon,lat\n" + rowsLike("LAT,LON")), HasSubstr("other way round"));
}

TEST(Table, WhoseRowsWouldBeMisreadIsRefusedWithTheLine)
{
    EXPECT_THAT(refusalOf("lon,lat\n" + rowsLike("LON,LAT", ',')), HasSubstr("on line 2 of INPUT"));
    EXPECT_THAT(refusalOf("dbh x y\n" + rowsLike("1 12.5 EAST NORTH")), HasSubstr("has 4 cells"));
    EXPECT_THAT(refusalOf("dbh x y h\n" + rowsLike("EAST NORTH 12.5")), HasSubstr("has 3 cells"));
    EXPECT_THAT(refusalOf("lon,lat\n" + rowsLike("LON,LAT") + "lat,lon\n" + rowsLike("LAT,LON")),
                HasSubstr("second header"));
    EXPECT_THAT(refusalOf("lon,lat\n" + rowsLike("LON O,LAT")),
                AllOf(HasSubstr("not numbers"), HasSubstr("on line 2")));
    expectNests(saved(plainTable() + plainTable()), {}, 2);
    const Outcome outcome = totalsOf(saved(plainTable() + "Gorilla,see notes,47.86\nGorilla,NA,NA\n"));
    EXPECT_EQ(outcome.number("OBSERVED"), totalCount(nests()));
    EXPECT_THAT(outcome.warnings, AllOf(HasSubstr("\"see notes\" on line " + std::to_string(nests().size() + 2)),
                                        HasSubstr("1 with no usable coordinates")));
}

TEST(Table, TellsRecordsFromWhatSurroundsThem)
{
    const QVariantMap counted{{"COUNT_FIELD", "n"}};
    const QString rows = "id,lon,lat,trees,n,note\n" + rowsLike("a,LON,LAT,12,1,");
    EXPECT_THAT(refusalOf(rows + "b,9.005,47.858,12,13,1,\n", counted), HasSubstr("has 7 cells"));
    EXPECT_THAT(refusalOf("lon,lat,n,n\n" + rowsLike("LON,LAT,1,2"), counted), HasSubstr("Several columns"));
    const Outcome outcome =
        totalsOf(saved(rows + "# 41,9.005,47.858,1,1,\nMean,9.005,47.858,1,5,\n# the end\n"), counted);
    EXPECT_EQ(outcome.number("OBSERVED"), totalCount(nests()) + 1);
    EXPECT_THAT(outcome.warnings, AllOf(HasSubstr("start with #"), HasSubstr("a total or a mean")));
    EXPECT_EQ(
        totalsOf(saved("lon,lat,n\ndegrees_east,degrees_north,\n" + rowsLike("LON,LAT,2")), counted).number("OBSERVED"),
        2 * totalCount(nests()));
    expectNests(converted(asCells("lon,lat,n\n" + rowsLike("LON,LAT,1.125")), ".xlsx"), counted, 1.125);
}

TEST(Table, IsFoundAmongTheFilesOfADownload)
{
    expectNests(zipped({{"ebd_2024.txt", plainTable()}, {"terms_of_use.txt", "Cite it."}}));
    expectNests(zipped({{"occurrence.txt", plainTable()}, {"verbatim.txt", plainTable() + plainTable()}}));
    expectNests(zipped({{"observations.csv", plainTable()}, {"README.txt", "Hello"}, {"__MACOSX/._a.csv", "x"}}));
    EXPECT_THAT(totalsOf(zipped({{"a.csv", plainTable()}, {"b.csv", plainTable()}})).error,
                HasSubstr("several tables"));
}

TEST(Table, HasItsNamesMatchedWhateverBecameOfTheirAccents)
{
    for (const QString names : {"Länge,Breite", "LÄNGENGRAD,BREITENGRAD", "Længdegrad,Breddegrad", "Długość,Szerokość",
                                "Zeměpisná délka,Zeměpisná šířka", "Longitude (°E),Latitude (°N)", "Long°E,Lat°N"}) {
        const QString rows = '\n' + rowsLike("LON,LAT");
        expectNests(saved(QString::fromLatin1(names.toUtf8()) + rows));
        expectNests(saved(QString(names).replace(QRegularExpression("[^ -~]"), QChar(0xfffd)) + rows));
        expectNests(saved(names.normalized(QString::NormalizationForm_D) + rows));
    }
    expectNests(saved("Lange,Breite\n" + rowsLike("LON,LAT")));
    expectNests(saved("St,Öst,Nord\n" + rowsLike("1,EAST,NORTH"), "windows-1252"));
    for (const char *page : {"UTF-8", "windows-1252", "IBM850", "macintosh"})
        expectNests(saved("lon;lat;Größe;Grüße\n" + rowsLike("LON°;LAT°;1;"), page), {}, 1);
    expectNests(saved("lon,lat,Höhe\n" + rowsLike("LON,LAT,2")), {{"COUNT_FIELD", "Höhe"}}, 2);
}

TEST(Table, TellsQuotesThatEncloseACellFromStrayOnes)
{
    expectNests(saved("note,dbh,path,lon,lat\n" + rowsLike(R"("oak, old",12","C:\photos\",LON,LAT)")));
    expectNests(saved("lon,lat\n" + rowsLike(R"(="LON","=""LAT""")")));
    expectNests(saved("note,lon,lat\n" + rowsLike("\"oak,\told\",LON,LAT")));
    expectNests(saved("note lon lat\n" + rowsLike(R"("the \"old\" oak of 12\"" LON LAT)")));
    expectNests(saved("lon\tnote\tlat\n" + rowsLike("LON\t\"two\nlines\"\tLAT")));
    expectNests(saved("place\tdbh\tlon\tlat\n" + rowsLike("\"near\t12\"\tLON\tLAT")));
    for (const QString separator : {"\t", ",", ";"}) {
        QStringList rows = rowsLike("wood LAT LON ").replace(' ', separator).split('\n');
        rows[50] += "\"seen at dusk";
        rows[53].replace("wood", "pipe of 12\"");
        rows[rows.size() - 3] += "\"never closed";
        expectNests(saved(QString("place lat lon note\n").replace(' ', separator) + rows.join('\n')));
    }
}

TEST(Table, MayHaveBothCoordinatesInOneCell)
{
    for (const auto &[name, cell] : std::vector<std::pair<QString, QString>>{{"Lat/Long", "LAT LON"},
                                                                             {"lonlat", "LON/LAT"},
                                                                             {"Coordinates", "\"LAT, LON\""},
                                                                             {"where", "\"(LAT,LON)\""},
                                                                             {"GPS", "LON°E LAT°N"},
                                                                             {"GPS", "N LAT E LON"},
                                                                             {"the_geom", "POINT (LON LAT)"},
                                                                             {"nest", "LAT LON 412.5 4.8"},
                                                                             {"x y", "EAST NORTH"}})
        expectNests(saved("tree," + name + ",note\n" + rowsLike("T1," + cell + ",tall")));
    expectNests(saved("id,Location\n" + rowsLike("1,\"12 Main St\nTown\n(LAT, LON)\"")));
    EXPECT_THAT(refusalOf("tree,Lat/Long\n" + rowsLike("T1,47 51.417 9 0.361")), HasSubstr("not clear"));
    expectNests(saved("Baum;Ort\n" + rowsLike("1;LAT LON", ',')));
    expectNests(saved("position\n" + rowsLike("\"LAT, LON\"")));

    const QString two = saved("tree,camp,nest\n" + rowsLike("T1,47.86000 9.00100,LON LAT"));
    EXPECT_THAT(totalsOf(two).error, HasSubstr(R"("camp"; "nest")"));
    expectNests(two, {{"X_FIELD", "nest"}});
    EXPECT_THAT(totalsOf(two, {{"Y_FIELD", "nest"}}).error, HasSubstr("its first number"));
    const auto aloneIn = [](const QString &name) {
        return run("optimalmesh", {{"INPUT", saved("tree," + name + '\n' + rowsLike("T1,LAT LON"))}}).warnings;
    };
    EXPECT_THAT(aloneIn("where"), HasSubstr("Nothing tells the order"));
    EXPECT_THAT(aloneIn("lat lon"), ::testing::Not(HasSubstr("order")));
}

TEST(Table, MayHaveTheRowNamesOfR)
{
    const auto numbered = [](const QString &pattern) {
        QStringList rows = rowsLike(pattern).split('\n');
        for (int k = 0; k < rows.size(); ++k)
            rows[k].replace("ROW", QString::number(k + 1));
        return rows.join('\n');
    };
    expectNests(saved("\"dbh\" \"x\" \"y\"\n" + numbered("\"ROW\" 12.5 EAST NORTH"), "UTF-8", ".txt"));
    expectNests(saved("lon\tlat\tn\n" + numbered("ROW\tLON\tLAT\t2")), {{"COUNT_FIELD", "n"}}, 2);
    expectNests(saved("species,lon,lat\n" + numbered("siteROW,jay,LON,LAT")));
    expectNests(saved("\"\",\"lon\",\"lat\"\n" + numbered("\"ROW\",LON,LAT")));
    expectNests(saved("id,lon,lat\n" + numbered("ROW,LON,LAT,unnamed")));
    EXPECT_THAT(refusalOf("id,x,y\n" + numbered("ROW,EAST,NORTH,3")), HasSubstr("has 4 cells"));
}

TEST(Table, HasEachRowInItsOwnUtmZone)
{
    const QString next =
        converted(plainSurvey()["INPUT"].toString(), ".csv", {"-t_srs", "EPSG:32633", "-lco", "GEOMETRY=AS_XY"});
    const std::vector<double> x = column(next, "X");
    const std::vector<double> y = column(next, "Y");
    const auto table = [&](const QString &name, const QString &band) {
        QStringList rows = rowsLike("32" + band + ",EAST,NORTH").split('\n');
        for (int k = 1; k < length(x); k += 2)
            rows[k] = QString("33%1,%2,%3").arg(band).arg(x[k], 0, 'f', 3).arg(y[k], 0, 'f', 3);
        return saved(name + ",easting,northing\n" + rows.join('\n'));
    };
    expectNests(table("utm_zone", "T"));
    expectNests(table("Zone", ""));
    expectNests(table("Zone", " N"), {{"WINDOW", inDegrees("WINDOW")}});
    expectNests(table("UTM zone", ""), {{"WINDOW", inDegrees("WINDOW")}});
    const auto meshOf = [](const QString &input) { return run("optimalmesh", {{"INPUT", input}}); };
    EXPECT_NEAR(meshOf(table("zone", "T")).number("CELL_SIZE"),
                meshOf(plainSurvey()["INPUT"].toString()).number("CELL_SIZE"), 0.01);
    EXPECT_THAT(meshOf(table("utm_zone", "")).error, HasSubstr("hemisphere"));
    // The survey's own zones are none of UTM's.
    expectNests(saved("zone,x,y\n" + rowsLike("3N,EAST,NORTH")));
    expectNests(saved("Zone,UTM_E,UTM_N\n" + rowsLike("1,EAST,NORTH\n2,EAST,NORTH")), {}, 2);
    expectNests(saved("Zone,x,y\n" + rowsLike("33,EAST,NORTH\n5,EAST,NORTH")), {}, 2);
    for (const char *name : {"UTM Zone (WGS84)", "GridZone", "UTM"})
        expectNests(table(name, ".0"));
    EXPECT_THAT(totalsOf(saved(contentOf(table("zone", "")) + ",500100,5300100\n")).error, HasSubstr("which UTM zone"));
}

TEST(Table, NamesWhatASpreadsheetDidToANumber)
{
    for (const char *damaged : {"47.862.345", "47862345", "12-May", "2024-05-09", "#VALUE!", "#####"})
        EXPECT_THAT(refusalOf("lon;lat\n" + rowsLike(QString("LON;") + damaged)), HasSubstr("spreadsheet")) << damaged;
    EXPECT_THAT(refusalOf("x,y\n" + rowsLike("EAST,5.30E+06")), HasSubstr("rounded to a few digits"));
    EXPECT_THAT(refusalOf("x,y,n\n" + rowsLike("EAST,NORTH,2-Jan"), {{"COUNT_FIELD", "n"}}), HasSubstr("into a date"));
    const Outcome once = totalsOf(saved(plainTable() + "Gorilla,9005,47.858\n"));
    EXPECT_EQ(once.number("OBSERVED"), totalCount(nests()));
    EXPECT_THAT(once.warnings, HasSubstr("dropped its decimal mark"));
    expectNests(saved("lon,lat\n" + rowsLike("EAST,NORTH")), {{"TABLE_CRS", utm}});
}

TEST(Table, WithoutLineEndsIsRefusedByItsLimit)
{
    EXPECT_THAT(refusalOf("lon,lat," + rowsLike("LON,LAT").replace('\n', ',').repeated(100)),
                HasSubstr("a million characters"));
}

TEST(Numeral, IsReadAsPeopleWriteIt)
{
    const double angle = 47 + 51 / 60.0 + 44.4 / 3600;
    for (const auto &[text, value] : std::vector<std::pair<QString, double>>{{" 47,86 ", 47.86},
                                                                             {"−47.86", -47.86},
                                                                             {"+4.786E1", 47.86},
                                                                             {"'47.86", 47.86},
                                                                             {"=\"47.86\"", 47.86},
                                                                             {"5.300.123,5", 5300123.5},
                                                                             {"5,300,123.5", 5300123.5},
                                                                             {"5\u202f300\u202f123", 5300123},
                                                                             {"2'600'123.5", 2600123.5},
                                                                             {"0,123", 0.123},
                                                                             {"47.86°", 47.86},
                                                                             {"47,86° S", -47.86},
                                                                             {"W 47.86", -47.86},
                                                                             {"47°51'44.4\"N", angle},
                                                                             {"47º 51′ 44,4″ W", -angle},
                                                                             {"47 51 44.4", angle},
                                                                             {"-47:51:44.4", -angle},
                                                                             {"N47° 51.74'", angle},
                                                                             {"-0°30'", -0.5},
                                                                             {"47.86E", 47.86},
                                                                             {"47¡51Õ44.4ÓN", angle},
                                                                             {"345106.39 m E", 345106.39},
                                                                             {"47º 51´ 44.4´´", angle}}) {
        EXPECT_NEAR(coordinateOf(text).asDecimal(), value, 1e-9) << text.toStdString();
        EXPECT_FALSE(coordinateOf(text).isAmbiguous()) << text.toStdString();
    }
    for (const char *text : {"", "inf", "nan", "47.86.1", "1,23,456", "47°61'", "47.5°30'", "-47 N", "N47 S", "9.1 O",
                             "12 km", "2024-05-01"})
        EXPECT_FALSE(coordinateOf(QString(text)).isNumber()) << text;
}

TEST(Numeral, ThatIsAmbiguousFollowsItsColumn)
{
    for (const auto &[other, value] : {std::pair{"0,5", 1.25}, {"0.5", 1250.0}, {"1,000,000", 1250.0}, {"7", -1.0}}) {
        DecimalMark mark;
        mark.note(numeralOf(QString(other)));
        const double read = mark.valueOf(numeralOf(QString("1,250")));
        EXPECT_EQ(std::isnan(read) ? -1 : read, value) << other;
    }
}

} // namespace ppkrige::test
