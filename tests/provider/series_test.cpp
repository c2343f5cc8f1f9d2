#include "files.h"

#include <QDate>
#include <QFile>

#include <array>

namespace ppkrige::test {
namespace {

/// Twelve stations on each of these dates. The kth visit finds about `level(k)` at each.
QVariantMap stationsOn(
    const QStringList &dates, const std::function<double(int)> &level = [](int) { return 20; })
{
    QString rows = "x;y;when;found\n";
    for (int visit = 0; visit < dates.size(); ++visit)
        for (int station = 0; station < 12; ++station) {
            const int row = station / 4;
            rows += QString("%1;%2;%3;%4\n")
                        .arg(500000 + 1000 * (station % 4))
                        .arg(5300000 + 1000 * row)
                        .arg(dates[visit])
                        .arg(std::round(level(visit)) + station % 3);
        }
    return {{"INPUT", fileWith(rows.toUtf8(), ".csv")},
            {"TABLE_CRS", utm},
            {"TIME_FIELD", "when"},
            {"COUNT_FIELD", "found"},
            {"SEARCH_DISTANCE", 50}};
}

/// Four points a day on the kilometre square, with their dates in the field "count".
QVariantMap watchedFrom(QDate first, QDate last)
{
    Random random(1);
    PointPattern points;
    QStringList dates;
    for (QDate day = first; day <= last; day = day.addDays(1))
        for (int k = 0; k < 4; ++k) {
            points.push_back({random.within({0, 0, 1000, 1000})});
            dates << day.toString(Qt::ISODate);
        }
    return {{"INPUT", layerOf(wktOf(points), dates)},
            {"TIME_FIELD", "count"},
            {"WINDOW", layerOf({wktOf(Box{0, 0, 1000, 1000})})}};
}

Outcome overTime(const QVariantMap &survey, const QVariantMap &changes = {}, const RunOptions &options = {})
{
    return run("changeovertime",
               with(with({{"OUTPUT", scratch(".tif")}, {"OUTPUT_TOTALS", scratch(".csv")}, {"CELL_SIZE", 50}}, survey),
                    changes),
               options);
}

std::string periodsOf(const Outcome &outcome)
{
    if (!outcome.error.empty())
        return outcome.error;
    QStringList names;
    for (const QString &line : QString::fromStdString(infoOf(outcome.path())).split('\n'))
        if (line.startsWith("  Description = "))
            names << line.section(" = ", 1);
    return names.join(' ').toStdString();
}

} // namespace

TEST(Dates, AreReadInTheUsualSpellings)
{
    for (const QStringList &dates : std::vector<QStringList>{{"2021-03-14T23:30:00Z", "2021-02-01 07:05"},
                                                             {"14/03/2021", "1/2/2021"},
                                                             {"3/14/21 9:00 PM", "2/1/21"},
                                                             {"04.03.2021", "01.02.2021"},
                                                             {"14 Mar 2021", "February 1st, 2021"},
                                                             {"14-MAR-21", "01feb2021"},
                                                             {"20210314", "2021/2/1"},
                                                             {"Mar-21", "202102"},
                                                             {"2021-03-14/2021-03-16", "2021-02"}})
        EXPECT_EQ(periodsOf(overTime(stationsOn(dates), {{"PERIOD", 3}})), "2021-02 2021-03") << dates[0].toStdString();
}

TEST(Dates, AreRefusedIfTheDayAndTheMonthCouldBeSwapped)
{
    EXPECT_THAT(overTime(stationsOn({"03/04/2021", "05/06/2021"})).error,
                HasSubstr("whether the day or the month comes first"));
    EXPECT_THAT(overTime(stationsOn({"13/04/2021", "05/16/2021"})).error, HasSubstr("month first in \"05/16/2021\""));
}

TEST(Dates, ThatAreMissingAreCountedInAWarning)
{
    const Outcome outcome = overTime(stationsOn({"2019", "", "2021", "unknown", "2020"}));
    EXPECT_EQ(periodsOf(outcome), "2019 2020 2021");
    EXPECT_THAT(outcome.warnings, ::testing::AllOf(HasSubstr("24 records"), HasSubstr("\"unknown\"")));
}

TEST(Periods, AreNamedAndSortedInTheOrderOfTime)
{
    const QStringList days{"2021-01-03", "2021-04-05"};
    EXPECT_EQ(periodsOf(overTime(stationsOn(days), {{"PERIOD", 2}})), "2020-W53 2021-W14");
    EXPECT_EQ(periodsOf(overTime(stationsOn(days), {{"PERIOD", 4}})), "2021-Q1 2021-Q2");
    EXPECT_EQ(periodsOf(overTime(stationsOn({"2015-06-03", "2019-07-02", "2017-06-20"}))), "2015 2017 2019");
    EXPECT_EQ(periodsOf(overTime(stationsOn({"round10", "round9"}))), "round9 round10");
    EXPECT_EQ(periodsOf(overTime(stationsOn({"2011/12", "2010/11"}))), "2010/11 2011/12");
    EXPECT_EQ(periodsOf(overTime(stationsOn({"April", "Feb"}))), "Feb April");
    EXPECT_THAT(overTime(stationsOn({"before", "after"})).warnings, HasSubstr("in this order: after, before"));
}

TEST(Periods, ThatCannotBeHadAreRefusedWithTheCure)
{
    EXPECT_THAT(overTime(watchedFrom({2010, 1, 1}, {2015, 12, 31}), {{"PERIOD", 1}}).error,
                HasSubstr("Choose a month"));
    EXPECT_THAT(overTime(stationsOn({"2019", "2020"}), {{"PERIOD", 3}}).error, HasSubstr("tell only the year"));
    EXPECT_THAT(overTime(stationsOn({"44000", "44400"}), {{"PERIOD", 5}}).error, HasSubstr("no dates"));
    EXPECT_THAT(overTime(stationsOn({"", ""})).error, HasSubstr("blank"));
    EXPECT_THAT(overTime(stationsOn({"2019"}), {{"TIME_FIELD", "year"}}).error, HasSubstr("no field \"year\""));
    EXPECT_THAT(overTime(stationsOn({"2019"}), {{"WINDOW_TIME_FIELD", "when"}}).error, HasSubstr("WINDOW"));
    EXPECT_THAT(overTime(stationsOn({"2019", "2020"}), {{"OUTPUT", scratch(".asc")}}).error, HasSubstr(".tif"));
}

TEST(Periods, OfUnequalLengthOrCoveredInPartAreNoChange)
{
    const Outcome outcome = overTime(watchedFrom({2021, 1, 20}, {2021, 3, 12}), {{"PERIOD", 3}});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_THAT(column(outcome.path("OUTPUT_TOTALS"), "total"), ::testing::Each(::testing::DoubleNear(120, 4)));
    EXPECT_NEAR(outcome.number("TREND"), 1, 0.02);
    EXPECT_THAT(outcome.log, HasSubstr("% of 2021-01"));
}

TEST(Periods, OfYearsOrMonthsAreWatchedAsDaysAre)
{
    const auto pointsIn = [](const std::vector<std::pair<QString, int>> &counts) {
        Random random(1);
        PointPattern points;
        QStringList dates;
        for (const auto &[date, count] : counts)
            for (int k = 0; k < count; ++k) {
                points.push_back({random.within({0, 0, 1000, 1000})});
                dates << date;
            }
        return with(watchedFrom({2020, 1, 1}, {2020, 1, 1}), {{"INPUT", layerOf(wktOf(points), dates)}});
    };
    EXPECT_EQ(periodsOf(overTime(pointsIn({{"2010", 40}, {"2012", 30}, {"2014", 1}}))), "2010 2012 2013 2014");
    const Outcome cut =
        overTime(pointsIn({{"2020-01", 40}, {"2020-02", 40}, {"2020-03", 40}, {"2020-04", 40}}), {{"PERIOD", 4}});
    EXPECT_NEAR(cut.number("TREND"), 1, 0.08);
}

TEST(Periods, WithNumbersHaveTheirUsualGapForAStep)
{
    const auto halving = [](int visit) { return 800 >> visit; };
    EXPECT_NEAR(overTime(stationsOn({"2010-2011", "2015-2016", "2020-2021"}, halving)).number("TREND"), 0.5, 0.01);
}

TEST(Periods, HaveTheirOwnGroundIfTheWindowIsDated)
{
    const QString west = wktOf(Box{0, 0, 500, 1000});
    const QString window =
        layerOf({wktOf(Box{0, 0, 1000, 1000}), west, west}, {"2021-01-05", "2021-02-05", "2021-02-20"});
    const Outcome outcome = overTime(watchedFrom({2021, 1, 1}, {2021, 3, 10}),
                                     {{"PERIOD", 3}, {"WINDOW", window}, {"WINDOW_TIME_FIELD", "count"}});
    EXPECT_EQ(periodsOf(outcome), "2021-01 2021-02");
    EXPECT_THAT(outcome.warnings, HasSubstr("no search in their period"));
    // February's points were found in two visits.
    const std::vector<double> totals = column(outcome.path("OUTPUT_TOTALS"), "total");
    EXPECT_NEAR(totals[0], 124, 1);
    EXPECT_NEAR(totals[1], 56, 12);
}

TEST(ChangeOverTime, TellsItsTrendForTheRegionAndEachZone)
{
    const QString zones = layerOf({wktOf(Box{0, 0, 1000, 2000}), wktOf(Box{1000, 0, 3000, 2000})}, {"=west", "<east>"});
    const Outcome outcome = overTime(stationsOn({"2010", "2012", "2013", "2018"},
                                                [](int visit) {
                                                    return 300 * std::pow(0.9, std::array{0, 2, 3, 8}.at(visit));
                                                }),
                                     {{"ZONES", zones},
                                      {"OUTPUT_CHANGE", scratch(".tif")},
                                      {"OUTPUT_AREAS", scratch(".gpkg")},
                                      {"OUTPUT_HTML", scratch(".html")}});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_NEAR(outcome.number("TREND"), 0.9, 0.003);
    EXPECT_THAT(outcome.path("VERDICT").toStdString(),
                ::testing::ContainsRegex("down (10|9\\..) % a year \\(.* to .*\\). It surely falls on 6 km"));
    EXPECT_NEAR(readRaster(outcome.path("OUTPUT_CHANGE")).largest(), 0.9, 0.005);
    const std::vector<double> totals = column(outcome.path("OUTPUT_TOTALS"), "total");
    ASSERT_EQ(totals.size(), 8);
    EXPECT_NEAR(totals[0] / (301 * 2e6 / (pi * 2500)), 1, 0.02);
    EXPECT_NEAR(totals[4] / totals[0], 2, 0.02);
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_TOTALS")).toStdString(), HasSubstr("'=west"));
    EXPECT_THAT(column(outcome.path("OUTPUT_AREAS"), "hot_now"), ::testing::ElementsAre(0));
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("&lt;east&gt;"));
}

TEST(ChangeOverTime, OfOnePeriodHasAMapAndNoTrend)
{
    const Outcome outcome =
        overTime(stationsOn({"2019"}), {{"OUTPUT_CHANGE", scratch(".tif")}, {"OUTPUT_HTML", scratch(".html")}});
    EXPECT_EQ(periodsOf(outcome), "2019");
    EXPECT_THAT(outcome.warnings, HasSubstr("one period"));
    EXPECT_TRUE(outcome.results["TREND"].isNull());
}

TEST(ChangeOverTime, LeavesNothingWhenItIsCancelled)
{
    for (const double percent : {15, 60, 90}) {
        const QString path = scratch(".tif");
        overTime(stationsOn({"2019", "2020", "2021"}), {{"OUTPUT", path}}, {percent});
        EXPECT_FALSE(QFile::exists(path)) << percent;
    }
}

} // namespace ppkrige::test
