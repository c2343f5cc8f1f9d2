#include "core/distance/detection_design.h"
#include "core/distance/middles.h"
#include "core/distance/stratified_estimate.h"
#include "core/support/ranges.h"
#include "tests/support/transect_trials.h"

namespace ppkrige::test {
namespace {

struct Notebook {
    explicit Notebook(std::vector<Transect> searched = parallelLines(kilometre, 250)) : transects(std::move(searched))
    {
        Random random(1);
        sightings = sightingsOf(simulate(Window(kilometre), {Process::Poisson, 4e-3}, 2).points, transects,
                                halfNormal(25), random);
        eraseIf(sightings, [](const Sighting &one) { return one.distance > 100; });
    }

    /// What was written down for the bands with the edges 0, 10, 25, 50 and 100.
    Notebook inBands(const std::vector<double> &written) const
    {
        Notebook changed = *this;
        for (Sighting &one : changed.sightings) {
            one.distance = written[one.distance > 50 ? 3 : one.distance > 25 ? 2 : one.distance > 10 ? 1 : 0];
            one.x = 250 * std::floor(one.x / 250) + 125;
        }
        return changed;
    }

    DistanceSurvey survey()
    {
        log.warnings.clear();
        return surveyByProtocol(sightings, Transects(transects, {}), protocol, Progress(log));
    }

    std::string error()
    {
        return refusal([&] { survey(); });
    }

    std::vector<Transect> transects;
    std::vector<Sighting> sightings;
    DistanceProtocol protocol{{false, 0, Detection::HalfNormal}};
    Log log;
};

TEST(DistanceBands, GiveOneDensityHoweverEachWasWrittenDown)
{
    Notebook exact;
    exact.protocol.bands = {0, 10, 25, 50, 100};
    const double density = exact.survey().conventional.density;
    EXPECT_NEAR(density, 4e-3, 3e-4);
    for (const std::vector<double> &written :
         std::vector<std::vector<double>>{{5, 17.5, 37.5, 75}, {0, 10, 25, 50}, {10, 25, 50, 100}}) {
        Notebook book = exact.inBands(written);
        EXPECT_NEAR(book.survey().conventional.density / density, 1, 1e-6);
        EXPECT_EQ(book.log.warnings, "");
    }
    Notebook middles = Notebook().inBands({5, 17.5, 37.5, 75});
    EXPECT_NEAR(middles.survey().conventional.density / density, 1, 1e-6);
    EXPECT_THAT(middles.log.warnings, HasSubstr("edges 0; 10; 25; 50; 100"));
    middles.protocol.truncation = 100;
    EXPECT_NEAR(middles.survey().conventional.density / density, 1, 1e-6);
    EXPECT_EQ(middles.log.warnings, "");
}

TEST(DistanceBands, ThatCannotBeToldOrDoNotAgreeAreRefused)
{
    for (const std::vector<double> &written :
         std::vector<std::vector<double>>{{0, 10, 25, 50}, {10, 25, 50, 100}, {1, 2, 3, 4}, {25, 25, 100, 100}})
        EXPECT_THAT(Notebook().inBands(written).error(), HasSubstr("Give the bands' edges"));
    Notebook book = Notebook().inBands({0, 10, 50, 100});
    book.protocol.bands = {0, 10, 25, 50, 100};
    EXPECT_THAT(book.error(), HasSubstr("which band each means"));
    book = book.inBands({1, 2, 3, 4});
    EXPECT_THAT(book.error(), HasSubstr("not a code"));
    book.protocol.truncation = 60;
    EXPECT_THAT(book.error(), HasSubstr("60 m is no edge"));
    book.protocol.truncation = 10;
    EXPECT_THAT(book.error(), HasSubstr("at least two bands"));
    book.protocol.bands = {0, 25, 10};
    EXPECT_THAT(book.error(), HasSubstr("must rise"));
}

TEST(LeftTruncation, LeavesOutTheGroundAndTheSightingsWithinIt)
{
    for (const bool measure : {false, true})
        for (const double spacing : {0, 125}) {
            Notebook book(spacing > 0 ? stationsIn(kilometre, spacing, 3) : parallelLines(kilometre, 250));
            book.protocol = {{measure, 60, Detection::HalfNormal}, 12};
            const DistanceSurvey survey = book.survey();
            EXPECT_EQ(book.log.warnings, "");
            EXPECT_NEAR(survey.conventional.density, 4e-3, 2.5 * survey.conventional.standardError());
            EXPECT_NEAR(survey.effort(), spacing > 0 ? 192 : 4000, 1e-6);
            EXPECT_NEAR(survey.groups.window.area(), spacing > 0 ? 64 * pi * (3600 - 144) : 4000 * 96, 1e-3);
        }
    Notebook book;
    book.protocol.leftTruncation = 500;
    EXPECT_THAT(book.error(), HasSubstr("No distance exceeds"));
}

TEST(DetectionCovariates, ThatFollowTheGroundDoNotBiasTheMap)
{
    TransectTrial trial = transectTrialCalled("A third of the visibility");
    trial.process = {Process::Poisson, 2e-4};
    const auto westAndEast = [&] {
        const TransectOutcome outcome = carryOut(trial, 1);
        std::array<double, 2> ratios{};
        for (int k = 0; k < 16; ++k)
            ratios.at(k / 8) += outcome.totals[k].individuals.total / outcome.truths[k] / 8;
        return ratios;
    };
    for (const double half : westAndEast())
        EXPECT_NEAR(half, 1, 0.1);
    trial.options.covariates.clear();
    const auto [west, east] = westAndEast();
    EXPECT_LT(west / east, 0.5);
}

TEST(DetectionCovariates, TakeTheBiasOutOfTheSizeOfGroups)
{
    TransectTrial trial = transectTrialCalled("Large groups seen further");
    trial.process = {Process::Poisson, 2e-4};
    const TransectOutcome outcome = carryOut(trial, 1);
    const Abundance &all = outcome.totals.back();
    EXPECT_EQ(outcome.warnings, "");
    EXPECT_NEAR(all.individuals.total / all.groups, 5, 0.35);
    EXPECT_TRUE(all.individuals.interval.holds(outcome.truths.back()));
    trial.options.covariates.clear();
    const TransectOutcome without = carryOut(trial, 1);
    EXPECT_GT(without.conventional.meanSize, 6);
    EXPECT_THAT(without.warnings, HasSubstr("Larger groups"));
}

TEST(DetectionCovariates, ThatTellNothingAreLeftOutAndNamed)
{
    Notebook book;
    book.protocol.covariates = {{"observer", {"A", "B", "C"}}, {"twin"}, {"year"}};
    for (std::size_t k = 0; k < book.sightings.size(); ++k)
        book.sightings[k].covariates = {static_cast<double>(k % 2), static_cast<double>(3 + k % 2), 2020};
    EXPECT_EQ(book.survey().design->columns().size(), 1U);
    EXPECT_THAT(book.log.warnings,
                ::testing::AllOf(HasSubstr(R"("twin" is left out)"), HasSubstr(R"("year" is left)")));
    // A class of its own would make this one stand for hundreds.
    book.sightings[0].covariates[0] = 2;
    book.sightings[0].distance = 0.01;
    book.sightings[1].covariates[0] = noData;
    book.protocol.covariates.resize(1);
    EXPECT_NEAR(book.survey().conventional.density, 4e-3, 3e-4);
    EXPECT_THAT(book.log.warnings,
                ::testing::AllOf(HasSubstr("too few for a curve"), HasSubstr("1 sightings are blank")));
}

TEST(StratifiedDistanceEstimate, MatchesASumByHand)
{
    Notebook book(parallelLines(kilometre, 250));
    book.protocol.truncation = 60;
    book.protocol.signs = {8, 2};
    const DistanceSurvey survey = book.survey();
    // The west is given, and the east is the ground beyond it, of which the region holds three times as much.
    const StratifiedEstimate estimate = estimateByStrata(survey, {Window(Box{0, 0, 500, 1000})}, {1e5}, 4e5, {});
    std::array<double, 4> seen{};
    for (const CountedPoint &one : survey.sightings)
        ++seen.at(static_cast<std::size_t>(one.x / 250));
    const double perSighting = 1 / (2 * 120e3 * survey.detection().probability * 8);
    const double density = perSighting * (0.25 * (seen[0] + seen[1]) + 0.75 * (seen[2] + seen[3]));
    const double between = perSighting * std::hypot(0.25 * (seen[0] - seen[1]), 0.75 * (seen[2] - seen[3]));
    EXPECT_NEAR(estimate.whole.density / density, 1, 1e-9);
    EXPECT_NEAR(estimate.whole.relativeVariance(),
                square(between / density) + survey.detection().relativeVariance + 1.0 / 16, 1e-9);
}

TEST(StratifiedDistanceEstimate, AndTheMapHoldWhereEffortFollowsARichStratum)
{
    const TransectOutcome outcome = carryOut(transectTrialCalled("The same with the strata"), 1);
    EXPECT_EQ(outcome.warnings, "");
    EXPECT_TRUE(outcome.totals.back().individuals.interval.holds(outcome.truths.back()));
    EXPECT_TRUE(outcome.conventional.interval(0.9).holds(outcome.truths.back() / reserve.area()));
}

TEST(SignsOfAnimals, DivideTheMapAndTheTotalAndAddTheirError)
{
    Notebook book;
    const DistanceSurvey plain = book.survey();
    book.protocol.signs = {50, 10};
    const DistanceSurvey survey = book.survey();
    const SurveyModel fitted = fitSurvey(survey.groups, logGaussian());
    const auto resultsOf = [&](const DistanceSurvey &own) {
        const IntensityMap map = mapIndividuals(own, fitted, Window(kilometre));
        return std::pair{map.intensity.sum(), abundanceIn(own, fitted, map, {zoneOf(kilometre, own)})[0].individuals};
    };
    const auto [mapOfSigns, signs] = resultsOf(plain);
    const auto [mapOfAnimals, animals] = resultsOf(survey);
    EXPECT_NEAR(mapOfSigns / mapOfAnimals, 50, 1e-6);
    EXPECT_NEAR(signs.total / animals.total, 50, 1e-6);
    const double variance = square(signs.standardError / signs.total) + 0.04;
    EXPECT_NEAR(square(animals.standardError / animals.total), variance, 1e-9);
    EXPECT_NEAR(std::log(animals.interval.upper / animals.interval.lower), 2 * 1.645 * std::sqrt(variance), 0.02);
}

TEST(SegmentMiddles, BecomeTheLinesThatTheyWereCutFrom)
{
    // The lines lie closer together than their segments are long.
    std::vector<Transect> middles;
    for (int line = 0; line < 4; ++line)
        for (int piece = 0; piece < 5; ++piece)
            middles.push_back({{{150.0 * line, 100 + 200.0 * piece}}, 1, length(middles)});
    for (const Transect &segment : segmentsAround(middles, std::vector(20, 200.0), {})) {
        EXPECT_EQ(segment.path[0].x, segment.path[1].x);
        EXPECT_EQ(std::abs(segment.path[0].y - segment.path[1].y), 200);
    }
    EXPECT_THAT(refusal([&] { segmentsAround(middles, std::vector(20, 0.2), {}); }), HasSubstr("not metres"));
}

} // namespace
} // namespace ppkrige::test
