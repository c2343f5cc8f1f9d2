#include "correlation_table.h"

#include "../predictors/loggaussian/resurvey.h"
#include "../predictors/predictor.h"
#include "../simulation/scatter.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"

#include <cmath>
#include <tuple>

namespace ppkrige {
namespace {

using Values = std::vector<double>;

Values smoothed(const PairCorrelation &estimate, const CorrelationTable &table)
{
    Values g(table.r.size());
    std::transform(table.r.begin(), table.r.end(), g.begin(),
                   [&](double r) { return estimate.at(r, table.halfWidth); });
    return g;
}

/// The excess of pairs within each distance, in Poisson standard deviations, as Besag's L would show it. Sums are
/// far steadier than g itself.
Values excessWithin(const PairCorrelation &estimate, const Values &distances)
{
    Values excess;
    double observed = 0;
    double expected = 0;
    auto lag = estimate.lags.begin();
    for (const double r : distances) {
        for (; lag != estimate.lags.end() && lag->distance <= r; ++lag) {
            observed += lag->observed / square(estimate.dispersion);
            expected += lag->expected / square(estimate.dispersion);
        }
        excess.push_back(std::sqrt(2.0) * (std::sqrt(observed + 1) - std::sqrt(expected + 1)));
    }
    return excess;
}

/// A stretch of distances over which g stays on one side of one.
struct Departure {
    double start = 0;
    double end = 0;
};

/// The stretch around the distance at which the excess within, of this sign, stands out most. A pointwise envelope
/// is crossed by chance, so the excess must also pass that of every simulation at any distance.
std::optional<Departure> departure(const CorrelationTable &table, const std::vector<Values> &excess, double sign)
{
    const std::size_t steps = table.r.size();
    Values spread(steps, 1);
    for (std::size_t run = 1; run < excess.size(); ++run)
        for (std::size_t k = 0; k < steps; ++k)
            spread[k] += square(excess[run][k]);
    const auto standardised = [&](std::size_t run, std::size_t k) {
        return excess[run][k] / std::sqrt(spread[k] / static_cast<double>(excess.size()));
    };
    double threshold = 3;
    for (std::size_t run = 1; run < excess.size(); ++run)
        for (std::size_t k = 0; k < steps; ++k)
            threshold = std::max(threshold, std::abs(standardised(run, k)));
    std::size_t first = 0;
    while (first < steps && sign * standardised(0, first) <= threshold)
        ++first;
    if (first == steps)
        return {};
    // It lasts until g is back inside the envelope.
    const Values &edge = sign > 0 ? table.upper : table.lower;
    std::size_t last = first;
    // Clusters make g wander more than the envelope allows for, so a model of them counts as well.
    const bool modelled = sign > 0 && table.model[first] > edge[first];
    const auto isBack = [&](std::size_t k) {
        return sign * (table.g[k] - edge[k]) <= 0 || (modelled && table.model[k] - 1 < (edge[k] - 1) / 2);
    };
    while (last + 1 < steps && !isBack(last + 1))
        ++last;
    return Departure{table.r[first], table.r[last]};
}

void judge(CorrelationTable &table, const std::vector<Values> &excess)
{
    auto clusters = departure(table, excess, 1);
    auto repels = departure(table, excess, -1);
    // Pairs that are missing beyond the clusters are only those that the clusters took.
    if (clusters && repels && repels->start > clusters->start)
        repels.reset();
    // The rings of a lattice give brief excesses, which are no clusters.
    if (clusters && repels && clusters->end < 1.5 * clusters->start)
        clusters.reset();
    table.clustersUpTo = clusters ? clusters->end : 0;
    table.repelsUpTo = repels ? repels->end : 0;
    if (clusters)
        table.tendency = repels ? Tendency::RegularThenClustered : Tendency::Clustered;
    else
        table.tendency = repels ? Tendency::Regular : Tendency::Random;
}

/// One over the root of the intensity, as Stoyan's rule has it. Weights and large groups say nothing about how far
/// apart the points are, so they count only within bounds.
double spacingOf(const Observed &observed)
{
    const Survey &survey = observed.survey();
    const auto places = static_cast<double>(observed.places().size());
    return std::sqrt(survey.window.area() /
                     (places > 0 ? std::clamp(survey.count(), places, 4 * places) : survey.count()));
}

std::pair<Values, Values> envelopeOf(const std::vector<Values> &curves)
{
    std::pair envelope(curves.front(), curves.front());
    for (const Values &curve : curves)
        for (std::size_t k = 0; k < curve.size(); ++k) {
            envelope.first[k] = std::fmin(envelope.first[k], curve[k]);
            envelope.second[k] = std::fmax(envelope.second[k], curve[k]);
        }
    return envelope;
}

/// One survey shows only one realisation of the field, whose g can lie far from the model's. So the estimate is set
/// beside those of other realisations, surveyed in the same way.
void addFieldEnvelope(CorrelationTable &table, const Resurvey &resurvey, const SurveyModel &fitted,
                      const PairCounter &counter, const TableOptions &options, const Progress &progress)
{

    // Most of the distances must be long enough to simulate, as they are not for small sites that lie far apart.
    if (table.r.back() < 8 * resurvey.cell() || !resurvey.isAffordable())
        return;
    std::vector<Values> curves(options.simulationsOfField);
    forEachTask(length(curves), progress, [&](Index run) {
        Random random(options.seed * 1000003 + run);
        const Survey again = resurvey.draw(random, progress.silent());
        curves[run] = smoothed(again.plots.empty() ? counter.betweenPlacesOf(again.points, progress.silent())
                                                   : PairCounter(again, 1.005 * table.r.back() + table.halfWidth,
                                                                 fitted.weight, progress.silent())
                                                         .observed(progress.silent()),
                               table);
        for (std::size_t k = 0; k < table.r.size() && table.r[k] < 2 * resurvey.cell(); ++k)
            curves[run][k] = noData;
    });
    std::tie(table.fieldLower, table.fieldUpper) = envelopeOf(curves);
}

/// Each simulation moves the places at random, and keeps their counts.
void addEnvelope(CorrelationTable &table, const Observed &observed, const Raster &weight, const PairCounter &counter,
                 const PairCorrelation &estimate, const TableOptions &options, const Progress &progress)
{
    const PointPattern &places = observed.places();
    const double spacing = spacingOf(observed);
    const Scatter scatter(observed.survey().window, weight, progress);
    std::vector<Values> curves(options.simulations);
    std::vector<Values> excess(options.simulations + 1, excessWithin(estimate, table.r));
    forEachTask(options.simulations, progress, [&](Index run) {
        Random random(options.seed * 1000003 + run);
        PointPattern moved = scatter.draw(length(places), random, progress.silent());
        for (std::size_t k = 0; k < places.size(); ++k)
            moved[k].count = places[k].count;
        PairCorrelation simulated = counter.betweenPlacesOf(moved, progress.silent());
        excess[run + 1] = excessWithin(simulated, table.r);
        // Random points have no fine structure to lose, but under a narrow kernel they have the noise.
        if (table.halfWidth < 0.075 * spacing)
            counter.sharpen(simulated, moved, table.halfWidth, progress.silent());
        curves[run] = smoothed(simulated, table);
    });
    std::tie(table.lower, table.upper) = envelopeOf(curves);
    judge(table, excess);
}

double automaticDistance(const Survey &survey, const SurveyModel &fitted, double spacing)
{
    const Box &bounds = survey.window.bounds();
    // Small plots have no pairs until well beyond the spacing of their points.
    const double ofPlots =
        survey.plots.empty() ? 0 : std::sqrt(bounds.area() / static_cast<double>(survey.plots.size()));
    const double wanted = roundSizeUp(std::max({1.2 * fitted.model->extent(0.01), 3 * spacing, 5 * ofPlots}));
    return std::min(wanted, std::hypot(bounds.width(), bounds.height()) / 3);
}

} // namespace

int affordableSimulations(const Survey &survey)
{
    return static_cast<int>(std::clamp<double>(2e7 / static_cast<double>(survey.points.size()), 2, usualSimulations));
}

CorrelationTable::Misfit CorrelationTable::misfitOfField() const
{
    Misfit worst;
    for (std::size_t k = 0; k < fieldLower.size(); ++k) {
        if (!std::isfinite(g[k] + fieldLower[k] + fieldUpper[k]))
            continue;
        // Only of clustering: below one, both are near zero and their ratio means nothing.
        const double factor = std::max(g[k], 1.0) / std::max(std::clamp(g[k], fieldLower[k], fieldUpper[k]), 1.0);
        if (std::abs(std::log(factor)) > std::abs(worst.logFactor))
            worst = {r[k], std::log(factor)};
    }
    return worst;
}

CorrelationTable tabulateCorrelation(const Survey &survey, const SurveyModel &fitted, const TableOptions &options,
                                     const Progress &progress)
{
    progress.begin(text("Estimating the pair correlation"));
    if (options.steps < 1)
        throw InputError(text("The table needs at least one step."));
    const Observed observed = Observed(survey, progress).within(fitted.weight);
    const Survey &seen = observed.survey();
    const std::unique_ptr<Predictor> predictor = predictorOf(observed, fitted);
    CorrelationTable table;
    const double spacing = spacingOf(observed);
    table.halfWidth = options.halfWidth > 0 ? options.halfWidth : 0.15 * spacing;
    double distance = options.maxDistance > 0 ? options.maxDistance : automaticDistance(seen, fitted, spacing);
    // Plots have pairs only at the distances between them.
    if (observed.inPlots() && options.halfWidth <= 0)
        table.halfWidth = std::max(table.halfWidth, distance / 20);
    const PairCounter counter(seen, 1.005 * distance + table.halfWidth, fitted.weight, progress.part(0, 0.05));
    const PairCorrelation estimate = counter.betweenPlaces(progress.part(0.05, 0.1));
    if (const double visible = estimate.visibleDistance(); visible < distance) {
        if (options.maxDistance > 0)
            progress.warn(text("The surveyed area has next to no pairs of places more than {} m apart, so the maximum "
                               "distance of {} m is cut to that.",
                               visible, distance));
        distance = visible;
    }
    const std::shared_ptr<const Resurvey> resurvey = predictor->resurvey(progress);
    table.ofField = resurvey != nullptr;
    const std::function<double(double)> modelled = predictor->correlationAsSeen(progress);
    for (int step = 1; step <= options.steps; ++step) {
        table.r.push_back(distance * step / options.steps);
        table.model.push_back(modelled(table.r.back()));
    }
    PairCorrelation sharp = estimate;
    if (const double reach = counter.sharpen(sharp, seen.points, table.halfWidth, progress.silent()); reach < distance)
        progress.inform(text("Beyond {} m, pairs are counted between cells, so the table is smoother there than its "
                             "half-width says.",
                             reach));
    table.g = smoothed(sharp, table);
    if (options.simulations > 0 && !observed.inPlots())
        addEnvelope(table, observed, fitted.weight, counter, estimate, options, progress.part(0.1, 1));
    if (options.simulationsOfField > 0 && table.ofField)
        addFieldEnvelope(table, *resurvey, fitted, counter, options, progress.part(0.1, 1));
    return table;
}

} // namespace ppkrige
