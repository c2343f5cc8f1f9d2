#include "plan_trials.h"

#include "core/loggaussian/field_draw.h"
#include "core/support/ranges.h"
#include "survey_trials.h"

namespace ppkrige::test {
namespace {

struct PlanOutcome {
    double promised, stated, ofRandom, overTruth;
    bool isCovered;
};

PlanOutcome followPlan(Pilot pilot, std::uint64_t seed)
{
    constexpr double radius = 60;
    constexpr double noise = 0.5;
    Random random(seed);
    Raster truth = drawField({{{0.3, 500, 0}, {1, 2000, 0}}, {}, 0, {}}, Grid::over(landscape, 50), random);
    truth.assign([&](Index cell) { return 3e-4 * std::exp(truth[cell]); });
    const auto with = [&](std::vector<Plot> plots, const std::vector<Point> &places) {
        for (const Point &place : places) {
            const double luck = pilot == Pilot::NoisyPlots ? noise * random.gamma(1 / noise) : 1;
            plots.push_back(
                {discAround(place, radius),
                 static_cast<double>(random.poisson(luck * truth[truth.grid().cellAt(place)] * pi * square(radius)))});
        }
        return Survey(plots);
    };
    const auto scattered = [&](int count) {
        return mapped(std::vector<int>(count), [&](int) { return random.within(landscape.grown(-radius)); });
    };
    const auto totalOf = [](const Survey &survey) {
        return zoneTotals(survey, fitSurvey(survey, logGaussian()), {zoneWithPlots(landscape, survey)}, {0.9, 100})
            .front();
    };

    const Survey first = with({}, scattered(pilot == Pilot::FewPlots ? 15 : 60));
    const SurveyPlan plan =
        planSurvey(Observed(first), fitSurvey(first, logGaussian()), zoneWithPlots(landscape, first), {60});
    const ZoneTotal planned = totalOf(with(first.plots, mapped(plan.steps, &SurveyPlan::Step::place)));
    const ZoneTotal byChance = totalOf(with(first.plots, scattered(60)));
    const double total = truth.sum() * truth.grid().cellArea();
    return {plan.steps.back().after.error, planned.standardError / planned.total,
            byChance.standardError / byChance.total, planned.total / total, planned.interval.holds(total)};
}

} // namespace

PlanResult runPlans(Pilot pilot, int seeds)
{
    std::vector<PlanOutcome> outcomes(seeds);
    forEachTask(seeds, {}, [&](Index seed) { outcomes[seed] = followPlan(pilot, seed + 1); });
    const auto meanOf = [&](const auto &value) { return sumOf(outcomes, value) / seeds; };
    return {std::exp(meanOf([](const PlanOutcome &own) { return std::log(own.stated / own.ofRandom); })),
            std::exp(meanOf([](const PlanOutcome &own) { return std::log(own.promised / own.stated); })),
            std::sqrt(meanOf([](const PlanOutcome &own) { return square(own.overTruth - 1); }) /
                      meanOf([](const PlanOutcome &own) { return square(own.stated); })),
            meanOf(&PlanOutcome::overTruth), meanOf(&PlanOutcome::isCovered)};
}

std::string describe(Pilot pilot)
{
    return std::vector{"60 plots", "60 noisy plots", "15 plots"}[static_cast<int>(pilot)];
}

} // namespace ppkrige::test
