#pragma once

#include "solver.h"

namespace ppkrige {

/// The error of kriging a weighted sum of cells when the mean is known, from solves on the ground around them only.
class LocalError {
public:
    /// The exposure must outlive this.
    LocalError(const Exposure &exposure, Prior prior, const Progress &progress = {});

    /// The mean squared error of Σ weight × intensity. The weights lie on a block of the exposure's grid, and some may
    /// be negative if their sum is not. May be called on several threads.
    double of(const Raster &weights, const Progress &progress = {}) const;

private:
    /// The exposure in cells `factor` times as wide.
    struct Level {
        Index factor;
        Exposure merged;
        Kernel kernel;
    };
    double solveOn(const Level &level, const Block &ground, const Raster &weights, const Progress &progress) const;

    const Exposure &m_exposure;
    Prior m_prior;
    std::vector<Level> m_levels;
};

} // namespace ppkrige
