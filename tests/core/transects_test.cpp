#include "core/distance/size_map.h"
#include "tests/support/transect_trials.h"

namespace ppkrige::test {
namespace {

constexpr DistanceOptions recorded{false, 50, Detection::HalfNormal};
constexpr DistanceOptions measured{true, 50, Detection::HalfNormal};

DistanceSurvey surveyOf(const std::vector<Sighting> &sightings, const std::vector<Transect> &transects,
                        const DistanceOptions &options = recorded)
{
    return surveyByDistance(sightings, Transects(transects, {}), options);
}

/// At a density of one to 100 m², so that a square kilometre tells it to a few per cent.
PointPattern crowd() { return simulate(Window(kilometre.grown(100)), {Process::Poisson, 0.01}, 1).points; }

std::vector<Sighting> seenFrom(const std::vector<Transect> &transects)
{
    Random random(2);
    return sightingsOf(crowd(), transects, halfNormal(20), random);
}

TEST(TransectEffort, IsTheSameHoweverLinesAreCutOrRepeated)
{
    const std::vector<Transect> twice{{{{500, 0}, {500, 1000}}, 2}};
    const std::vector<Sighting> sightings = seenFrom(twice);
    const double density = surveyOf(sightings, twice).conventional.density;
    EXPECT_NEAR(density, 0.01, 0.001);
    const Transect once{twice[0].path};
    for (const std::vector<Transect> &same :
         std::vector<std::vector<Transect>>{{once, once},
                                            {{{{500, 0}, {500, 1000}, {500, 0}}}},
                                            {once, {{{500, 1000}, {500, 330}}}, {{{500, 0}, {500, 100}, {500, 330}}}}})
        for (const DistanceOptions &options : {recorded, measured}) {
            const DistanceSurvey survey = surveyOf(sightings, same, options);
            EXPECT_NEAR(survey.effort(), 2000, 1e-6);
            EXPECT_NEAR(survey.conventional.density, density, 1e-7);
        }
}

TEST(TransectEffort, OfCrossingAndOverlappingLinesGivesTheTrueDensity)
{
    std::vector<Transect> lines = parallelLines(kilometre, 200);
    for (const Transect &across : parallelLines(kilometre, 200, true))
        lines.push_back(across);
    for (const Transect &beside : parallelLines({25, 0, 1025, 1000}, 200))
        lines.push_back(beside);
    for (const DistanceOptions &options : {recorded, measured}) {
        const DistanceSurvey survey = surveyOf(seenFrom(lines), lines, options);
        EXPECT_NEAR(survey.effort(), 15000, 1e-6);
        EXPECT_NEAR(survey.detection().function->parameters()[0], 20, 0.7);
        EXPECT_NEAR(survey.conventional.density, 0.01, 4e-4);
    }
}

TEST(TransectEffort, OfABendPassesAPlaceOnce)
{
    Transect zigzag;
    for (int k = 0; k <= 12; ++k)
        zigzag.path.push_back({400.0 + 80 * (k % 2), 80.0 * k});
    const Transects line({zigzag}, {});
    Random random(3);
    std::vector<Sighting> sightings;
    for (const CountedPoint &group : simulate(Window(kilometre), {Process::Poisson, 0.05}, 1).points)
        if (random.uniform() < halfNormal(20)(line.distanceTo(group)))
            sightings.push_back({group});
    EXPECT_NEAR(surveyOf(sightings, {zigzag}, measured).conventional.density, 0.05, 0.003);
}

TEST(Wobble, AddsNoLengthAndShortensNoDistanceEvenAsShuffledSteps)
{
    const Transect straight{{{500, 0}, {500, 1000}}, 4};
    const std::vector<Sighting> sightings = seenFrom({straight});
    Random random(4);
    Transect track{{}, 4};
    for (int k = 0; k <= 500; ++k)
        track.path.push_back({500 + 2 * random.normal(), 2 * k + 2 * random.normal()});
    const DistanceSurvey survey = surveyOf(sightings, {track}, measured);
    EXPECT_NEAR(survey.effort(), 4000, 80);
    EXPECT_NEAR(survey.detection().probability / surveyOf(sightings, {straight}).detection().probability, 1, 0.02);
    std::vector<Transect> steps(500);
    for (Index k = 0; k < 500; ++k)
        steps[k * 7 % 500] = {{track.path[k], track.path[k + 1]}, 4, k};
    EXPECT_DOUBLE_EQ(surveyOf(sightings, steps, measured).conventional.density, survey.conventional.density);
}

TEST(Wobble, IsNotSeenInShortLegsThatWereDrawn)
{
    Transect serpentine;
    for (int k = 0; k < 40; ++k)
        serpentine.path.push_back({25.0 * std::floor(k / 2.0), (k + 1) % 4 < 2 ? 0.0 : 25.0});
    const Transects drawn({serpentine, {{{0, 100}, {25, 100}, {25, 125}, {0, 125}, {0, 100}}}}, {});
    EXPECT_DOUBLE_EQ(Transects(drawn, 30, {}).length(), 39 * 25 + 100);
}

TEST(Sightings, MayLieOnTheLineInAnyOrderAndWithSigns)
{
    const std::vector<Transect> lines = parallelLines(kilometre, 250);
    std::vector<Sighting> sightings = seenFrom(lines);
    const DistanceSurvey plain = surveyOf(sightings, lines);
    for (Sighting &sighting : sightings) {
        const double line = 250 * std::floor(sighting.x / 250) + 125;
        sighting.distance = sighting.x - line;
        sighting.x = line;
    }
    std::reverse(sightings.begin(), sightings.end());
    const DistanceSurvey moved = surveyOf(sightings, lines);
    EXPECT_EQ(moved.individuals, plain.individuals);
    EXPECT_NEAR(moved.detection().probability, plain.detection().probability, 1e-6);
}

TEST(Truncation, KeepsItsOwnDistanceAndByDefaultDropsATwentieth)
{
    const std::vector<Transect> line{{{{500, 0}, {500, 1000}}}};
    std::vector<Sighting> sightings = seenFrom(line);
    sightings.resize(400);
    Log log;
    EXPECT_EQ(surveyByDistance(sightings, Transects(line, {}), {}, Progress(log)).beyondTruncation, 20);
    EXPECT_THAT(log.notes, HasSubstr("leave out the furthest 5 %"));
    double furthest = 0;
    for (const Sighting &sighting : sightings)
        furthest = std::max(furthest, sighting.distance);
    EXPECT_EQ(surveyOf(sightings, line, {false, furthest}).beyondTruncation, 0);
    EXPECT_EQ(surveyOf(sightings, line, {false, furthest - 1e-6}).beyondTruncation, 1);
}

TEST(Abundance, IsUnbiasedAndItsIntervalCovers)
{
    for (const char *name : {"Lines", "Points"}) {
        std::vector<double> ratios;
        std::vector<double> covered;
        std::vector<double> zonesCovered;
        for (int seed = 0; seed < 10; ++seed) {
            const TransectOutcome outcome = carryOut(transectTrialCalled(name), seed);
            ratios.push_back(outcome.totals.back().individuals.total / outcome.truths.back());
            for (std::size_t k = 0; k < outcome.totals.size(); ++k)
                (k + 1 < outcome.totals.size() ? zonesCovered : covered)
                    .push_back(outcome.totals[k].individuals.interval.holds(outcome.truths[k]) ? 1 : 0);
            EXPECT_EQ(outcome.warnings, "");
        }
        // Three standard errors of the mean of ten.
        EXPECT_NEAR(mean(ratios), 1, 0.07) << name;
        EXPECT_GE(mean(covered), 0.7) << name;
        EXPECT_NEAR(mean(zonesCovered), 0.9, 0.07) << name;
    }
}

TEST(Abundance, FollowsTheSizeOfGroupsAndAddsThreeVariances)
{
    TransectTrial trial = transectTrialCalled("Groups of 2 to 14");
    trial.habitat = [](const Point &place) { return place.x < 5000 ? 1 : 0.3; };
    const TransectOutcome outcome = carryOut(trial, 1);
    const Abundance &all = outcome.totals.back();
    EXPECT_LT(outcome.totals[0].individuals.total / outcome.totals[0].groups, 5);
    EXPECT_GT(outcome.totals[15].individuals.total / outcome.totals[15].groups, 8);
    double sum = 0;
    for (int k = 0; k < 16; ++k)
        sum += outcome.totals[k].individuals.total;
    EXPECT_NEAR(sum / all.individuals.total, 1, 0.01);
    EXPECT_NEAR(square(all.individuals.standardError) / (all.ofMap + all.ofDetection + all.ofSize), 1, 1e-12);
    const ConventionalEstimate &conventional = outcome.survey.conventional;
    EXPECT_NEAR(all.ofDetection / square(all.individuals.total), conventional.ofDetection, 1e-12);
    EXPECT_NEAR(std::sqrt(all.ofSize / conventional.ofSize) / all.individuals.total, 1, 0.5);
}

TEST(Abundance, SeesNoPatternInIndependentSizes)
{
    const std::vector<Transect> lines = parallelLines(kilometre, 500);
    int varying = 0;
    for (int seed = 0; seed < 20; ++seed) {
        Random random(seed);
        std::vector<Sighting> sightings = seenFrom(lines);
        for (Sighting &sighting : sightings)
            sighting.count = std::ceil(-8 * std::log1p(-random.uniform()));
        varying += surveyOf(sightings, lines).sizes->varies() ? 1 : 0;
    }
    EXPECT_LE(varying, 1);
}

TEST(Abundance, OfGroundSeenAllOverStillDoubtsTheDetection)
{
    const std::vector<Transect> lines = parallelLines(kilometre, 100);
    Random random(5);
    const PointPattern groups = simulate(Window(kilometre), {Process::Poisson, 1.5e-4}, 2).points;
    const DistanceSurvey survey =
        surveyOf(sightingsOf(
                     groups, lines, [](double distance) { return distance < 50 ? 1.0 : 0.0; }, random),
                 lines);
    const SurveyModel fitted = fitSurvey(survey.groups, logGaussian());
    const IntensityMap map = mapIndividuals(survey, fitted, Window(kilometre));
    const ZoneTotal all = abundanceIn(survey, fitted, map, {zoneOf(kilometre, survey)})[0].individuals;
    EXPECT_EQ(all.observed, totalCount(groups));
    EXPECT_EQ(all.interval.lower, all.observed);
    EXPECT_GT(all.interval.upper, all.total + all.standardError);
}

TEST(IndividualsMap, IsThatOfGroupsTimesTheirSizeWithWiderErrors)
{
    const std::vector<Transect> lines = parallelLines(kilometre, 250);
    Random random(6);
    std::vector<Sighting> sightings =
        sightingsOf(simulate(Window(kilometre), paperProcess, 3).points, lines, halfNormal(20), random);
    for (Sighting &sighting : sightings)
        sighting.count = 1 + static_cast<double>(random.below(5));
    const DistanceSurvey survey = surveyOf(sightings, lines);
    const ConventionalEstimate &conventional = survey.conventional;
    MapOptions options;
    options.cellSize = 20;
    options.wantError = true;
    options.confidence = 0.9;
    for (const ModelOptions &model : {ModelOptions(), logGaussian()}) {
        const SurveyModel fitted = fitSurvey(survey.groups, model);
        const IntensityMap groups = mapIntensity(survey.groups, fitted, Window(kilometre), options);
        const IntensityMap all = mapIndividuals(survey, fitted, Window(kilometre), options);
        const Index peak =
            std::max_element(groups.intensity.begin(), groups.intensity.end()) - groups.intensity.begin();
        EXPECT_NEAR(all.intensity[peak] / groups.intensity[peak], conventional.meanSize, 1e-9);
        EXPECT_NEAR(square(all.error[peak] / all.intensity[peak]) - square(groups.error[peak] / groups.intensity[peak]),
                    conventional.ofDetection + conventional.ofSize, 1e-9);
        EXPECT_LT(all.lower[peak], conventional.meanSize * groups.lower[peak]);
        EXPECT_GT(all.upper[peak], conventional.meanSize * groups.upper[peak]);
    }
}

} // namespace
} // namespace ppkrige::test
