#include "pair_correlation.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/observations.h"
#include "pair_counts.h"
#include "plot_moments.h"

#include <numeric>
#include <optional>

namespace ppkrige {
namespace {

PointPattern atCentroids(const std::vector<PlotMoments> &plots, double PlotMoments::*weight)
{
    return mapped(plots, [&](const PlotMoments &plot) { return CountedPoint{plot.centroid, plot.*weight}; });
}

/// Where plots overlap, their efforts add up.
double highestEffortOf(const Survey &survey, const Progress &progress)
{
    double highest = 0;
    double area = 0;
    for (const Plot &plot : survey.plots) {
        highest = std::max(highest, plot.effort);
        area += plot.shape.area();
    }
    if (area < 1.001 * survey.window.area())
        return highest;
    const Observations binned = bin(survey, gridOfAbout(1e6, survey.window.bounds()), {}, progress);
    const Raster searched = coverage(survey.window, binned.grid(), progress);
    for (Index cell = 0; cell < searched.size(); ++cell)
        highest = std::max(highest, searched[cell] > 0 ? binned.exposure.cells[cell] / searched[cell] : 0);
    return highest;
}

} // namespace

struct PairCounter::State {
    const Survey *survey = nullptr;
    PairPlan plan;
    std::vector<PlotMoments> plots;
    /// The pairs that one point per unit of exposure would give.
    LagTable overlap;
    /// What effort and trend multiply it by in each bin; empty without them.
    std::vector<double> weights;
    double exposure = 0;
    double peakEffort = 1;
    double peakExposure = 1;
    /// For points only.
    std::optional<Crowding> crowding;

    void measureWindow(const Progress &progress)
    {
        exposure = survey->window.area();
        overlap = windowOverlap(survey->window, plan.firstFarBin, plan.longestLag, progress.part(0, 0.5));
        // Binned like the points, the window has the same blur, which then cancels.
        if (plan.hasFarLags())
            fillFarLags(overlap, coverage(survey->window, plan.farGrid, progress), plan, progress.part(0.5, 1));
    }

    void measurePlots(const Progress &progress)
    {
        const PointPattern areas = atCentroids(plots, &PlotMoments::exposure);
        exposure = totalCount(areas);
        overlap = countPairs(areas, plan, progress).table;
        peakEffort = highestEffortOf(*survey, progress);
        peakExposure = peakEffort * survey->window.area() / exposure;
    }

    /// The overlap with no binning at any lag. Binned, it ripples from one bin to the next.
    LagTable exactOverlap(const Progress &progress) const
    {
        if (!plan.hasFarLags())
            return overlap;
        LagTable exact = windowOverlap(survey->window, LagTable::bins, plan.longestLag, progress.silent());
        applyWeights(exact);
        return exact;
    }

    void applyWeights(LagTable &table) const
    {
        for (int bin = 0; bin < length(weights); ++bin)
            for (double &pairs : table[bin])
                pairs *= weights[bin];
    }

    /// Effort and trend vary slowly, so they scale the exact overlap by a ratio that a raster gives well.
    void weighWindow(const Raster &area, const Raster &weighted, const Progress &progress)
    {
        const std::vector<double> plain = radialAutocorrelation(area, plan.longestLag, progress.silent());
        const std::vector<double> heavy = radialAutocorrelation(weighted, plan.longestLag, progress.silent());
        const auto ratio = [&](std::size_t ring) { return plain[ring] > 0 ? heavy[ring] / plain[ring] : 0; };
        for (int bin = 0; bin < LagTable::bins; ++bin) {
            const double cells = LagTable::lowerEdge(bin) * plan.longestLag / area.grid().cell;
            const auto ring = static_cast<std::size_t>(cells);
            const double beyond = plain[ring + 1] > 0 ? cells - static_cast<double>(ring) : 0;
            weights.push_back((1 - beyond) * ratio(ring) + beyond * ratio(ring + 1));
        }
        applyWeights(overlap);
        exposure = weighted.sum();
    }

    void weigh(const Raster &weight, const Progress &progress)
    {
        const Raster area = coverage(survey->window, weight.grid(), progress);
        Raster weighted(weight.grid());
        double peak = 0;
        for (Index cell = 0; cell < area.size(); ++cell)
            if (area[cell] > 0 && weight[cell] > 0) {
                weighted[cell] = area[cell] * weight[cell];
                peak = std::max(peak, weight[cell]);
            }
        if (plots.empty())
            weighWindow(area, weighted, progress);
        peakExposure = peakEffort * peak * survey->window.area() / exposure;
    }

    /// `allPairs` is the weight of those that `pairs` would hold if it reached any distance.
    PairCorrelation compare(const NearPairs &pairs, double count, double allPairs,
                            const std::function<double(int, const Lag &)> &crowdingAt) const
    {
        PairCorrelation result{{},       plan.longestLag,  count,       survey->window.area(),
                               allPairs, pairs.coincident, peakExposure};
        result.places = pairs.places;
        result.wholeCounts = pairs.wholeCounts;
        for (int bin = 0; bin < LagTable::bins && allPairs > 0; ++bin) {
            const double total = std::accumulate(overlap[bin].begin(), overlap[bin].end(), 0.0);
            if (!(total > 0))
                continue;
            Lag lag;
            lag.distance = (LagTable::lowerEdge(bin) + LagTable::lowerEdge(bin + 1)) / 2 * plan.longestLag;
            lag.width = (LagTable::lowerEdge(bin + 1) - LagTable::lowerEdge(bin)) * plan.longestLag;
            lag.observed = total * correctedRatio(pairs.table[bin], overlap[bin]);
            lag.expected = total * allPairs / square(exposure);
            lag.sampled = bin < plan.firstFarBin ? pairs.sampled : 1;
            lag.crowding = crowdingAt(bin, lag);
            result.lags.push_back(lag);
        }
        return result;
    }

    PairCorrelation ofPoints(const PointPattern &points, const NearPairs &pairs, double allPairs,
                             const Progress &progress) const
    {
        const auto atDistance = crowding.value().of(points, progress);
        return compare(pairs, totalCount(points), allPairs,
                       [&](int, const Lag &lag) { return atDistance(lag.distance); });
    }

    PairCorrelation ofPlots(const Progress &progress) const
    {
        PointPattern counts = atCentroids(plots, &PlotMoments::count);
        const double count = totalCount(counts);
        const double intensity = count / exposure;
        const NearPairs pairs = countPairs(counts, plan, progress.part(0, 0.5));
        // The pairs of count plus expectation, less those of each alone, are those of one with the other.
        for (std::size_t k = 0; k < plots.size(); ++k)
            counts[k].count += intensity * plots[k].exposure;
        const LagTable both = countPairs(counts, plan, progress.part(0.5, 1)).table;
        PairCorrelation result = compare(pairs, count, count * (count - 1), [&](int bin, const Lag &) {
            const double mixed =
                correctedRatio(both[bin], overlap[bin]) - correctedRatio(pairs.table[bin], overlap[bin]);
            return (mixed / square(intensity) - 3) / 2;
        });
        addPairsWithinPlots(result, plots);
        return result;
    }
};

PairCounter::PairCounter(const Survey &survey, double maxDistance, const Raster &weight, const Progress &progress)
    : m_state(std::make_unique<State>())
{
    if (survey.window.empty())
        throw InputError(text("The surveyed area is empty. Give polygons that enclose some ground."));
    const Box &bounds = survey.window.bounds();
    const double diagonal = std::hypot(bounds.width(), bounds.height());
    const double longestLag = maxDistance > 0 ? std::min(maxDistance, diagonal) : diagonal / 3;
    State &state = *m_state;
    state.survey = &survey;
    state.plots = momentsOf(survey.plots, weight, progress);
    if (state.plots.empty()) {
        state.plan = planFor(survey.points, survey.window, longestLag);
        state.measureWindow(progress);
    } else {
        state.plan = planFor(atCentroids(state.plots, &PlotMoments::count), survey.window, longestLag);
        state.measurePlots(progress);
    }
    if (!weight.empty())
        state.weigh(weight, progress);
    if (state.plots.empty())
        state.crowding.emplace(survey.window, weight, longestLag, progress);
}

PairCounter::~PairCounter() = default;

PairCorrelation PairCounter::observed(const Progress &progress) const
{
    return m_state->plots.empty() ? of(m_state->survey->points, progress) : m_state->ofPlots(progress);
}

PairCorrelation PairCounter::of(const PointPattern &points, const Progress &progress) const
{
    const double count = totalCount(points);
    PairCorrelation result =
        m_state->ofPoints(points, countPairs(points, m_state->plan, progress), count * (count - 1), progress);
    if (!result.lags.empty())
        result.lags.front().observed += result.coincident;
    return result;
}

PairCorrelation PairCounter::betweenPlaces(const Progress &progress) const
{
    return m_state->plots.empty() ? betweenPlacesOf(m_state->survey->points, progress) : m_state->ofPlots(progress);
}

PairCorrelation PairCounter::betweenPlacesOf(const PointPattern &points, const Progress &progress) const
{
    const NearPairs pairs = countPairs(points, m_state->plan, progress);
    PairCorrelation result = m_state->ofPoints(points, pairs, pairs.distinct, progress);
    result.coincident = 0;
    result.dispersion = pairs.squares > 0 ? pairs.squares / result.count : 1;
    return result;
}

double PairCounter::sharpen(PairCorrelation &estimate, const PointPattern &points, double halfWidth,
                            const Progress &progress) const
{
    const State &state = *m_state;
    const PairPlan &plan = state.plan;
    constexpr double ringsPerHalfWidth = 8;
    constexpr double mostRings = 2e4;
    const double width = std::max(halfWidth / ringsPerHalfWidth, plan.longestLag / mostRings);
    const double cell = plan.farGrid.cell;
    const double binnedFrom = plan.hasFarLags() && cell > 2 * width ? plan.nearRadius() : plan.longestLag;
    const auto coarse = std::find_if(estimate.lags.begin(), estimate.lags.end(), [&](const Lag &lag) {
        return lag.width > 2 * width || lag.distance > binnedFrom;
    });
    if (coarse == estimate.lags.end() || estimate.ofPlots)
        return plan.longestLag;
    // Where the window is narrow, its binned overlap is right only for points that are binned alike.
    const bool overlapHolds = !plan.hasFarLags() || state.survey->window.meanChord() > 16 * cell;
    constexpr double mostVisits = 2e8;
    if (!overlapHolds || pairsToVisit(points, plan.longestLag) > mostVisits)
        return binnedFrom;

    const auto rings = static_cast<Index>(plan.longestLag / width);
    const std::vector<LagTable::Row> pairs = countPairsInRings(points, width, rings, progress);
    const auto first = static_cast<Index>(std::lround((coarse->distance - coarse->width / 2) / width));
    estimate.lags.erase(coarse, estimate.lags.end());
    const LagTable overlap = state.exactOverlap(progress);
    for (Index ring = first; ring < rings; ++ring) {
        Lag lag;
        lag.distance = (static_cast<double>(ring) + 0.5) * width;
        lag.width = width;
        const int bin = LagTable::binOf(static_cast<float>(square(lag.distance / plan.longestLag)));
        const double binArea =
            (square(LagTable::lowerEdge(bin + 1)) - square(LagTable::lowerEdge(bin))) * square(plan.longestLag);
        const double total = std::accumulate(overlap[bin].begin(), overlap[bin].end(), 0.0);
        if (!(total > 0))
            continue;
        lag.observed = total * correctedRatio(pairs[ring], overlap[bin]);
        lag.expected = total * 2 * lag.distance * width / binArea * estimate.allPairs / square(state.exposure);
        estimate.lags.push_back(lag);
    }
    return plan.longestLag;
}

} // namespace ppkrige
