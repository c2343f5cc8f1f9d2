#include "dense.h"

#include "core/simulation/random.h"

#include <Eigen/Cholesky>
#include <Eigen/SparseCore>

#include <cmath>

namespace ppkrige::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// One row for each thing counted: the area that it has in each cell.
Eigen::SparseMatrix<double> areasOf(const Observations &observations, std::vector<double> &counts)
{
    std::vector<Eigen::Triplet<double, Index>> entries;
    Raster left = observations.exposure.cells;
    Raster leftCounts = observations.counts;
    for (const BinnedPlot &plot : observations.exposure.plots) {
        double area = 0;
        for (const BinnedPlot::Part &part : plot.parts)
            area += part.exposure;
        for (const auto &[row, col, exposure] : plot.parts) {
            entries.emplace_back(length(counts), row * left.cols() + col, exposure);
            left(row, col) -= exposure;
            leftCounts(row, col) -= plot.count * exposure / area;
        }
        counts.push_back(plot.count);
    }
    for (Index cell = 0; cell < left.size(); ++cell)
        if (left[cell] > 1e-9 * left.grid().cellArea()) {
            entries.emplace_back(length(counts), cell, left[cell]);
            counts.push_back(leftCounts[cell]);
        }
    Eigen::SparseMatrix<double> areas(length(counts), left.size());
    areas.setFromTriplets(entries.begin(), entries.end());
    return areas;
}

MatrixXd matrixOf(const LagFunction &kernel, const Grid &grid)
{
    MatrixXd lags(grid.rows, grid.cols);
    for (Index k = 0; k < grid.size(); ++k)
        lags(k / grid.cols, k % grid.cols) = kernel(k / grid.cols, k % grid.cols);
    MatrixXd matrix(grid.size(), grid.size());
    for (Index j = 0; j < grid.size(); ++j)
        for (Index row = 0; row < grid.rows; ++row)
            for (Index col = 0; col < grid.cols; ++col)
                matrix(row * grid.cols + col, j) = lags(std::abs(row - j / grid.cols), std::abs(col - j % grid.cols));
    return matrix;
}

Raster rasterOf(const VectorXd &values, const Grid &grid)
{
    Raster raster(grid);
    std::copy(values.begin(), values.end(), raster.begin());
    return raster;
}

} // namespace

LagFunction bruteForceAverages(const Model &model, const Grid &grid)
{
    // The difference of two uniform places in a cell has a triangular law along each axis.
    const auto midpoints = [&model, cell = grid.cell](Index down, Index across, int steps) {
        double sum = 0;
        for (int i = -steps; i < steps; ++i)
            for (int j = -steps; j < steps; ++j) {
                const double v = (i + 0.5) / steps;
                const double u = (j + 0.5) / steps;
                const double r =
                    std::sqrt(square(static_cast<double>(down) + v) + square(static_cast<double>(across) + u));
                sum += (1 - std::abs(u)) * (1 - std::abs(v)) * model.excess(cell * r);
            }
        return sum / (steps * steps);
    };
    return [midpoints](Index down, Index across) {
        const int steps = down + across < 8 ? 40 : 6;
        return (4 * midpoints(down, across, 2 * steps) - midpoints(down, across, steps)) / 3;
    };
}

DenseSolution solveDensely(const Observations &observations, const LagFunction &kernel, const DenseOptions &options)
{
    const Grid &grid = observations.grid();
    std::vector<double> countList;
    const Eigen::SparseMatrix<double> areas = areasOf(observations, countList);
    const VectorXd counts = VectorXd::Map(countList.data(), length(countList));
    const VectorXd area = areas * VectorXd::Ones(grid.size());
    const double lambda = options.knownMean.value_or(counts.sum() / area.sum());

    const MatrixXd among = square(lambda) * matrixOf(kernel, grid);
    const MatrixXd signal = options.target ? square(lambda) * matrixOf(options.target, grid) : among;
    MatrixXd covariance = MatrixXd(areas * among) * areas.transpose();
    covariance.diagonal() += options.dispersion * lambda * area;
    if (options.diagonal)
        covariance = VectorXd(covariance.diagonal()).asDiagonal();
    MatrixXd withTargets = areas * signal;
    if (options.interpolate)
        withTargets += lambda / grid.cellArea() * areas;

    // On counts, unbiasedness asks that the weights times the areas sum to one.
    const Eigen::LLT<MatrixXd> inverse(covariance);
    MatrixXd weights = inverse.solve(withTargets);
    const VectorXd toMean = inverse.solve(area);
    const VectorXd shortfall = 1 - (weights.transpose() * area).array();
    if (!options.knownMean)
        weights += toMean * shortfall.transpose() / area.dot(toMean);

    VectorXd intensity = weights.transpose() * counts;
    if (options.knownMean)
        intensity += lambda * shortfall;
    const VectorXd variance = weights.cwiseProduct(covariance * weights).colwise().sum();
    const VectorXd shared = weights.cwiseProduct(withTargets).colwise().sum();
    DenseSolution solution{rasterOf(intensity, grid),
                           rasterOf(signal.diagonal() - 2 * shared + variance, grid),
                           rasterOf(variance, grid),
                           rasterOf(weights.transpose() * area, grid),
                           {}};
    for (const Raster &sum : options.sums) {
        const VectorXd u = VectorXd::Map(sum.begin(), sum.size());
        const VectorXd w = weights * u;
        solution.squaredErrorOfSums.push_back(u.dot(signal * u) - 2 * w.dot(withTargets * u) + w.dot(covariance * w));
    }
    return solution;
}

ChainSummary sampleByChain(const Observations &observations, const LagFunction &covariance, int draws)
{
    const Grid &grid = observations.grid();
    const MatrixXd prior = matrixOf(covariance, grid);
    const MatrixXd root = (prior + 1e-6 * MatrixXd::Identity(grid.size(), grid.size())).llt().matrixL();
    const auto counts = VectorXd::Map(observations.counts.begin(), grid.size());
    const auto exposure = VectorXd::Map(observations.exposure.cells.begin(), grid.size());

    // The chain moves the white noise that the root makes the field of.
    struct State {
        VectorXd noise, ratio, gradient;
        double logDensity;
    };
    const auto stateAt = [&](const VectorXd &noise) {
        const VectorXd logRatio = (root * noise).array() - prior(0, 0) / 2;
        const VectorXd ratio = logRatio.array().exp();
        return State{noise, ratio, root.transpose() * (counts - exposure.cwiseProduct(ratio)) - noise,
                     counts.dot(logRatio) - exposure.dot(ratio) - noise.squaredNorm() / 2};
    };
    Random random(1);
    State state = stateAt(VectorXd::Zero(grid.size()));
    VectorXd sums = VectorXd::Zero(grid.size());
    VectorXd squares = sums;
    for (int draw = -draws / 10; draw < draws; ++draw) {
        const double step = 0.02 + 0.08 * random.uniform();
        VectorXd momentum = VectorXd::NullaryExpr(grid.size(), [&] { return random.normal(); });
        const double start = state.logDensity - momentum.squaredNorm() / 2;
        State trial = state;
        for (int leap = 0; leap < 25; ++leap) {
            momentum += step / 2 * trial.gradient;
            trial = stateAt(trial.noise + step * momentum);
            momentum += step / 2 * trial.gradient;
        }
        if (std::log(random.uniform()) < trial.logDensity - momentum.squaredNorm() / 2 - start)
            state = trial;
        if (draw >= 0) {
            sums += state.ratio / draws;
            squares += state.ratio.cwiseAbs2() / draws;
        }
    }
    return {rasterOf(sums, grid), rasterOf((squares - sums.cwiseAbs2()).cwiseSqrt(), grid)};
}

} // namespace ppkrige::test
