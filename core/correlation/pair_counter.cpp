#include "pair_correlation.h"

#include "../support/errors.h"
#include "../survey/coverage.h"
#include "far_pairs.h"
#include "near_pairs.h"
#include "overlap.h"
#include "plot_moments.h"

#include <map>
#include <numeric>

namespace ppkrige {
namespace {

/// Where exact counting hands over to the FFT of binned points.
struct Plan {
    double longestLag = 0;
    int firstFarBin = LagTable::bins;
    Grid farGrid;

    bool hasFarLags() const { return firstFarBin < LagTable::bins; }
    double nearRadius() const { return LagTable::lowerEdge(firstFarBin) * longestLag; }
};

Plan planFor(const PointPattern &points, const Window &window, double longestLag)
{
    const Box &bounds = window.bounds();
    const double cells = std::clamp(2 * static_cast<double>(points.size()), square(512), square(4096));
    const double cell = std::max(std::sqrt(bounds.area() / cells), bounds.longerSide() / 30000);
    Plan plan{longestLag, LagTable::bins, Grid::over(bounds, cell)};
    // Binning blurs a lag by under half a cell, which is little from eight cells up.
    // Transects in a finite number of directions can follow a narrow window only so far.
    const double transectReach = 40 * window.meanChord();
    for (const double nearCells : {64.0, 32.0, 16.0, 8.0}) {
        if (plan.nearRadius() <= transectReach && pairsToVisit(points, plan.nearRadius()) <= pairBudget(length(points)))
            break;
        plan.firstFarBin = LagTable::binOf(static_cast<float>(square(nearCells * cell / longestLag)));
    }
    return plan;
}

/// Puts the far lags of `binned` in place of what the table has there.
void fillFarLags(LagTable &table, const Raster &binned, const Plan &plan, const Progress &progress)
{
    const LagTable far = countFarPairs(binned, plan.firstFarBin, plan.longestLag, progress);
    for (int bin = plan.firstFarBin; bin < LagTable::bins; ++bin)
        table[bin] = far[bin];
}

NearPairs countPairs(const PointPattern &points, const Plan &plan, const Progress &progress)
{
    NearPairs pairs = countNearPairs(points, plan.nearRadius(), plan.longestLag, progress.part(0, 0.7));
    if (plan.hasFarLags()) {
        Raster binned(plan.farGrid);
        for (const CountedPoint &point : points)
            binned(plan.farGrid.rowOf(point.y), plan.farGrid.colOf(point.x)) += point.count;
        fillFarLags(pairs.table, binned, plan, progress.part(0.7, 1));
    }
    return pairs;
}

/// The translation correction weighs each direction by the inverse of its overlap. Directions with little overlap
/// would give a few pairs enormous weights, so they share one weight instead.
double correctedRatio(const LagTable::Row &observed, const LagTable::Row &overlap, double total)
{
    const double floor = 0.5 * total / LagTable::sectors;
    double above = 0;
    double below = 0;
    for (int sector = 0; sector < LagTable::sectors; ++sector) {
        const double weight = 1 / std::max(overlap[sector], floor);
        above += weight * observed[sector];
        below += weight * overlap[sector];
    }
    return above / below;
}

PointPattern atCentroids(const std::vector<PlotMoments> &plots, double PlotMoments::*weight)
{
    PointPattern points;
    for (const PlotMoments &plot : plots)
        points.push_back({plot.centroid, plot.*weight});
    return points;
}

} // namespace

struct PairCounter::State {
    const Survey *survey = nullptr;
    Plan plan;
    std::vector<PlotMoments> plots;
    /// The pairs that one point per unit of exposure would give.
    LagTable overlap;
    double exposure = 0;
    double peakExposure = 1;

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
            for (double &pairs : overlap[bin])
                pairs *= (1 - beyond) * ratio(ring) + beyond * ratio(ring + 1);
        }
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
        peakExposure = peak * survey->window.area() / exposure;
    }

    PairCorrelation compare(const NearPairs &pairs, double count) const
    {
        PairCorrelation result{
            {}, plan.longestLag, count, survey->window.area(), count * (count - 1), pairs.coincident, peakExposure};
        const double squaredIntensity = result.allPairs / square(exposure);
        for (int bin = 0; bin < LagTable::bins; ++bin) {
            const double total = std::accumulate(overlap[bin].begin(), overlap[bin].end(), 0.0);
            if (!(total > 0))
                continue;
            Lag lag;
            lag.distance = (LagTable::lowerEdge(bin) + LagTable::lowerEdge(bin + 1)) / 2 * plan.longestLag;
            lag.width = (LagTable::lowerEdge(bin + 1) - LagTable::lowerEdge(bin)) * plan.longestLag;
            lag.observed = total * correctedRatio(pairs.table[bin], overlap[bin], total);
            lag.expected = total * squaredIntensity;
            lag.sampled = bin < plan.firstFarBin ? pairs.sampled : 1;
            result.lags.push_back(lag);
        }
        return result;
    }

    /// Adds the pairs within each plot, less the Poisson term, and the blur of the plots to the other lags.
    void addPlots(PairCorrelation &result) const
    {
        std::map<long, Lag> bySize;
        double variance = 0;
        for (const PlotMoments &plot : plots) {
            Lag &lag = bySize[std::lround(2 * std::log2(plot.variance / square(plan.longestLag)))];
            const double expected = result.allPairs * square(plot.exposure / exposure);
            lag.observed += plot.count * std::max(0.0, plot.count - 1);
            lag.expected += expected;
            lag.spread += expected * 2 * plot.variance;
            variance += plot.variance * plot.exposure / exposure;
        }
        for (Lag &lag : result.lags)
            lag.spread = 2 * variance;
        for (auto &[size, lag] : bySize) {
            lag.spread /= lag.expected;
            result.lags.insert(result.lags.begin(), lag);
        }
        result.coincident = 0;
    }
};

PairCounter::PairCounter(const Survey &survey, double maxDistance, const Raster &weight, const Progress &progress)
    : m_state(std::make_unique<State>())
{
    if (survey.window.empty())
        throw InputError("The surveyed area is empty. Give polygons that enclose some ground.");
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
}

PairCounter::~PairCounter() = default;

PairCorrelation PairCounter::observed(const Progress &progress) const
{
    if (m_state->plots.empty())
        return of(m_state->survey->points, progress);
    const PointPattern counts = atCentroids(m_state->plots, &PlotMoments::count);
    PairCorrelation result = m_state->compare(countPairs(counts, m_state->plan, progress), totalCount(counts));
    m_state->addPlots(result);
    return result;
}

PairCorrelation PairCounter::of(const PointPattern &points, const Progress &progress) const
{
    PairCorrelation result = m_state->compare(countPairs(points, m_state->plan, progress), totalCount(points));
    if (!result.lags.empty())
        result.lags.front().observed += result.coincident;
    return result;
}

} // namespace ppkrige
