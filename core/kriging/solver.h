#pragma once

#include "../survey/observations.h"
#include "prior.h"

namespace ppkrige {

/// Whether the mean is given, or is estimated along with the field.
enum class Mean { Known, Estimated };

/// The one linear system behind maps, errors and totals:
///
///     (I + λ K Q) f = λ K z
///
/// Q multiplies by the exposure, after averaging over each plot and, if the mean is estimated, taking out the mean.
/// With z the counts less their expectation, f is the kriged departure from the mean in every cell, seen or not:
/// λ² K Σ⁻¹ (y - m) of the dual form. Nothing is divided by an exposure, so slivers of cells do no harm.
/// Where points come in groups, λ is the intensity of those.
class Solver {
public:
    /// The exposure must outlive the solver.
    Solver(const Exposure &exposure, const Prior &prior, const Progress &progress = {});
    /// For many small solves with one kernel.
    Solver(const Exposure &exposure, const Kernel &kernel, double intensity, const Progress &progress = {});
    ~Solver();
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;

    /// f, good to about `tolerance` in every cell. For an estimated mean z must sum to zero.
    /// Throws InputError if the iterations do not converge.
    Raster solve(Raster z, Mean mean, double tolerance, const Progress &progress = {});

    /// Of the last solve.
    int iterations() const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

/// out = Q field.
void weigh(const Exposure &exposure, const Raster &field, Mean mean, Raster &out);
/// Adds to `out` what Q field has beyond the exposure times the field, and returns the product of that with the field.
double averageOverPlots(const Exposure &exposure, const Raster &field, Raster &out);

} // namespace ppkrige
