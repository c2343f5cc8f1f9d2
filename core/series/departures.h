#pragma once

#include "../loggaussian/layer_fit.h"
#include "stack.h"

namespace ppkrige {

/// How each period departs from what all of them share: mₜ + dₜ in λₜ = exp(mₜ + f + dₜ). f is fitted with them, but
/// only on their coarse cells.
class Departures {
public:
    /// The series must outlive it.
    Departures(const Series &series, const Box &region, EffectShape effects, const Progress &progress);

    /// For each period, exp(mₜ + dₜ) over its sum in all periods, which count by their durations. This must outlive it.
    std::function<Raster(Index)> sharesOn(const Grid &grid) const;
    /// The steady part of how mₜ + dₜ changes, for one step of time.
    Raster localTrend(const Grid &grid) const;
    /// One survey of the sum of all periods, in which each search has its period's share for its effort.
    Survey pooled() const;
    /// What a period's searches found, drawn a little towards the other periods so that it is never zero.
    double held(Index period) const { return m_held[period]; }

    const SampleNoise &noise() const { return m_fit.noise(); }
    const Grid &cells() const { return m_stack.layout.cells; }

    /// One draw of how the truth differs from a map that holds those counts.
    struct Error {
        /// Of the logarithm, in each cell and period.
        MatrixXd intensity;
        VectorXd localTrend;
    };
    /// May be called on several threads.
    Error drawError(std::uint64_t seed, const Progress &progress) const;

private:
    Raster exponentialOf(Index period, const Grid &grid) const;
    /// What the nodes of each period add up to.
    VectorXd sumByPeriod(const std::function<double(Index)> &ofNode) const;
    /// Finer trends are mostly unknown, and the doubt about them would hide the wider ones.
    double finestTrend() const;
    double span() const { return m_stack.layout.times.back() - m_stack.layout.times.front(); }

    const Series &m_series;
    Stack m_stack;
    LayerFit m_fit;
    LayeredCovariance::Heights m_departures, m_trends;
    /// For each period, the sum of its means. Its weights add up to the pull of the others on its level, and each unit
    /// of that is worth so much of a count.
    VectorXd m_means, m_pulls;
    VectorXd m_held;
};

} // namespace ppkrige
