#include "plot_moments.h"

#include "../survey/observations.h"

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

} // namespace ppkrige
