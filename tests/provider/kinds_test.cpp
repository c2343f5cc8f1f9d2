#include "files.h"
#include "tests/support/kind_trials.h"

#include <algorithm>

namespace ppkrige::test {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;

constexpr int stationCount = 36;

QString placeOf(int station)
{
    const int row = station / 6;
    return QString("%1,%2").arg(500000 + 200 * (station % 6)).arg(5300000 + 200 * row);
}

/// Of three kinds. The first six stations have nothing at all.
int birdsAt(int station, int kind)
{
    return station < 6 ? 0 : kind == 0 ? 1 + station % 4 : kind == 1 ? station % 3 : station == 20 ? 1 : 0;
}

QString nameOf(int kind) { return QStringList{"Wren", "blue tit", "Owl"}[kind]; }

/// With `after` at the end of each.
QStringList rowsOfFinds(const QString &after = {})
{
    QStringList rows;
    for (int station = 0; station < stationCount; ++station)
        for (int kind = 0; kind < 3; ++kind)
            if (birdsAt(station, kind) > 0)
                rows << QString("%1,%2,%3").arg(placeOf(station), nameOf(kind)).arg(birdsAt(station, kind)) + after;
    return rows;
}

QStringList placesUpTo(int end, const QString &after = {})
{
    QStringList rows;
    for (int station = 0; station < end; ++station)
        rows << placeOf(station) + after;
    return rows;
}

QString tableOf(const QString &header, const QStringList &rows)
{
    return fileWith((header + '\n' + rows.join('\n') + '\n').toUtf8(), ".csv");
}

QVariantMap longForm(const QStringList &rows, const QString &header = "x,y,species,count")
{
    return {{"INPUT", tableOf(header, rows)}, {"KIND_FIELD", "species"}, {"COUNT_FIELD", "count"}};
}

QVariantMap wideForm(const std::function<QString(int, int)> &cell)
{
    QStringList rows = placesUpTo(stationCount);
    for (int station = 0; station < stationCount; ++station)
        for (int kind = 0; kind < 3; ++kind)
            rows[station] += ',' + cell(station, kind);
    return {{"INPUT", tableOf("x,y,Wren,blue tit,Owl", rows)},
            {"COUNT_FIELDS", QVariantList{"Wren", "blue tit", "Owl"}}};
}

Outcome byKind(const QVariantMap &survey, const QVariantMap &changes = {}, const RunOptions &options = {})
{
    const QVariantMap common{{"TABLE_CRS", utm},          {"SEARCH_DISTANCE", 25},
                             {"CELL_SIZE", 50},           {"REGION", layerOf({wktOf(Box{-100, -100, 1100, 1100})})},
                             {"OUTPUT", scratch(".tif")}, {"OUTPUT_TOTALS", scratch(".gpkg")}};
    return run("mapbykind", with(with(common, survey), changes), options);
}

std::vector<double> totalsOf(const Outcome &outcome)
{
    EXPECT_EQ(outcome.error, "");
    return column(outcome.path("OUTPUT_TOTALS"), "total");
}

/// blue tit, Owl and Wren.
const std::vector<double> &usualTotals()
{
    static const std::vector<double> totals = totalsOf(byKind(longForm(rowsOfFinds() + placesUpTo(6, ",,"))));
    return totals;
}

} // namespace

TEST(Kinds, HaveNamedBandsInOrderAndTotalsNearThePlainExpansion)
{
    const Outcome outcome = byKind(longForm(rowsOfFinds() + placesUpTo(6, ",,")), {{"OUTPUT_HTML", scratch(".html")}});
    EXPECT_EQ(outcome.warnings, "");
    EXPECT_THAT(infoOf(outcome.path()),
                ::testing::ContainsRegex("Description = blue tit.*Description = Owl.*Description = Wren"));
    const double expansion = square(1200) / (stationCount * pi * square(25));
    EXPECT_THAT(totalsOf(outcome),
                ElementsAre(DoubleNear(30 * expansion, 3 * expansion), DoubleNear(expansion, expansion / 4),
                            DoubleNear(77 * expansion, 7 * expansion)));
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("Found: 1, in 1 of 36 plots"));
}

TEST(Kinds, AreTheSameInAnyOrderAndForm)
{
    QStringList shuffled = rowsOfFinds() + placesUpTo(6, ",Wren,0");
    std::reverse(shuffled.begin(), shuffled.end());
    const auto written = [](int station, int kind) { return QString::number(birdsAt(station, kind)); };
    const auto pivoted = [&](int station, int kind) {
        return birdsAt(station, kind) > 0 ? written(station, kind) : "";
    };
    for (const QVariantMap &form :
         {longForm(shuffled), wideForm(written), wideForm(pivoted),
          with(wideForm(written), {{"COUNT_FIELDS", "Owl;Wren;blue tit"}}),
          with(longForm(rowsOfFinds()), {{"WINDOW", tableOf("x,y", placesUpTo(6))}}),
          with(longForm(rowsOfFinds()), {{"WINDOW", tableOf("x,y", placesUpTo(stationCount))}})}) {
        const Outcome outcome = byKind(form);
        EXPECT_THAT(totalsOf(outcome), Pointwise(DoubleNear(0.01), usualTotals())) << outcome.log;
        EXPECT_EQ(outcome.warnings, "");
    }
}

TEST(Kinds, ThatAVisitLacksAreZerosAndTotalsAreForOneVisit)
{
    // The second visit finds nothing.
    const QStringList rows = rowsOfFinds(",a") + placesUpTo(6, ",,,a") + placesUpTo(stationCount, ",,,b");
    for (const QVariantMap &form : {longForm(rows, "x,y,species,count,visit"),
                                    with(longForm(rows, "x,y,species,count,pass"), {{"VISIT_FIELD", "pass"}})}) {
        const Outcome outcome = byKind(form);
        EXPECT_NEAR(totalsOf(outcome).back() / usualTotals().back(), 0.5, 0.02);
        EXPECT_THAT(outcome.log, HasSubstr("The 36 places had 72 visits"));
    }
    EXPECT_THAT(byKind(longForm(rowsOfFinds(",2020") + rowsOfFinds(",2020"), "x,y,species,count,year")).warnings,
                HasSubstr("repeat a kind at a place"));
    QStringList planted = rowsOfFinds() + rowsOfFinds();
    for (int row = 0; row < planted.size(); ++row)
        planted[row] += QString(",%1").arg(1900 + row);
    EXPECT_THAT(byKind(longForm(planted, "x,y,species,count,year")).warnings, HasSubstr("a visit of its own"));
}

TEST(Kinds, ThatWereNotLookedForAreNoZeros)
{
    const Outcome outcome = byKind(wideForm([](int station, int kind) {
        return kind == 0 ? (station % 5 < 2 ? "" : "4") : kind == 1 ? "0" : "";
    }));
    EXPECT_THAT(outcome.warnings, HasSubstr("not looked for"));
    EXPECT_THAT(totalsOf(outcome),
                ElementsAre(0, ::testing::IsNan(), DoubleNear(4 * square(1200) / (pi * square(25)), 30)));
    EXPECT_GT(column(outcome.path("OUTPUT_TOTALS"), "upper").front(), 20);
}

TEST(Kinds, ThatDifferInCaseOrSpacesAreOneAndTheirNamesStayText)
{
    QStringList rows = rowsOfFinds() + placesUpTo(6, ",,");
    rows[0].replace("Wren", "WREN ");
    rows[2].replace("blue tit", "Bluetit");
    const Outcome outcome =
        byKind(longForm(rows.replaceInStrings("Owl", "Owl <b>")), {{"OUTPUT_HTML", scratch(".html")}});
    EXPECT_THAT(totalsOf(outcome), Pointwise(DoubleNear(0.01), usualTotals()));
    EXPECT_THAT(outcome.log, HasSubstr(R"(taken as one kind: "blue tit" and "Bluetit"; "Wren" and "WREN)"));
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("Owl &lt;b&gt;"));
}

TEST(Kinds, OfPointsHaveTheirCountsInEachZoneOrElseShares)
{
    const PointPattern points = community(3, 200, 3, 4);
    QStringList names;
    std::vector<double> counts(6);
    for (const CountedPoint &point : points) {
        names << QString::number(point.layer);
        ++counts[(point.x < 500 ? 0 : 3) + point.layer];
    }
    const QVariantMap survey{{"INPUT", layerOf(wktOf(points), names)},
                             {"KIND_FIELD", "count"},
                             {"SEARCH_DISTANCE", {}},
                             {"REGION", {}},
                             {"ZONES", layerOf({wktOf(Box{0, 0, 500, 1000}), wktOf(Box{500, 0, 1000, 1000})})}};
    EXPECT_EQ(totalsOf(byKind(survey, {{"WINDOW", layerOf({wktOf(kilometre)})}})), counts);

    const Outcome shares = byKind(survey, {{"OPPORTUNISTIC", true}, {"OUTPUT_HTML", scratch(".html")}});
    EXPECT_EQ(shares.warnings, "");
    EXPECT_THAT(totalsOf(shares), ::testing::IsEmpty());
    EXPECT_NEAR(readRaster(shares.path()).sum() / 400, (counts[0] + counts[3]) / static_cast<double>(points.size()),
                0.15);
    EXPECT_THAT(contentOf(shares.path("OUTPUT_HTML")).toStdString(), HasSubstr("It is no density"));
}

TEST(Kinds, AreRefusedWithTheCure)
{
    const QVariantMap birds = longForm(rowsOfFinds());
    for (const auto &[changes, cure] : std::vector<std::pair<QVariantMap, const char *>>{
             {{{"KIND_FIELD", {}}}, "Give either KIND_FIELD"},
             {{{"COUNT_FIELDS", "count"}}, "and not both"},
             {{{"KIND_FIELD", {}}, {"COUNT_FIELDS", "count"}}, "Leave out COUNT_FIELD"},
             {{{"KIND_FIELD", "taxon"}}, "Its columns are"},
             {{{"VISIT_FIELD", "day"}}, "Its columns are"},
             {{{"OPPORTUNISTIC", true}, {"EFFORT_FIELD", "count"}}, "Leave out one or the other"},
             {with(longForm(rowsOfFinds().filter("Wren")), {{"OPPORTUNISTIC", true}}), "its whole group"}})
        EXPECT_THAT(byKind(birds, changes).error, HasSubstr(cure));
}

TEST(Kinds, ThatOtherAlgorithmsWouldPoolAreWarnedOfOnce)
{
    const auto warningsOn = [](const QStringList &rows) {
        return QString::fromStdString(run("estimateintensity", {{"INPUT", tableOf("x,y,Species,count", rows)},
                                                                {"TABLE_CRS", utm},
                                                                {"CELL_SIZE", 100},
                                                                {"OUTPUT", scratch(".tif")}})
                                          .warnings);
    };
    EXPECT_EQ(warningsOn(rowsOfFinds()).count("mapbykind"), 1);
    EXPECT_EQ(warningsOn(rowsOfFinds().filter("Wren")).count("mapbykind"), 0);
}

} // namespace ppkrige::test
