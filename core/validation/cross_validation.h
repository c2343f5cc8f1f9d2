#pragma once

#include "../fitting/survey_model.h"
#include "../totals/count_interval.h"

#include <array>
#include <cstdint>

namespace ppkrige {

struct ValidationOptions {
    ModelOptions model;
    /// Zero is automatic, for both sizes.
    double blockSize = 0;
    double cellSize = 0;
    int folds = 5;
    std::uint64_t seed = 1;
    double confidence = 0.9;
    double memory = infinity;
};

/// The maps that are compared. Kriging is by the options' predictor. The last two have no model of their error, and
/// take Poisson intervals, widened for groups.
enum Contender : std::size_t { ByKriging, ByKernel, ByFlatMap, ContenderCount };

struct BlockForecast {
    double predicted = 0;
    Interval interval;
    /// The Poisson log-likelihood of what the block holds, cell by cell, less that under the flat map.
    double logGain = 0;
};

struct ValidatedBlock {
    Box square;
    int fold = 0;
    double area = 0;
    double observed = 0;
    std::array<BlockForecast, ContenderCount> forecasts;
    /// By the linear predictor, which is also kriging's unless the log-Gaussian one was chosen.
    BlockForecast linear = {};
};

struct Scores {
    /// The gain over the flat map, in nats a point. Higher is better.
    double logScore = 0;
    /// Of the blocks' totals, predicted less observed.
    double rmse = 0;
    double bias = 0;
    /// The share of the blocks whose interval holds their count.
    double coverage = 0;
};

/// A lead of this many standard errors is taken as real.
inline constexpr double clearLead = 2;

struct Validation {
    std::vector<ValidatedBlock> blocks;
    double blockSize = 0;
    double cellSize = 0;
    /// The Gaussian kernel's, as the median over the folds.
    double bandwidth = 0;
    /// Kriging's.
    PredictorKind predictor = PredictorKind::Linear;

    Scores scores(Contender contender) const;
    /// By how many standard errors kriging's log score exceeds the rival's, taking the blocks as independent.
    double advantageOver(Contender rival) const;

    /// The same blocks, with the linear predictor as kriging.
    Validation underLinear() const;
    double advantageOverLinear() const;
    /// The log-Gaussian one if it was tried, since its errors hold in hotspots, unless the linear one is clearly ahead.
    PredictorKind predictorToUse() const;
};

/// Hides the blocks of each fold in turn, fits the model again without them, and predicts them.
Validation crossValidate(const Observed &observed, const ValidationOptions &options = {},
                         const Progress &progress = {});
Validation crossValidate(const Survey &survey, const ValidationOptions &options = {}, const Progress &progress = {});

} // namespace ppkrige
