#include "solver.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "../support/vectorised.h"
#include "../tuning.h"
#include "cell_average.h"
#include "convolution.h"
#include "lattice.h"
#include "mixture_product.h"
#include "plot_averaging.h"

#include <cmath>
#include <optional>

namespace ppkrige {
namespace {

/// The preconditioner takes FFTs, which pays only when plain iterations would be thousands.
constexpr double stiffestPlainSystem = 1e4;

/// Into how many cells' spacing the solve can be coarsened without moving the map by 10⁻⁴ of its mean.
Index strideFor(const Exposure &exposure, const Prior &prior)
{
    const Model &model = *prior.model;
    if (!exposure.plots.empty() || !prior.isSmoothMixture())
        return 1;
    // The data show the field up to the wavenumber at which its spectrum sinks into the Poisson noise, and the
    // larger the clusters, the higher that is. The constants keep the error under 5·10⁻⁵ for clusters of 5 to 10,000
    // points.
    const Grid &grid = exposure.cells.grid();
    const double stiffness = prior.clusterSize() * exposure.cells.largest() / grid.cellArea();
    const double spacing =
        model.detail() / (tuning::nodesPerScale + tuning::nodesPerLogCluster * std::log1p(stiffness));
    const Index coarsest = std::max(grid.rows, grid.cols) / 16;
    return std::max<Index>(1, static_cast<Index>(std::min(spacing / grid.cell, static_cast<double>(coarsest))));
}

/// By how much the values pass a limit in size, summed.
double excessOver(double limit, const Raster &values)
{
    return sumOverCells(values.size(), [&, limit](Index cell) {
        const double excess = std::abs(values[cell]) - limit;
        return excess > 0 ? excess : 0;
    });
}

void weighAbout(const Exposure &exposure, const Raster &field, double level, Raster &out)
{
    forEachCell(out.size(), [&, level](Index cell) { out[cell] = exposure.cells[cell] * (field[cell] - level); });
    averageOverPlots(exposure, field, out);
}

} // namespace

double averageOverPlots(const Exposure &exposure, const Raster &field, Raster &out)
{
    return addPlotAveraging(exposure, field, out);
}

void weigh(const Exposure &exposure, const Raster &field, Mean mean, Raster &out)
{
    weighAbout(exposure, field, mean == Mean::Known ? 0 : dot(exposure.cells, field) / exposure.cells.sum(), out);
}

struct Solver::State {
    const Exposure *exposure = nullptr;
    double intensity = 0;
    /// How many points a cluster holds, at the highest exposure. The condition number is one more.
    double stiffness = 0;
    int iterations = 0;
    std::optional<CoarseLattice> lattice;
    Exposure gathered;
    /// One of the two multiplies by λK.
    std::optional<MixtureProduct> mixture;
    std::optional<Convolution> convolution;
    /// λK / (1 + λaK) at the highest exposure: the exact smoother for a plane that is surveyed all over.
    Raster planeSmoother;

    /// False if the model is no sum of Gaussians, or needs the preconditioner.
    bool prepare(const Prior &prior, double cell)
    {
        const Raster &cells = exposure->cells;
        const Grid &grid = cells.grid();
        if (!prior.isSmoothMixture())
            return false;
        std::vector<Gaussian> terms = prior.model->gaussians();
        const double side = prior.covariance == Covariance::CellCentre ? 0 : cell;
        for (Gaussian &term : terms) {
            term.weight *= intensity;
            const auto along = [&](Index nodes) {
                const double whole =
                    std::max(std::sqrt(pi) * term.scale / grid.cell, intervalMean(0, side, term.scale));
                return std::min(whole, static_cast<double>(2 * nodes));
            };
            stiffness += term.weight * along(grid.rows) * along(grid.cols);
        }
        stiffness *= cells.largest();
        if (stiffness < stiffestPlainSystem)
            mixture.emplace(terms, grid, side, MixtureProduct::exact);
        return mixture.has_value();
    }

    void prepare(const Kernel &kernel, const Progress &progress)
    {
        const Raster &cells = exposure->cells;
        convolution.emplace(kernel, cells.rows(), cells.cols(), progress);
        const double peakExposure = cells.largest();
        stiffness = intensity * peakExposure * std::max(0.0, convolution->spectrum().largest());
        if (stiffness < stiffestPlainSystem)
            return;
        planeSmoother = convolution->spectrum();
        planeSmoother.assign([&](Index k) {
            const double signal = intensity * std::max(planeSmoother[k], 0.0);
            return signal / (1 + peakExposure * signal);
        });
    }

    /// out = λK in.
    void multiply(const Raster &in, Raster &out, const Progress &progress)
    {
        if (mixture)
            mixture->apply(in, out, progress);
        else
            convolution->apply(in, intensity, out, progress);
    }

    /// Conjugate gradients in the inner product u'Qv, in which the system is symmetric.
    Raster iterate(Raster weighted, Mean mean, double tolerance, const Progress &progress)
    {
        const Raster &cells = exposure->cells;
        const double total = cells.sum();
        const double perExposure = mean == Mean::Known ? 0 : 1 / total;
        // Applies an update to each cell of a field, and returns the level that Q will take out of it.
        const auto update = [&](auto change) {
            return perExposure *
                   sumOverCells(cells.size(), [&, change](Index cell) { return cells[cell] * change(cell); });
        };
        Raster residual = Raster::unfilled(cells.grid());
        multiply(weighted, residual, progress);
        Raster solution(cells.grid());
        Raster direction(cells.grid());
        Raster image = Raster::unfilled(cells.grid());

        const double target = tolerance * cells.largest();
        const double mostIterations = std::min(500 + 60 * std::sqrt(stiffness), 1e5);
        double first = 0;
        double done = 0;
        double previous = 0;
        double level = perExposure * dot(cells, residual);
        for (iterations = 0;; ++iterations) {
            weighAbout(*exposure, residual, level, weighted);
            const double excess = excessOver(target, weighted);
            const bool preconditioned = !planeSmoother.empty();
            if (preconditioned && excess > 0)
                convolution->filter(planeSmoother, weighted, -1, residual, image, progress);
            const Raster &step = preconditioned ? image : residual;
            const double energy = dot(weighted, step);
            if (iterations > mostIterations || !std::isfinite(energy))
                throw InputError(text("The kriging equations did not converge in {} iterations. The model puts about "
                                      "{} points in a cluster. Check its parameters and their units, or use larger "
                                      "cells.",
                                      iterations, stiffness));
            if (excess == 0)
                break;
            first = std::max(first, excess);
            done = std::max(done, 1 - std::log1p(excess / target) / std::log1p(first / target));
            progress.report(done);

            const double carry = iterations == 0 ? 0 : energy / previous;
            previous = energy;
            level = update([&, carry](Index cell) { return direction[cell] = step[cell] + carry * direction[cell]; });
            weighAbout(*exposure, direction, level, weighted);
            multiply(weighted, image, progress);
            const double stride = energy / sumOverCells(cells.size(), [&](Index cell) {
                                      return weighted[cell] * (image[cell] += direction[cell]);
                                  });
            level = update([&, stride](Index cell) {
                solution[cell] += stride * direction[cell];
                return residual[cell] -= stride * image[cell];
            });
        }
        // Unseen cells have no part in that inner product. Their equations are explicit, and this solves them.
        solution.assign([&](Index cell) { return solution[cell] + residual[cell]; });
        return solution;
    }
};

Solver::Solver(const Exposure &exposure, const Prior &prior, const Progress &progress)
    : m_state(std::make_unique<State>())
{
    State &state = *m_state;
    const Grid &grid = exposure.cells.grid();
    state.exposure = &exposure;
    state.intensity = prior.groupIntensity();
    const Index stride = strideFor(exposure, prior);
    if (stride > 1) {
        constexpr Index order = 20;
        state.lattice.emplace(grid, stride, order, order);
        state.gathered.cells = state.lattice->gather(exposure.cells, progress);
        state.exposure = &state.gathered;
    }
    const Raster &cells = state.exposure->cells;
    if (!state.prepare(prior, grid.cell))
        state.prepare(Kernel(*prior.model, prior.covariance, grid.cell, cells.rows(), cells.cols(), stride, progress),
                      progress);
}

Solver::Solver(const Exposure &exposure, const Kernel &kernel, double intensity, const Progress &progress)
    : m_state(std::make_unique<State>())
{
    m_state->exposure = &exposure;
    m_state->intensity = intensity;
    m_state->prepare(kernel, progress);
}

Solver::~Solver() = default;

Raster Solver::solve(Raster z, Mean mean, double tolerance, const Progress &progress)
{
    State &state = *m_state;
    if (!state.lattice)
        return state.iterate(std::move(z), mean, tolerance, progress);
    const Raster coarse = state.iterate(state.lattice->gather(z, progress), mean, tolerance, progress);
    state.lattice->interpolate(coarse, z, progress);
    return z;
}

int Solver::iterations() const { return m_state->iterations; }

} // namespace ppkrige
