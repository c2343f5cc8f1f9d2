#include "files.h"

#include <numeric>

namespace ppkrige::test {
namespace {

/// The nests within squares of 40 m, 125 m apart.
QVariantMap pilotOfNests()
{
    const Grid lattice = Grid::over(kilometre, 125);
    QStringList plots;
    QStringList counts;
    for (Index k = 0; k < lattice.size(); ++k) {
        const Point centre = lattice.centre(k);
        const Box plot = Box{centre.x, centre.y, centre.x, centre.y}.grown(20);
        plots << wktOf(plot);
        counts << QString::number(totalCount(pointsWithin(nests(), Window(plot))));
    }
    return {{"INPUT", layerOf(plots, counts)}, {"COUNT_FIELD", "count"}};
}

Outcome planned(const QVariantMap &changes)
{
    return run(
        "plansurvey",
        with(with(pilotOfNests(), {{"REGION", layerOf({wktOf(kilometre)})}, {"OUTPUT", scratch(".gpkg")}}), changes));
}

} // namespace

TEST(PlanSurvey, StartsFromTheErrorOfTheTotalsAndReportsItsGains)
{
    const Outcome plan = planned({{"NEW_PLOTS", 12}, {"OUTPUT_HTML", scratch(".html")}});
    ASSERT_EQ(plan.error, "");
    const Outcome totals = run(
        "zonetotals",
        with(pilotOfNests(), {{"ZONES", layerOf({wktOf(kilometre)})}, {"PREDICTOR", 1}, {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_NEAR(plan.number("ERROR_NOW"), totals.number("STD_ERROR") / totals.number("TOTAL"), 1e-6);
    const std::vector<double> errors = column(plan.path(), "error");
    ASSERT_EQ(errors.size(), 12);
    EXPECT_TRUE(std::is_sorted(errors.rbegin(), errors.rend()));
    EXPECT_EQ(errors.back(), plan.number("ERROR_AFTER"));
    EXPECT_EQ(column(plan.path(), "rank").back(), 12);
    EXPECT_THAT(contentOf(plan.path("OUTPUT_HTML")).toStdString(),
                ::testing::AllOf(HasSubstr("plain mean is biased"), HasSubstr("At random")));
}

TEST(PlanSurvey, NamesItsWaypointsByRankAndTakesCandidates)
{
    const Outcome plan = planned({{"CANDIDATES", layerOf(wktOf(PointPattern{{{125, 125}}, {{500, 750}}, {{62, 62}}}))},
                                  {"OUTPUT", scratch(".gpx")}});
    EXPECT_THAT(plan.warnings, HasSubstr("room for only 2 of the 20"));
    EXPECT_THAT(plan.log, HasSubstr("overlap searched ground (1)"));
    EXPECT_THAT(contentOf(plan.path()).toStdString(),
                ::testing::ContainsRegex("<wpt.*<name>1</name>.*<wpt.*<name>2</name>"));
}

TEST(RandomPlots, MayAllButCoincideOnceButNotBeCopies)
{
    const auto outcomeWith = [](double shift) {
        PointPattern centres;
        QStringList counts;
        for (int k = 0; k < 50; ++k) {
            centres.push_back({{k < 49 ? 100.0 * k : shift, 0}});
            counts << QString::number(k % 3);
        }
        return run("krigecounts", {{"INPUT", layerOf(wktOf(centres), counts)},
                                   {"COUNT_FIELD", "count"},
                                   {"SEARCH_DISTANCE", 20},
                                   {"OUTPUT", scratch(".tif")}});
    };
    EXPECT_THAT(outcomeWith(1).warnings, HasSubstr("nearly the same ground"));
    EXPECT_THAT(outcomeWith(0).error, HasSubstr("counted twice"));
}

TEST(PlanSurvey, RefusesWhatItCannotPlan)
{
    EXPECT_THAT(planned({{"TARGET_ERROR", 10}}).error, HasSubstr("give 0.1"));
    EXPECT_THAT(planned({{"NEW_RADIUS", 100}}).error, HasSubstr("NEW_RADIUS"));
    EXPECT_THAT(planned({{"MODEL", thomasFile()}}).error, HasSubstr("PREDICTOR=1"));
    EXPECT_THAT(planned({{"CANDIDATES", layerOf(wktOf(PointPattern{{{9000, 9000}}}))}}).error,
                HasSubstr("None of the CANDIDATES"));
}

TEST(SimulateFromModel, TakesItsMeanUnlessAnotherIsGiven)
{
    const QString model = scratch(".json");
    mapped("krigecounts", with(pilotOfNests(), {{"PREDICTOR", 1}, {"OUTPUT_MODEL", model}}));
    const std::vector<double> counts = column(pilotOfNests()["INPUT"].toString(), "count");
    const double perKm = std::accumulate(counts.begin(), counts.end(), 0.0) / (64 * square(0.04));
    const QVariantMap simulation{
        {"WINDOW", layerOf({wktOf(Box{0, 0, 4000, 4000})})}, {"MODEL", model}, {"OUTPUT", scratch(".gpkg")}};
    EXPECT_NEAR(run("simulate", simulation).number("COUNT") / (16 * perKm), 1, 0.1);
    EXPECT_NEAR(run("simulate", with(simulation, {{"INTENSITY", 100}})).number("COUNT") / 1600, 1, 0.15);
}

} // namespace ppkrige::test
