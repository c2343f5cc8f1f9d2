#include "plot_moments.h"

#include "../support/ranges.h"
#include "../survey/observations.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

PlotMoments shapeMoments(const Window &shape)
{
    const Point origin{shape.bounds().left, shape.bounds().bottom};
    Point first;
    double second = 0;
    shape.forEachEdge([&](const Point &from, const Point &to) {
        const Point a{from.x - origin.x, from.y - origin.y};
        const Point b{to.x - origin.x, to.y - origin.y};
        const double triangle = (a.x * b.y - b.x * a.y) / 2 / shape.area();
        first.x += triangle * (a.x + b.x) / 3;
        first.y += triangle * (a.y + b.y) / 3;
        second += triangle * (a.x * a.x + a.x * b.x + b.x * b.x + a.y * a.y + a.y * b.y + b.y * b.y) / 6;
    });
    return {{origin.x + first.x, origin.y + first.y}, (second - square(first.x) - square(first.y)) / 2, shape.area()};
}

} // namespace

std::vector<PlotMoments> momentsOf(const std::vector<Plot> &plots, const Raster &weight, const Progress &progress)
{
    std::vector<PlotMoments> all;
    for (const Plot &plot : plots) {
        progress.check();
        if (plot.shape.empty())
            continue;
        PlotMoments moments = shapeMoments(plot.shape);
        moments.count = plot.count;
        moments.exposure *= plot.effort;
        if (!weight.empty()) {
            const WeighedPlot weighed = weighPlot(plot, weight.grid(), weight);
            moments.exposure = weighed.exposure.sum();
            moments.count = weighed.count;
        }
        if (moments.exposure > 0)
            all.push_back(moments);
    }
    return all;
}

void addPairsWithinPlots(PairCorrelation &result, const std::vector<PlotMoments> &plots)
{
    const double exposure = sumOf(plots, &PlotMoments::exposure);
    std::map<long, Lag> bySize;
    double variance = 0;
    for (const PlotMoments &plot : plots) {
        Lag &lag = bySize[std::lround(2 * std::log2(plot.variance / square(result.maxDistance)))];
        const double share = plot.exposure / exposure;
        const double expected = result.allPairs * square(share);
        lag.observed += plot.count * std::max(0.0, plot.count - 1);
        lag.expected += expected;
        lag.spread += expected * 2 * plot.variance;
        lag.crowding += expected * (plot.count / (share * result.count) - 1);
        lag.individuals += plot.count;
        lag.squares += square(plot.count);
        variance += plot.variance * share;
    }
    for (Lag &lag : result.lags)
        lag.spread = 2 * variance;
    for (auto &[size, lag] : bySize) {
        lag.spread /= lag.expected;
        lag.crowding /= lag.expected;
        result.lags.insert(result.lags.begin(), lag);
    }
    result.coincident = 0;
    result.ofPlots = true;
}

} // namespace ppkrige
