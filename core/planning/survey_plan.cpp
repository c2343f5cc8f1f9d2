#include "survey_plan.h"

#include "../correlation/families.h"
#include "../mapping/intensity_map.h"
#include "../simulation/random.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../tuning.h"
#include "learning.h"
#include "outlook.h"
#include "sites.h"

namespace ppkrige {
namespace {

/// Of each node's variance in the goal's. Near a threshold, the chance of being on the wrong side moves with the
/// variance by the normal density there.
VectorXd weightsFor(const Outlook &outlook, Goal goal, double threshold)
{
    const VectorXd &area = outlook.area();
    if (goal != Goal::Hotspots)
        return area;
    const Eigen::ArrayXd variances = outlook.covariance().diagonal().array().max(1e-9);
    const Eigen::ArrayXd scores =
        ((outlook.intensity() / threshold).array().log() - variances / 2).square() / variances;
    return area.array() * (-(scores - scores.minCoeff()) / 2).exp() / variances.sqrt();
}

/// Some sites, taken one by one.
class Campaign {
public:
    Campaign(const Outlook &outlook, std::vector<PlotSite> sites, const SurveyPlan &plan, const VectorXd &weights,
             bool ranksMap)
        : m_outlook(outlook), m_sites(std::move(sites)), m_plan(plan),
          m_learning(outlook.covariance(),
                     outlook.intensity().cwiseProduct(plan.total.perVisit ? outlook.area() : outlook.unseen()), weights,
                     ranksMap),
          m_ranksMap(ranksMap), m_firstOfTotal(m_learning.ofTotal()), m_firstOfMap(m_learning.ofMap())
    {
        const double exposure = outlook.effort() * pi * square(plan.radius);
        m_chance = outlook.intensity().unaryExpr(
            [&](double intensity) { return outlook.varianceOverMean(intensity * exposure); });
        m_ofFields = std::max(0.0, square(plan.total.standardError) - m_chance.dot(m_learning.counts()));
        m_ofChance = (square(plan.total.standardError) - m_ofFields) / m_chance.dot(m_learning.counts());
        const VectorXd &counts = m_learning.counts();
        const double ofExponential = counts.dot(outlook.covariance().cwiseAbs2().lazyProduct(counts)) / 2;
        // A variance from d degrees of freedom has a relative variance of 2 / d, which the totals count twice.
        const double ofUnsureVariances = m_ofFields * 4 / (outlook.degreesOfFreedom() + 4);
        m_secondOrder = std::clamp(m_ofFields - m_firstOfTotal, 0.0, ofExponential + ofUnsureVariances);
        for (const PlotSite &site : m_sites) {
            const Index node = outlook.nodeAt(site.place);
            m_looks.push_back(
                {node, outlook.noiseOf(expectedAt(site), site.area),
                 plan.total.perVisit ? 0 : std::min(expectedAt(site), site.area * outlook.intensity()[node])});
            m_free.push_back(length(m_free));
        }
    }

    bool hasRoom() const { return !m_free.empty(); }
    Index anySite(Random &random) const { return m_free[random.below(length(m_free))]; }

    /// Of those that gain alike, as in one cell, the one that is furthest from other plots.
    Index bestSite() const
    {
        Index best = 0;
        std::pair highest(-infinity, -infinity);
        for (const Index site : m_free) {
            const Learning::Look look = lookAt(site);
            const double gain = m_ranksMap ? m_learning.gainOfMap(look)
                                           : m_learning.gainOfTotal(look) + m_chance[look.node] * look.counted;
            if (const std::pair worth(gain, m_sites[site].clearance); worth > highest) {
                highest = worth;
                best = site;
            }
        }
        return best;
    }

    SurveyPlan::Step take(Index site)
    {
        m_learning.take(lookAt(site));
        const PlotSite taken = m_sites[site];
        for (const Index other : m_free)
            m_sites[other].clearance = std::min(m_sites[other].clearance, m_sites[other].clearanceFrom(taken));
        eraseIf(m_free, [&](Index other) { return other == site || m_sites[other].clearance < 0; });
        // Today's error is that of the totals themselves, with all that they allow for. It falls as the field's does.
        const double left = m_firstOfTotal > 0 ? m_learning.ofTotal() / m_firstOfTotal : 1;
        const double variance = (m_ofFields - m_secondOrder) * left + m_secondOrder * square(left) +
                                m_ofChance * m_chance.dot(m_learning.counts());
        const double ofTotal = variance / square(m_plan.total.standardError);
        return {taken.place,
                expectedAt(taken),
                {m_plan.errorNow * std::sqrt(ofTotal), m_learning.ofMap() / m_firstOfMap},
                {},
                taken.candidate};
    }

private:
    double expectedAt(const PlotSite &site) const
    {
        return m_outlook.effort() * site.area * m_outlook.intensity()[m_outlook.nodeAt(site.place)];
    }

    Learning::Look lookAt(Index site) const
    {
        Learning::Look look = m_looks[site];
        look.counted = std::min(look.counted, m_learning.counts()[look.node]);
        return look;
    }

    const Outlook &m_outlook;
    std::vector<PlotSite> m_sites;
    const SurveyPlan &m_plan;
    Learning m_learning;
    bool m_ranksMap;
    double m_firstOfTotal, m_firstOfMap;
    /// At each node, the variance over the mean of a count whose intensity is known.
    VectorXd m_chance;
    /// The parts of the total's variance today: that of the fields, and the factor on that of chance.
    double m_ofFields = 0, m_ofChance = 1;
    /// What the exponential and the unsure variances add to the first of those. It falls as the square.
    double m_secondOrder = 0;
    std::vector<Learning::Look> m_looks;
    std::vector<Index> m_free;
};

void addRandomPlans(SurveyPlan &plan, const Campaign &start, const Progress &progress)
{
    std::vector<std::vector<SurveyPlan::Forecast>> forecasts(tuning::randomPlans);
    forEachTask(length(forecasts), progress, [&](Index k) {
        Campaign work = start;
        Random random(k);
        while (forecasts[k].size() < plan.steps.size()) {
            progress.check();
            forecasts[k].push_back(work.hasRoom() ? work.take(work.anySite(random)).after : forecasts[k].back());
        }
    });
    for (std::size_t step = 0; step < plan.steps.size(); ++step)
        for (const auto value : {&SurveyPlan::Forecast::error, &SurveyPlan::Forecast::ofMap})
            plan.steps[step].ifRandom.*value =
                sumOf(forecasts, [&](const auto &own) { return own[step].*value; }) / tuning::randomPlans;
}

void warnOfShortfall(const SurveyPlan &plan, const PlanOptions &options, bool hasRoom, const Progress &progress)
{
    const double reached = plan.steps.empty() ? plan.errorNow : plan.steps.back().after.error;
    if (options.targetError && reached > *options.targetError)
        progress.warn(text("An error of {} % cannot be reached with {} plots, {}. They reach {} %.",
                           100 * *options.targetError, plan.steps.size(),
                           !hasRoom                           ? text("which are all that there is room for")
                           : options.plots < mostPlannedPlots ? text("the number that was given")
                                                              : text("the most that one run plans"),
                           toText(100 * reached, 2)));
    else if (!options.targetError && length(plan.steps) < options.plots)
        progress.warn(text("There is room for only {} of the {} plots.", plan.steps.size(), options.plots));
}

/// With half a find, as Jeffreys's prior gives.
SurveyModel modelOfNothing(const Survey &survey)
{
    return {std::make_shared<MixtureModel>(), {}, Covariance::CellAverage, 0.5 / survey.searchedArea(), false, {}, {}};
}

} // namespace

SurveyPlan planSurvey(const Observed &observed, const std::optional<SurveyModel> &fitted, const Zone &region,
                      const PlanOptions &options, const Progress &progress)
{
    const Survey &survey = observed.survey();
    if (options.plots < 1 || options.plots > mostPlannedPlots)
        throw InputError(
            text("One run plans from 1 to {} plots, and {} were asked for.", mostPlannedPlots, options.plots));
    if (!fitted && options.targetError)
        throw InputError(
            text("Nothing has been found, so the total has no error to aim at. Give {new plots} instead."));
    if (survey.plotsAreNominal && options.radius > 0)
        throw InputError(text("The samples are densities without an area, so nothing tells what a plot of another size "
                              "would find. Leave out {new radius}."));
    const PlotSize size = options.radius > 0 ? PlotSize{options.radius, options.radius}
                                             : sizeLike(observed.units(), region.whole, progress);
    const std::vector<PlotSite> sites = sitesFor(survey, region.whole, options.candidates, size, progress);
    SurveyPlan plan{{}, size.radius, {}, noData, {}};
    const Box bounds = Outlook::boundsFor(survey, region.whole);

    const SurveyModel model = fitted.value_or(modelOfNothing(survey));
    Raster map(gridOfAbout(1e4, bounds), model.intensity);
    if (fitted) {
        plan.total = zoneTotals(observed, model, {region}, {0.9, 0, options.memory}, progress.part(0, 0.3)).front();
        plan.errorNow = plan.total.standardError / plan.total.total;
        MapOptions mapping;
        mapping.cellSize = options.cellSize;
        mapping.memory = options.memory;
        // The totals have said all that the map would.
        map = mapIntensity(observed, model, Window(bounds), mapping, progress.silent()).intensity;
    }
    progress.begin(text("Choosing the plots"));
    const Outlook outlook(observed, model, map, region.whole, mapped(sites, &PlotSite::place), pi * square(plan.radius),
                          progress.part(0.4, 0.4));
    plan.threshold = options.threshold.value_or(2 * outlook.area().dot(outlook.intensity()) / outlook.area().sum());
    const VectorXd weights = weightsFor(outlook, options.goal, plan.threshold);
    Campaign work(outlook, sites, plan, weights, options.goal != Goal::Total || !fitted);
    for (double error = plan.errorNow;
         length(plan.steps) < options.plots && work.hasRoom() && !(error <= options.targetError.value_or(-1));
         error = plan.steps.back().after.error) {
        progress.report(0.6 + 0.3 * static_cast<double>(plan.steps.size()) / static_cast<double>(options.plots));
        plan.steps.push_back(work.take(work.bestSite()));
    }
    warnOfShortfall(plan, options, work.hasRoom(), progress);
    addRandomPlans(plan, {outlook, sites, plan, weights, false}, progress.part(0.9, 1));

    plan.intensity = map.part(map.grid().covering(region.whole.bounds()).intersected(map.grid().whole()));
    const Raster area = coverage(region.whole, plan.intensity.grid(), progress);
    plan.intensity.assign([&](Index cell) { return area[cell] <= 0 ? noData : fitted ? plan.intensity[cell] : 0; });
    return plan;
}

} // namespace ppkrige
