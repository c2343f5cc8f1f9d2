#include "posterior.h"

#include "../support/vectorised.h"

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

Raster surplusOf(const Observations &observations, Raster logRatio)
{
    const Exposure &exposure = observations.exposure;
    Raster counts;
    if (!exposure.plots.empty())
        counts = observations.counts;
    for (const BinnedPlot &plot : exposure.plots) {
        BinnedPlot expected = plot;
        for (BinnedPlot::Part &part : expected.parts)
            part.exposure *= clampedExp(logRatio(part.row, part.col));
        shareOut(plot, -1, counts);
        shareOut(expected, 1, counts);
    }
    forEachCell(logRatio.size(), [&, shared = (counts.empty() ? observations.counts : counts).begin()](Index cell) {
        logRatio[cell] = shared[cell] - exposure.cells[cell] * clampedExp(logRatio[cell]);
    });
    return logRatio;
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

void Posterior::setLogRatio(Raster logRatio)
{
    m_logRatio = std::move(logRatio);
    updateMeans();
}

void Posterior::updateMeans()
{
    const Exposure &exposure = m_observations.exposure;
    if (m_expected.cells.empty())
        m_expected.cells = Raster(grid());
    forEachCell(grid().size(),
                [&](Index cell) { m_expected.cells[cell] = exposure.cells[cell] * clampedExp(m_logRatio[cell]); });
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

double Posterior::objective(const Raster &lift, const NewtonStep &step, double share) const
{
    const Raster &exposure = m_observations.exposure.cells;
    const Raster &counts = m_looseCounts.empty() ? m_observations.counts : m_looseCounts;
    const auto fieldAt = [&, share](Index cell) { return m_field[cell] + share * step.field[cell]; };
    const double level = m_level + share * step.level;
    double value = sumOverCells(grid().size(), [&, fieldAt, level, share](Index cell) {
        const double field = fieldAt(cell);
        return (counts[cell] - (m_weights[cell] + share * step.weights[cell]) / 2) * field + counts[cell] * level -
               exposure[cell] * clampedExp(level + field - lift[cell]);
    });
    for (const BinnedPlot &plot : m_observations.exposure.plots) {
        double mean = 0;
        for (const auto &[row, col, part] : plot.parts)
            mean += plot.count > 0 ? part * clampedExp(level + fieldAt(row * grid().cols + col) - lift(row, col)) : 0;
        value += plot.count > 0 ? plot.count * std::log(mean) : 0;
    }
    return value;
}

NewtonStep Posterior::solve(Raster residual, double tolerance, const Progress &progress)
{
    return newtonStep([&](const Raster &in, Raster &out) { m_covariance->apply(in, out, progress); }, m_expected,
                      m_mean, std::move(residual), tolerance);
}

Raster Posterior::respond(Raster amounts, const Progress &progress)
{
    NewtonStep step = solve(std::move(amounts), responseTolerance, progress);
    step.field.assign([&](Index cell) { return step.field[cell] + step.level; });
    return std::move(step.field);
}

Raster Posterior::respondIn(const std::vector<Gaussian> &terms, Raster amounts, const Progress &progress)
{
    NewtonStep step = solve(std::move(amounts), responseTolerance, progress);
    MixtureProduct(terms, 0, grid(), m_phase).apply(step.weights, step.field, progress);
    return std::move(step.field);
}

Posterior::Outcome Posterior::improve(Raster &lift, double pace, const Progress &progress)
{
    const Index cells = grid().size();
    Raster change = m_rule->meanCorrection(m_rule->blur(m_expected.cells), 0);
    Raster residual = gradient();
    {
        // The likelihood is expanded about the last means, which a new lift or covariance has moved the field from.
        Raster moved = Raster::unfilled(grid());
        forEachCell(cells, [&, pace, level = m_level](Index cell) {
            lift[cell] += pace * (change[cell] - lift[cell]);
            change[cell] = std::abs(change[cell] - lift[cell]);
            moved[cell] = level + m_field[cell] - lift[cell] - m_logRatio[cell];
        });
        Raster amounts = Raster::unfilled(grid());
        weigh(m_expected, moved, Mean::Known, amounts);
        forEachCell(cells, [&](Index cell) { residual[cell] -= amounts[cell]; });
    }
    const NewtonStep step = solve(std::move(residual), 0.1, progress);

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
    const double wholeLevel = m_level + step.level;
    m_level += share * step.level;
    forEachCell(cells, [&, share, wholeLevel, level = m_level](Index cell) {
        change[cell] += std::abs(wholeLevel + m_field[cell] + step.field[cell] - lift[cell] - m_logRatio[cell]);
        m_weights[cell] += share * step.weights[cell];
        m_field[cell] += share * step.field[cell];
        m_logRatio[cell] = level + m_field[cell] - lift[cell];
    });
    updateMeans();
    return {std::isfinite(best) ? change.largest() : infinity, share};
}

bool Posterior::converge(double tolerance, const Progress &progress, const std::function<Raster()> &surplus)
{
    constexpr int mostSteps = 100;
    Raster lift(grid());
    // The lift and the means set each other, and under very large variances would swing for ever. So the lift moves
    // only as far as the field could, and more slowly whenever some steps have not helped.
    double pace = 1;
    Outcome last{infinity, 1};
    double earlierChange = infinity;
    for (int step = 0; step < mostSteps; ++step) {
        progress.check();
        if (surplus) {
            Raster &counts = m_looseCounts.empty() ? m_observations.counts : m_looseCounts;
            const Raster wanted = surplus();
            const Raster slope = gradient();
            forEachCell(counts.size(),
                        [&](Index cell) { counts[cell] += wanted[cell] - slope[cell] - m_weights[cell]; });
        }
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
