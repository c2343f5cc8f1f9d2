#include "core/distance/checks.h"
#include "tests/support/transect_trials.h"

namespace ppkrige::test {
namespace {

/// A clean survey, to be spoilt.
struct Fieldbook {
    explicit Fieldbook(std::vector<Transect> searched = parallelLines(reserve, 500), double scale = 20, int seed = 1)
        : transects(std::move(searched))
    {
        Random random(seed);
        sightings = sightingsOf(simulate(Window(reserve), {Process::Poisson, 4e-5}, seed + 100).points, transects,
                                halfNormal(scale), random);
    }

    Fieldbook with(const std::function<void(Sighting &)> &change) const
    {
        Fieldbook changed = *this;
        std::for_each(changed.sightings.begin(), changed.sightings.end(), change);
        return changed;
    }

    Fieldbook without(const std::function<bool(const Sighting &)> &test) const
    {
        Fieldbook fewer = *this;
        fewer.sightings.erase(std::remove_if(fewer.sightings.begin(), fewer.sightings.end(), test),
                              fewer.sightings.end());
        return fewer;
    }

    Fieldbook onTheLines() const
    {
        return with([](Sighting &one) { one.x = 500 * std::floor(one.x / 500) + 250; });
    }

    Fieldbook times(double factor) const
    {
        return with([=](Sighting &one) { one.distance *= factor; });
    }

    std::string warnings(const DistanceOptions &options = {}) const
    {
        Log log;
        const Progress progress(log);
        warnOfUnevenEffort(surveyByDistance(sightings, Transects(transects, progress), options, progress),
                           Window(reserve), progress);
        return log.warnings;
    }

    std::string error(const DistanceOptions &options = {}) const
    {
        return refusal([&] { warnings(options); });
    }

    std::vector<Transect> transects;
    std::vector<Sighting> sightings;
};

TEST(DistanceDoubts, CleanSurveysRaiseNone)
{
    for (int seed = 0; seed < 10; ++seed) {
        const Fieldbook lines(parallelLines(reserve, 500), 20, seed);
        EXPECT_EQ(lines.warnings(), "");
        EXPECT_EQ(lines.warnings({true}), "");
        EXPECT_EQ(lines.onTheLines().with([](Sighting &one) { one.distance = std::round(one.distance); }).warnings(),
                  "");
        EXPECT_EQ(Fieldbook(stationsIn(reserve, 500), 60, seed).warnings({true}), "");
    }
}

TEST(DistanceDoubts, FewHeapedOrRisingDistancesAreNamed)
{
    const Fieldbook book;
    Fieldbook few = book;
    few.sightings.resize(59);
    EXPECT_THAT(few.warnings({false, 100}), HasSubstr("Only 59 sightings"));
    few.sightings.push_back(book.sightings.back());
    EXPECT_THAT(few.warnings({false, 100}), ::testing::Not(HasSubstr("Only")));
    const auto heapHalf = [](Sighting &one) {
        one.distance = std::round(one.y < 5000 ? one.distance : 10 * std::round(one.distance / 10));
    };
    EXPECT_THAT(book.with(heapHalf).warnings(), HasSubstr("heap at round numbers"));
    EXPECT_THAT(book.with([](Sighting &one) { one.distance = 15 * std::round(one.distance / 15); }).warnings(),
                HasSubstr("as bands"));
    EXPECT_THAT(book.without([](const Sighting &one) { return one.distance < 8 && one.y < 7000; }).warnings(),
                HasSubstr("rise away from the line"));
    EXPECT_THAT(book.with([](Sighting &one) { one.count = 1 + std::floor(one.distance / 5); }).warnings(),
                HasSubstr("Larger groups were seen further away"));
}

TEST(DistanceDoubts, HeapingHidesNoOtherDoubtAndRaisesNoFalseOne)
{
    const auto rounded = [](Sighting &one) { one.distance = 10 * std::round(one.distance / 10); };
    const Fieldbook book;
    const Fieldbook shy = book.without([](const Sighting &one) { return one.distance < 12 && one.y < 8000; });
    EXPECT_THAT(shy.with(rounded).warnings(), ::testing::AllOf(HasSubstr("heap"), HasSubstr("rise away")));
    const Fieldbook zeros = book.with([](Sighting &one) { one.distance *= one.distance < 12 && one.y < 6000 ? 0 : 1; });
    EXPECT_THAT(zeros.warnings({false, 50, Detection::HazardRate}),
                ::testing::AllOf(HasSubstr("heap"), HasSubstr("on the bound")));
    for (int seed = 0; seed < 10; ++seed) {
        const std::string warnings = Fieldbook(parallelLines(reserve, 500), 20, seed).with(rounded).warnings();
        EXPECT_THAT(warnings, HasSubstr("heap"));
        EXPECT_EQ(std::count(warnings.begin(), warnings.end(), '\n'), 1) << warnings;
    }
}

TEST(Abundance, OfASmallRegionNeedsNoMoreMemoryThanThatOfTheSurvey)
{
    const Fieldbook book;
    const DistanceSurvey survey = surveyByDistance(book.sightings, Transects(book.transects, {}));
    const SurveyModel fitted = fitSurvey(survey.groups, logGaussian());
    const Box region{4200, 4200, 4700, 4700};
    const IntensityMap map = mapIndividuals(survey, fitted, Window(region));
    const Abundance total = abundanceIn(survey, fitted, map, {zoneOf(region, survey)}, {0.9, 0, 3e8}).front();
    EXPECT_NEAR(total.individuals.total, 4e-5 * region.area(), 4);
}

TEST(DistanceDoubts, OtherUnitsAreRefused)
{
    const Fieldbook book;
    EXPECT_THAT(book.times(1 / 0.3048).error(), HasSubstr("evidently in feet"));
    EXPECT_THAT(book.times(1e-3).error(), HasSubstr("evidently in kilometres"));
    EXPECT_THAT(book.onTheLines().times(1e-3).error(), HasSubstr("another unit"));
    EXPECT_THAT(book.onTheLines().times(1e-3).error({false, 50}), HasSubstr("another unit"));
    EXPECT_THAT(book.onTheLines().times(100).error(), HasSubstr("another unit"));
    EXPECT_THAT(book.onTheLines().times(15).warnings(), HasSubstr("past the neighbouring transects"));
}

TEST(DistanceDoubts, SightingsWithoutADistanceOrATransectAreRefusedIfMost)
{
    const Fieldbook book;
    const auto blankBelow = [&](double y) {
        return book.with([=](Sighting &one) { one.distance = one.y < y ? noData : one.distance; });
    };
    EXPECT_THAT(blankBelow(7000).error(), HasSubstr("Most sightings have no distance"));
    EXPECT_THAT(blankBelow(2000).warnings(), HasSubstr("sightings have no distance. They count"));
    EXPECT_THAT(book.onTheLines().error({true}), HasSubstr("no distance to measure"));
    const Fieldbook elsewhere = book.with([](Sighting &one) { one.y += 30000; });
    EXPECT_THAT(elsewhere.error(), HasSubstr("far from every transect"));
    EXPECT_THAT(elsewhere.error({true}), HasSubstr("far from every transect"));
}

TEST(DistanceDoubts, SightingsOfALineThatIsMissingAreNotGivenToItsNeighbour)
{
    Fieldbook book(parallelLines(reserve, 100), 5);
    for (std::size_t k = 0; k < book.transects.size(); k += 4)
        book.transects[k].visits = 0;
    EXPECT_THAT(book.warnings(), HasSubstr("from every transect, and are left out"));
    EXPECT_THAT(book.warnings({true}), HasSubstr("Add the transects that are missing"));
    const DistanceSurvey survey = surveyByDistance(book.sightings, Transects(book.transects, {}));
    EXPECT_NEAR(survey.conventional.density, 4e-5, 6e-6);
}

TEST(DistanceDoubts, EffortThatCannotBeWhatItSeemsIsNamed)
{
    const Fieldbook book;
    EXPECT_THAT(book.without([](const Sighting &one) { return std::fmod(one.x, 500) < 250; }).warnings(),
                HasSubstr("on one side"));
    Fieldbook flat = book;
    flat.transects.clear();
    for (const Sighting &one : book.sightings)
        flat.transects.push_back(book.transects[static_cast<std::size_t>(one.x / 500)]);
    EXPECT_THAT(flat.error(), HasSubstr("once for each sighting"));
    Fieldbook fixes = book;
    fixes.transects.clear();
    for (const Transect &line : book.transects)
        for (int y = 0; y < 10000; y += 20)
            fixes.transects.push_back({{{line.path[0].x, static_cast<double>(y)}}});
    EXPECT_THAT(fixes.error(), HasSubstr("fixes of a track"));
    Fieldbook mixed = book;
    mixed.transects.resize(40, {{{0, 0}}});
    EXPECT_THAT(mixed.error(), HasSubstr("20 lines and 20 points"));
    EXPECT_THAT(Fieldbook(parallelLines(reserve, 100), 40).warnings({true, 50}), HasSubstr("so close together"));
}

TEST(DistanceDoubts, UnevenEffortIsNamedOnlyIfItFollowsTheDensity)
{
    std::vector<Transect> lines = parallelLines({0, 0, 3000, 10000}, 200);
    for (const double x : {4200, 6500, 8800})
        lines.push_back({{{x, 0}, {x, 10000}}, 1, length(lines)});
    const Fieldbook book(lines);
    EXPECT_EQ(book.warnings(), "");
    EXPECT_THAT(book.without([](const Sighting &one) { return one.x > 3000 && one.y > 1000; }).warnings(),
                HasSubstr("most of it lies where the density is high"));
}

} // namespace
} // namespace ppkrige::test
