#pragma once

#include "fixtures.h"

#include <array>

namespace ppkrige::test {

/// How maps' 90 % limits, and their chances of exceeding twice the mean, compare with a simulated truth.
struct Calibration {
    /// Adds a pattern on 3 × 3 km, of which a chequerboard of 300 m was surveyed.
    void add(const ProcessOptions &process, const ModelOptions &model, std::uint64_t seed, double cellSize);

    struct Tally {
        double cells = 0;
        double held = 0;
        /// The sum of the chances given, and the cells whose truth does exceed.
        double chances = 0;
        double exceeding = 0;

        double coverage() const { return held / cells; }
        double meanChance() const { return chances / cells; }
        double shareExceeding() const { return exceeding / cells; }
    };
    /// By tenth of each map's cells from the emptiest up, and by tenth of the chance.
    std::array<Tally, 10> byDensity;
    std::array<Tally, 10> byChance;
};

} // namespace ppkrige::test
