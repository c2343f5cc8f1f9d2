#include "posterior.h"

#include "../support/vectorised.h"

#include <cmath>
#include <utility>

namespace ppkrige {

Posterior::Posterior(ObservationOperator data, std::shared_ptr<CovarianceOperator> covariance, Mean mean)
    : m_data(std::move(data)), m_covariance(std::move(covariance)), m_mean(mean), m_weights(grid()), m_field(grid()),
      m_predictor(grid()), m_linear(m_data.linearised(m_predictor))
{
}

void Posterior::setData(ObservationOperator data)
{
    m_data = std::move(data);
    m_data.linearise(m_predictor, m_linear);
}

void Posterior::setField(const LatentField &field)
{
    m_covariance->setField(field);
    followCovariance();
}

void Posterior::setPredictor(Raster predictor)
{
    m_predictor = std::move(predictor);
    m_data.linearise(m_predictor, m_linear);
}

double Posterior::logEvidence() const
{
    return m_data.logLikelihood(m_predictor) -
           (dot(m_weights, m_field) + m_covariance->logDeterminant(information().cells)) / 2;
}

NewtonStep Posterior::absorb(const Raster &values, const Progress &progress)
{
    Raster amounts = Raster::unfilled(grid());
    weigh(information(), values, Mean::Known, amounts);
    return respond(std::move(amounts), progress);
}

double Posterior::searchLine(const NewtonStep &step, const Raster &tilt) const
{
    // The prior, -α'f / 2, is a quadratic along the line.
    const double slope = (tilt.empty() ? 0 : dot(tilt, step.field) + tilt.sum() * step.level) -
                         (dot(m_weights, step.field) + dot(step.weights, m_field)) / 2;
    const double curvature = dot(step.weights, step.field);
    Raster trial = Raster::unfilled(grid());
    const auto objective = [&](double share) {
        forEachCell(trial.size(), [&, share, level = step.level](Index node) {
            trial[node] = m_predictor[node] + share * (level + step.field[node]);
        });
        return m_data.logLikelihood(trial) + share * (slope - share * curvature / 2);
    };

    double share = 1;
    const double start = m_data.logLikelihood(m_predictor);
    double best = objective(share);
    // Halving goes on while it helps, since a step that overshoots into the exponential takes many to undo.
    for (int halving = 0; halving < 60; ++halving, share /= 2) {
        const double shorter = objective(share / 2);
        if (best >= shorter && best >= start - 1e-12 * std::abs(start))
            break;
        best = shorter;
    }
    return std::isfinite(best) ? share : noData;
}

Posterior::Outcome Posterior::improve(Raster &correction, double pace, const Raster &tilt, const Progress &progress)
{
    const Index nodes = grid().size();
    Raster change = m_covariance->meanCorrection(information().cells);
    Raster residual = std::move(m_linear.score);
    forEachCell(tilt.size(), [&](Index node) { residual[node] += tilt[node]; });

    {
        // The likelihood is expanded about the last η, which a new correction or covariance has moved the field from.
        Raster moved = Raster::unfilled(grid());
        forEachCell(nodes, [&, pace, level = m_level](Index node) {
            correction[node] += pace * (change[node] - correction[node]);
            change[node] = std::abs(change[node] - correction[node]);
            moved[node] = level + m_field[node] - correction[node] - m_predictor[node];
        });
        Raster amounts = Raster::unfilled(grid());
        weigh(information(), moved, Mean::Known, amounts);
        forEachCell(nodes, [&](Index node) { residual[node] -= m_weights[node] + amounts[node]; });
    }
    const NewtonStep step = solve(std::move(residual), 0.1, progress);
    forEachCell(nodes, [&, level = m_level, rise = step.level](Index node) {
        const double start = level + m_field[node] - correction[node];
        change[node] += std::abs(start + rise + step.field[node] - m_predictor[node]);
        m_predictor[node] = start;
    });
    const double share = searchLine(step, tilt);

    m_level += share * step.level;
    forEachCell(nodes, [&, share, rise = step.level](Index node) {
        m_weights[node] += share * step.weights[node];
        m_field[node] += share * step.field[node];
        m_predictor[node] += share * (rise + step.field[node]);
    });
    m_data.linearise(m_predictor, m_linear);
    return {change.largest(), share};
}

bool Posterior::converge(double tolerance, const Progress &progress, const std::function<Raster()> &finerScore)
{
    constexpr int mostSteps = 100;
    Raster correction(grid());
    // The correction and the information set each other, and under very large variances would swing for ever. So the
    // correction moves only as far as the field could, and more slowly whenever some steps have not helped.
    double pace = 1;
    Outcome last{infinity, 1};
    double earlierChange = infinity;
    // What the finer data add to the score. That can cost more than a step, so the first rough steps go without it,
    // and it is renewed seldom while the correction holds them back.
    Raster tilt;
    double renewalAt = 1;
    for (int step = 0; step < mostSteps; ++step) {
        progress.check();
        const bool isRenewed = finerScore && last.change < std::max(renewalAt, 2 * tolerance);
        if (isRenewed) {
            tilt = finerScore();
            forEachCell(tilt.size(), [&](Index node) { tilt[node] -= score()[node]; });
            renewalAt = pace < 1 ? last.change / 4 : infinity;
        }
        last = improve(correction, pace * last.share, tilt, progress);
        if (std::isnan(last.share))
            return false;
        if (last.change < tolerance && (isRenewed || !finerScore))
            return true;
        if (step % 4 == 3 && last.change > 0.7 * std::exchange(earlierChange, last.change))
            pace = std::max(0.7 * pace, 0.3);
        progress.report(step / (step + 6.0));
    }
    return false;
}

} // namespace ppkrige
