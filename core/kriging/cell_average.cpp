#include "cell_average.h"

#include <array>
#include <cmath>

namespace ppkrige {
namespace {

struct Node {
    double at;
    double weight;
};

/// Gauss and Legendre's three-point rule on [0, 1].
constexpr std::array<Node, 3> rule{{{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};

Raster gaussianAverages(const std::vector<Gaussian> &terms, double cell, const Grid &lags)
{
    Raster table(lags);
    std::vector<double> factor(std::max(lags.rows, lags.cols));
    for (const Gaussian &term : terms) {
        for (Index lag = 0; lag < length(factor); ++lag) {
            const double mean = intervalMean(static_cast<double>(lag) * lags.cell, cell, term.scale);
            // Products of tinier numbers are subnormal, and slow.
            factor[lag] = mean > 1e-30 ? mean : 0;
        }
        for (Index down = 0; down < lags.rows; ++down)
            for (Index across = 0; across < lags.cols; ++across)
                table(down, across) += term.weight * factor[down] * factor[across];
    }
    return table;
}

/// The integrals of g - 1 over the square of lags from (row, col) to (row + 1, col + 1), against the bilinear weight
/// of each corner. The four squares around a lag make up the triangular distribution of that lag.
std::array<double, 4> cornerShares(const Model &model, double cell, Index row, Index col)
{
    // A model narrower than a cell fills only a corner of the first square.
    const bool atOrigin = row == 0 && col == 0;
    const double span = atOrigin ? std::min(1.0, model.extent(1e-7) / cell) : 1;
    // Several families have a cone at the origin.
    const double fewest = atOrigin ? 8 : 1;
    const auto pieces = static_cast<int>(std::clamp(std::ceil(6 * span * cell / model.detail()), fewest, 48.0));
    const double piece = span / pieces;
    std::array<double, 4> shares{};
    for (int i = 0; i < 3 * pieces; ++i) {
        const double v = piece * (std::floor(i / 3.0) + rule[i % 3].at);
        for (int j = 0; j < 3 * pieces; ++j) {
            const double u = piece * (std::floor(j / 3.0) + rule[j % 3].at);
            const double r =
                cell * std::sqrt(square(static_cast<double>(row) + v) + square(static_cast<double>(col) + u));
            const double value = square(piece) * rule[i % 3].weight * rule[j % 3].weight * model.excess(r);
            shares[0] += value * (1 - v) * (1 - u);
            shares[1] += value * (1 - v) * u;
            shares[2] += value * v * (1 - u);
            shares[3] += value * v * u;
        }
    }
    return shares;
}

Raster numericalAverages(const Model &model, const Grid &lags, const Progress &progress)
{
    // The squares of a row give to the lags above and below them; two tables keep the threads apart.
    Raster above(lags);
    Raster below(lags);
    forEachRun(lags.rows, 100 * lags.cols, progress.silent(), [&](Index begin, Index end) {
        for (Index row = begin; row < end; ++row)
            for (Index col = 0; col < lags.cols; ++col) {
                const std::array<double, 4> shares = cornerShares(model, lags.cell, row, col);
                const double mirrored = col == 0 ? 2 : 1;
                above(row, col) += mirrored * shares[0];
                below(row, col) += mirrored * shares[2];
                if (col + 1 < lags.cols) {
                    above(row, col + 1) += shares[1];
                    below(row, col + 1) += shares[3];
                }
            }
    });
    above.assign([&](Index lag) { return above[lag] + (lag < lags.cols ? above[lag] : below[lag - lags.cols]); });
    return above;
}

} // namespace

double intervalMean(double lag, double side, double scale)
{
    const double t = lag / scale;
    const double b = side / scale;
    if (b < 0.05) {
        // The closed form would cancel here. The lag has a triangular distribution, so integrate over its two halves.
        double sum = 0;
        for (const Node &node : rule)
            sum +=
                node.weight * (1 - node.at) * (std::exp(-square(t + b * node.at)) + std::exp(-square(t - b * node.at)));
        return sum;
    }
    // The second antiderivative less its linear asymptote, which only contributes at lag zero.
    const auto tail = [](double x) { return (std::exp(-x * x) - std::sqrt(pi) * x * std::erfc(x)) / 2; };
    const double kink = std::sqrt(pi) * std::max(0.0, b - t);
    return (tail(t + b) - 2 * tail(t) + tail(std::abs(t - b)) + kink) / square(b);
}

Raster cellAverages(const Model &model, double cell, const Grid &lags, const Progress &progress)
{
    const std::vector<Gaussian> terms = model.gaussians();
    return terms.empty() && !model.flat() ? numericalAverages(model, lags, progress)
                                          : gaussianAverages(terms, cell, lags);
}

} // namespace ppkrige
