#include "posterior.h"

#include <cmath>
#include <utility>

namespace ppkrige {
namespace {

double exposureOf(const BinnedPlot &plot)
{
    double total = 0;
    for (const BinnedPlot::Part &part : plot.parts)
        total += part.exposure;
    return total;
}

/// Adds the plot's count to its cells, in proportion to their exposure.
void shareOut(const BinnedPlot &plot, double factor, Raster &counts)
{
    const double perExposure = factor * plot.count / exposureOf(plot);
    for (const auto &[row, col, exposure] : plot.parts)
        counts(row, col) += perExposure * exposure;
}

} // namespace

double ratioOf(double logarithm)
{
    constexpr double widest = 60;
    return std::exp(std::clamp(logarithm, -widest, widest));
}

Posterior::Posterior(Observations observations, const LatentField &field, Mean mean, Phase phase)
    : m_observations(std::move(observations)), m_mean(mean), m_phase(phase), m_weights(grid()), m_field(grid()),
      m_logRatio(grid())
{
    if (!m_observations.exposure.plots.empty())
        m_looseCounts = m_observations.counts;
    for (const BinnedPlot &plot : m_observations.exposure.plots)
        shareOut(plot, -1, m_looseCounts);
    updateMeans();
    setField(field);
}

void Posterior::setField(const LatentField &field)
{
    m_covariance.emplace(field.gaussians(), field.nuggetAt(grid().cell).variance, grid(), m_phase);
    m_rule.emplace(field, grid().cell, m_phase);
    m_covariance->apply(m_weights, m_field, {});
}

void Posterior::setExposure(Exposure exposure)
{
    m_observations.exposure = std::move(exposure);
    updateMeans();
}

void Posterior::updateMeans()
{
    const Exposure &exposure = m_observations.exposure;
    if (m_expected.cells.empty())
        m_expected.cells = Raster(grid());
    m_expected.cells.assign(
        [&](Index cell) { return exposure.cells[cell] > 0 ? exposure.cells[cell] * ratioOf(m_logRatio[cell]) : 0; });
    m_expected.plots = exposure.plots;
    for (BinnedPlot &plot : m_expected.plots)
        for (auto &[row, col, share] : plot.parts)
            share *= m_expected.cells(row, col) / exposure.cells(row, col);
}

Raster Posterior::gradient() const
{
    Raster surplus = m_looseCounts.empty() ? m_observations.counts : m_looseCounts;
    for (const BinnedPlot &plot : m_expected.plots)
        shareOut(plot, 1, surplus);
    surplus.assign([&](Index cell) { return surplus[cell] - m_expected.cells[cell] - m_weights[cell]; });
    return surplus;
}

double Posterior::objective(const Raster &lift, const Step &step, double share) const
{
    const Raster &exposure = m_observations.exposure.cells;
    const Raster &counts = m_looseCounts.empty() ? m_observations.counts : m_looseCounts;
    const auto fieldAt = [&](Index cell) { return m_field[cell] + share * step.field[cell]; };
    const double level = m_level + share * step.level;
    double value = sumOverRuns(grid().size(), [&](Index begin, Index end) {
        double sum = 0;
        for (Index cell = begin; cell < end; ++cell)
            if (exposure[cell] > 0)
                sum += (counts[cell] - (m_weights[cell] + share * step.weights[cell]) / 2) * fieldAt(cell) +
                       counts[cell] * level - exposure[cell] * ratioOf(level + fieldAt(cell) - lift[cell]);
        return sum;
    });
    for (const BinnedPlot &plot : m_observations.exposure.plots) {
        double mean = 0;
        for (const auto &[row, col, part] : plot.parts)
            mean += plot.count > 0 ? part * ratioOf(level + fieldAt(row * grid().cols + col) - lift(row, col)) : 0;
        value += plot.count > 0 ? plot.count * std::log(mean) : 0;
    }
    return value;
}

Posterior::Step Posterior::solve(Raster residual, double tolerance, const Progress &progress)
{
    return newtonStep([&](const Raster &in, Raster &out) { m_covariance->apply(in, out, progress); }, m_expected,
                      m_mean, std::move(residual), tolerance);
}

Raster Posterior::respond(Raster amounts, const Progress &progress)
{
    Step step = solve(std::move(amounts), responseTolerance, progress);
    step.field.assign([&](Index cell) { return step.field[cell] + step.level; });
    return std::move(step.field);
}

Raster Posterior::respondIn(const std::vector<Gaussian> &terms, Raster amounts, const Progress &progress)
{
    Step step = solve(std::move(amounts), responseTolerance, progress);
    LatentCovariance(terms, 0, grid(), m_phase).apply(step.weights, step.field, progress);
    return std::move(step.field);
}

Posterior::Outcome Posterior::improve(Raster &lift, double pace, const Progress &progress)
{
    Raster lag = m_rule->knownLift(m_expected.cells, 0);
    lift.assign([&, pace](Index cell) { return lift[cell] + pace * (lag[cell] - lift[cell]); });
    lag.assign([&](Index cell) { return std::abs(lag[cell] - lift[cell]); });
    // The likelihood is expanded about the last means, which a new lift or covariance has moved the field away from.
    Raster residual(grid());
    residual.assign([&](Index cell) { return m_level + m_field[cell] - lift[cell] - m_logRatio[cell]; });
    {
        Raster moved(grid());
        weigh(m_expected, residual, Mean::Known, moved);
        residual = gradient();
        residual.assign([&](Index cell) { return residual[cell] - moved[cell]; });
    }
    const Step step = solve(std::move(residual), 0.1, progress);

    double share = 1;
    const double start = objective(lift, step, 0);
    double best = objective(lift, step, share);
    // Halving goes on while it helps, since a step that overshoots into the exponential takes many to undo.
    for (int halving = 0; halving < 60; ++halving, share /= 2) {
        const double shorter = objective(lift, step, share / 2);
        if (best >= shorter && best >= start - 1e-12 * std::abs(start))
            break;
        best = shorter;
    }
    m_weights.assign([&](Index cell) { return m_weights[cell] + share * step.weights[cell]; });
    Raster change(grid());
    change.assign([&](Index cell) {
        return std::abs(m_level + step.level + m_field[cell] + step.field[cell] - lift[cell] - m_logRatio[cell]) +
               lag[cell];
    });
    m_field.assign([&](Index cell) { return m_field[cell] + share * step.field[cell]; });
    m_level += share * step.level;
    m_logRatio.assign([&](Index cell) { return m_level + m_field[cell] - lift[cell]; });
    updateMeans();
    return {std::isfinite(best) ? change.largest() : infinity, share};
}

bool Posterior::converge(double tolerance, const Progress &progress)
{
    constexpr int mostSteps = 100;
    Raster lift(grid());
    // The lift and the means set each other, and under very large variances would swing for ever. So the lift moves
    // only as far as the field could, and more slowly whenever some steps have not helped.
    double pace = 1;
    Outcome last{infinity, 1};
    double earlierChange = infinity;
    for (int step = 0; step < mostSteps; ++step) {
        last = improve(lift, pace * last.share, progress);
        const double change = last.change;
        if (step % 4 == 3 && change > 0.7 * std::exchange(earlierChange, change))
            pace = std::max(0.7 * pace, 0.3);
        if (change < tolerance || std::isinf(change))
            return change < tolerance;
        progress.report(step / (step + 6.0));
    }
    return false;
}

} // namespace ppkrige
