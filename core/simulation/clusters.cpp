#include "../survey/coverage.h"
#include "../survey/locator.h"
#include "processes.h"

#include <cmath>

namespace ppkrige {
namespace {

// Beyond this many standard deviations lies one offspring in a hundred million.
constexpr double normalReach = 6;

/// The normal distribution's share of each of `count` cells, the first of which starts at `start`.
std::vector<double> normalShares(double start, double cell, Index count, double sigma)
{
    std::vector<double> shares(count);
    const auto below = [&](Index k) {
        return std::erf((start + static_cast<double>(k) * cell) / (sigma * std::sqrt(2.0))) / 2;
    };
    for (Index k = 0; k < count; ++k)
        shares[k] = below(k + 1) - below(k);
    return shares;
}

Raster normalShares(const Point &centre, double sigma, const Grid &grid)
{
    const std::vector<double> across = normalShares(grid.left - centre.x, grid.cell, grid.cols, sigma);
    const std::vector<double> down = normalShares(centre.y - grid.top, grid.cell, grid.rows, sigma);
    return Raster::of(grid, [&](Index cell) { return down[cell / grid.cols] * across[cell % grid.cols]; });
}

Raster discShares(const Point &centre, double radius, const Grid &grid)
{
    constexpr int corners = 256;
    Ring circle(corners);
    for (int k = 0; k < corners; ++k)
        circle[k] = {centre.x + radius * std::cos(2 * pi * k / corners),
                     centre.y + radius * std::sin(2 * pi * k / corners)};
    const Window disc({{circle, {}}});
    Raster shares = coverage(disc, grid);
    shares.assign([&](Index cell) { return shares[cell] / disc.area(); });
    return shares;
}

void addCluster(Raster &intensity, const Point &parent, double reach, const ProcessOptions &options)
{
    const Grid &grid = intensity.grid();
    const Block block =
        grid.covering(Box{parent.x, parent.y, parent.x, parent.y}.grown(reach)).intersected(grid.whole());
    if (block.empty())
        return;
    const Raster shares = options.process == Process::Thomas ? normalShares(parent, options.scale, grid.part(block))
                                                             : discShares(parent, options.scale, grid.part(block));
    for (Index row = 0; row < block.rows; ++row)
        for (Index col = 0; col < block.cols; ++col)
            intensity(block.row + row, block.col + col) += options.clusterSize * shares(row, col) / grid.cellArea();
}

Point offsetOf(const ProcessOptions &options, Random &random)
{
    if (options.process == Process::Thomas)
        return {options.scale * random.normal(), options.scale * random.normal()};
    const double distance = options.scale * std::sqrt(random.uniform());
    const double angle = 2 * pi * random.uniform();
    return {distance * std::cos(angle), distance * std::sin(angle)};
}

} // namespace

Simulation simulateClusters(const Request &request)
{
    const auto &[window, options, truth, random, progress] = request;
    const double reach = options.scale * (options.process == Process::Thomas ? normalReach : 1);
    const Box nursery = window.bounds().grown(reach);
    requireDrawable(options.intensity * nursery.area() / std::min(1.0, options.clusterSize));
    requireDrawable(options.clusterSize);
    const Locator locator(window);
    Simulation result{{}, truth ? Raster(*truth) : Raster()};
    const Index parents = random.poisson(options.intensity / options.clusterSize * nursery.area());
    for (Index k = 0; k < parents; ++k) {
        if (k % 256 == 0)
            progress.report(static_cast<double>(k) / static_cast<double>(parents));
        const Point parent = random.within(nursery);
        for (Index left = random.poisson(options.clusterSize); left > 0; --left) {
            progress.check();
            const Point offset = offsetOf(options, random);
            if (const Point child{parent.x + offset.x, parent.y + offset.y}; locator.locate(child) == Location::Inside)
                result.points.push_back({child});
        }
        if (truth)
            addCluster(result.intensity, parent, reach, options);
    }
    return result;
}

} // namespace ppkrige
