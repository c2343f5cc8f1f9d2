#include "core/kinds/kind_surveys.h"
#include "core/support/ranges.h"
#include "core/survey/held_field.h"
#include "tests/support/kind_trials.h"

namespace ppkrige::test {

TEST(Atlas, MapsACommonKindAsItsOwnRunDoes)
{
    const PointPattern all = community(5, 1500, 20, 1);
    for (const KindSurvey design : {KindSurvey::Plots, KindSurvey::Strips}) {
        const Survey survey = surveyOf(all, design, 1);
        const Atlas atlas = atlasOf(survey, 5);
        PointPattern second = all;
        eraseIf(second, [](const CountedPoint &point) { return point.layer != 1; });
        const Survey alone = surveyOf(second, design, 1);
        MapOptions cells;
        cells.cellSize = 12.5;
        const Raster want = mapIntensity(alone, fitSurvey(alone, logGaussian()), Window(kilometre), cells).intensity;
        EXPECT_LT(largestDifference(atlas.map(1), want), 1e-5 * want.largest());
    }
}

TEST(Atlas, RareKindsHaveIntervalsThatCoverAndTheRichnessIsThatOfTheTruth)
{
    for (const KindSurvey design : {KindSurvey::Plots, KindSurvey::Strips}) {
        std::vector<double> covered, small, large;
        for (std::uint64_t seed = 0; seed < 3; ++seed) {
            const CommunityTrial trial = runCommunity(design, seed);
            for (const auto &[finds, truth, total] : trial.kinds)
                if (finds < 10)
                    covered.push_back(total.interval.holds(truth) ? 1 : 0);
            small.push_back(trial.richnessInSmall);
            large.push_back(trial.richnessInLarge);
        }
        EXPECT_GT(covered.size(), 15);
        EXPECT_GT(mean(covered), 0.8);
        EXPECT_NEAR(mean(small), 1, 0.1);
        EXPECT_NEAR(mean(large), 1, 0.1);
    }
}

TEST(Atlas, VisitsThatCountTheSameIndividualsLeaveTheRichnessOfOne)
{
    const PointPattern all = community(4, 2000, 300, 3);
    Survey survey = surveyOf(all, KindSurvey::Plots, 3);
    for (Plot &plot : survey.plots) {
        std::vector<double> counts(4);
        for (const PlotVisit &find : plot.visits)
            counts[find.layer] += find.count;
        plot = {plot.shape, 5 * plot.count, 5};
        for (int kind = 0; kind < 4; ++kind)
            plot.visits.insert(plot.visits.end(), 5, {kind, counts[kind]});
    }
    const Raster richness = atlasOf(survey, 4).richness(square(25));
    EXPECT_NEAR(richness.sum() / static_cast<double>(richness.size()) / meanRichness(all, 25), 1, 0.1);
}

TEST(Atlas, ARareKindIsAsClusteredAsTheOthers)
{
    const auto peakAmong = [](const ProcessOptions &process) {
        PointPattern all{{{300, 300}, 1, 0}, {{700, 600}, 1, 0}};
        for (int kind = 1; kind < 4; ++kind)
            for (const Point &place : simulate(Window(kilometre), process, kind).points)
                all.push_back({place, 1, kind});
        const Atlas atlas = atlasOf({all, Window(kilometre)}, 4);
        EXPECT_NEAR(atlas.map(0).sum() * atlas.grid().cellArea(), 2, 1e-3);
        EXPECT_TRUE(atlas.kinds()[0].borrows);
        return atlas.map(0).largest() * kilometre.area() / 2;
    };
    EXPECT_GT(peakAmong(paperProcess), 5);
    EXPECT_LT(peakAmong({Process::LogGaussian, 1e-3, 200, 0, 0.15}), 1.5);
}

TEST(Atlas, NoKindFailsTheRun)
{
    for (const KindSurvey design : {KindSurvey::Plots, KindSurvey::Strips}) {
        PointPattern all = community(3, 1500, 800, 2);
        const Survey plain = surveyOf(all, design, 2);
        const auto seenAt = [&](bool inGap) {
            return *std::find_if(all.begin(), all.end(), [&](const Point &place) {
                return (inGap ? place.x < 50 : place.x > 200) && Locator(plain.window).contains(place);
            });
        };
        const Point spot = seenAt(false);
        const Point unknown = seenAt(true);
        // One find, a flock, a pile of records, a crumb, and one where the covariate has no data. The last has none.
        all.insert(all.end(), {{spot, 1, 3}, {spot, 5000, 4}, {spot, 1e-4, 6}, {unknown, 1, 7}});
        all.insert(all.end(), 40, {spot, 1, 5});
        Survey survey = surveyOf(all, design, 2);
        survey.covariates = {{"height", fieldOf([](const Point &at) { return at.x < 100 ? noData : at.y; })}};
        const Atlas atlas = atlasOf(survey, 9);
        for (int kind = 0; kind < 9; ++kind) {
            SCOPED_TRACE(kind);
            const Atlas::Kind &own = atlas.kinds()[kind];
            const ZoneTotal &total = own.totals.front();
            EXPECT_EQ(atlas.map(kind).largest() > 0, kind < 8);
            EXPECT_EQ(own.lacksCovariates, kind == 7);
            EXPECT_GE(total.interval.lower, own.count * (1 - 1e-9));
            EXPECT_GT(total.interval.upper, own.count);
            EXPECT_LT(total.total, 100 * own.count + 1e-9);
        }
        EXPECT_LT(atlas.richness(625).largest(), 8);
    }
}

TEST(Atlas, OpportunisticMapsAreTheSharesWhereverTheRecordersWent)
{
    const auto shareOf = [](int kind, const Point &at) {
        const double first = 0.1 + 0.6 * at.x / 1000;
        return kind == 0 ? first : (1 - first) * (kind == 1 ? 0.7 : 0.3);
    };
    Random random(1);
    PointPattern records;
    while (records.size() < 3000)
        if (const Point at = random.within(kilometre); random.uniform() < std::exp(-3 * at.y / 1000)) {
            const double drawn = random.uniform();
            records.push_back({at, 1, drawn < shareOf(0, at) ? 0 : drawn < 1 - shareOf(2, at) ? 1 : 2});
        }
    AtlasOptions options;
    options.opportunistic = true;
    const Atlas atlas = atlasOf({records, Window(kilometre)}, 3, options);
    const Grid &grid = atlas.grid();
    const std::vector<Raster> maps{atlas.map(0), atlas.map(1), atlas.map(2)};
    for (int kind = 0; kind < 3; ++kind) {
        const Raster off =
            Raster::of(grid, [&](Index cell) { return maps[kind][cell] - shareOf(kind, grid.centre(cell)); });
        EXPECT_LT(std::sqrt(dot(off, off) / static_cast<double>(grid.size())), 0.05);
    }
    EXPECT_LT(
        largestDifference(Raster::of(grid, [&](Index cell) { return maps[0][cell] + maps[1][cell] + maps[2][cell]; }),
                          Raster(grid, 1)),
        1e-9);
    EXPECT_LT(largestDifference(atlas.richness(1), Raster(grid, 1)), 1e-9);
}

TEST(Richness, IsPoissonsChanceOrTheNegativeBinomials)
{
    const Raster even(Grid::over(kilometre, 50), 1e-3);
    EXPECT_NEAR(chanceOfPresence(even, {}, 1500)[0], 1 - std::exp(-1.5), 1e-6);
    LatentModel flocks;
    flocks.groups.emplace().mean = 3;
    EXPECT_NEAR(chanceOfPresence(even, {flocks}, 1500)[0], 1 - std::exp(-0.5), 1e-6);
    LatentModel patchy;
    patchy.samples = {SampleNoise::Distribution::NegativeBinomial, 2};
    EXPECT_NEAR(chanceOfPresence(even, {patchy, 1500}, 1500)[0], 0.5, 1e-6);

    Raster spike(even.grid());
    spike(10, 10) = 1 / spike.grid().cellArea();
    const Raster around = chanceOfPresence(spike, {}, square(150));
    EXPECT_NEAR(around(9, 11), 1 - std::exp(-1), 1e-6);
    EXPECT_EQ(around(8, 11), 0);
}

TEST(UsualField, IsTheMeanVarianceInEachOctave)
{
    std::vector<LatentField> fields(4);
    fields[0].terms = {{1, 100, 0.5}, {2, 400, 1}};
    fields[1].terms = {{1, 121, 0.3}};
    const LatentField usual = usualField(fields);
    ASSERT_EQ(usual.terms.size(), 2);
    EXPECT_NEAR(usual.terms[0].scale, 110, 1e-9);
    EXPECT_NEAR(usual.terms[0].lift, 0.2, 1e-12);
    EXPECT_NEAR(usual.covariance(0), 1, 1e-12);
}

TEST(HeldField, GivesWhatItsSourceWould)
{
    const Grid grid = Grid::over({100, 100, 900, 900}, 40);
    for (const bool categorical : {false, true}) {
        const Covariate given{"", fieldOf([&](const Point &at) { return categorical ? std::floor(at.x / 250) : at.x; }),
                              categorical};
        EXPECT_LT(largestDifference(heldInMemory(given, kilometre, {}).field->sample(grid, {}),
                                    given.field->sample(grid, {})),
                  0.5);
    }
}

} // namespace ppkrige::test
