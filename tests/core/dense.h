#pragma once

#include "core/ppkrige.h"

#include <functional>

namespace ppkrige::test {

/// g - 1 between two cells, by their lag in rows and columns.
using LagFunction = std::function<double(Index, Index)>;

/// The mean of g - 1 over two cells by the midpoint rule on a fine mesh, with no use of the core's own averaging.
LagFunction bruteForceAverages(const Model &model, const Grid &grid);

struct DenseOptions {
    /// The covariance of a target with the data, if it is not that of the data among themselves.
    LagFunction target;
    std::optional<double> knownMean;
    /// The paper's C_o, with the Poisson term.
    bool interpolate = false;
    bool diagonal = false;
    double dispersion = 1;
    /// Weights on the cells whose sum is a further target.
    std::vector<Raster> sums;
};

struct DenseSolution {
    Raster intensity, squaredError, variance, weightSum;
    std::vector<double> squaredErrorOfSums;
};

/// Gabriel et al.'s Proposition 3.1 as they write it: a matrix C of the counts, and a vector of weights per target.
DenseSolution solveDensely(const Observations &observations, const LagFunction &kernel,
                           const DenseOptions &options = {});

/// Of the intensity over its mean, in each cell.
struct ChainSummary {
    Raster mean, deviation;
};

/// Hamiltonian Monte Carlo for a log-Gaussian Cox process on the cells, whose exposure is the count to expect at the
/// mean.
ChainSummary sampleByChain(const Observations &observations, const LagFunction &covariance, int draws);

} // namespace ppkrige::test
