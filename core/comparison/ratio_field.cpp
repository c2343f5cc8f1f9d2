#include "ratio_field.h"

#include "likelihood.h"

#include <cmath>

namespace ppkrige {

RatioField::RatioField(const Pairing &pairing, const Footprints &footprints, Raster base, Mean level)
    : m_pairing(pairing), m_footprints(footprints), m_base(std::move(base)), m_mean(level),
      m_weights(perTally(pairing)), m_field(m_weights), m_logRatio(m_base), m_information{m_weights, {}}
{
}

void RatioField::setField(const LatentField &field)
{
    m_model = field;
    m_covariance.emplace(field.gaussians(), 0, m_footprints.grid());
    multiply(m_weights, m_field, {});
}

void RatioField::setEffects(CovarianceProduct effects)
{
    m_effects = std::move(effects);
    // The weights are right only as far as the last covariance could tell.
    m_weights = m_field = perTally(m_pairing);
}

void RatioField::setAmplitude(Raster amplitude)
{
    m_amplitude = std::move(amplitude);
    multiply(m_weights, m_field, {});
}

Raster RatioField::amplified(Raster cells) const
{
    if (!m_amplitude.empty())
        cells.assign([&](Index cell) { return cells[cell] * m_amplitude[cell]; });
    return cells;
}

void RatioField::multiplyByField(const Raster &in, Raster &out, const Progress &progress)
{
    progress.check();
    Raster cells(m_footprints.grid());
    if (m_covariance)
        m_covariance->apply(amplified(m_footprints.scatter(in)), cells, progress);
    out = m_footprints.gather(amplified(std::move(cells)));
}

void RatioField::multiply(const Raster &in, Raster &out, const Progress &progress)
{
    multiplyByField(in, out, progress);
    if (!m_effects)
        return;
    Raster trend(in.grid());
    m_effects(in, trend);
    out.assign([&](Index k) { return out[k] + trend[k]; });
}

double RatioField::objectiveAt(const NewtonStep &step, double share) const
{
    return sumOverRuns(m_field.size(), [&](Index begin, Index end) {
        double sum = 0;
        for (Index k = begin; k < end; ++k) {
            const double field = m_field[k] + share * step.field[k];
            const double logRatio = m_base[k] + m_level + share * step.level + field;
            sum += Likelihood(m_pairing, m_pairing.tallies[k], logRatio).value -
                   (m_weights[k] + share * step.weights[k]) * field / 2;
        }
        return sum;
    });
}

double RatioField::objective() const { return objectiveAt({m_field, m_weights}, 0); }

double RatioField::improve(const Progress &progress)
{
    // The likelihood is expanded about the last ratios, which a new covariance has moved the field away from.
    Raster residual(m_field.grid());
    residual.assign([&](Index k) {
        const Likelihood own(m_pairing, m_pairing.tallies[k], m_logRatio[k]);
        m_information.cells[k] = own.information;
        const double moved = m_base[k] + m_level + m_field[k] - m_logRatio[k];
        return own.residual - m_information.cells[k] * moved - m_weights[k];
    });
    const NewtonStep step = newtonStep([&](const Raster &in, Raster &out) { multiply(in, out, progress); },
                                       m_information, m_mean, std::move(residual), 0.01);
    double share = 1;
    const double start = objective();
    while (share > 1e-9 && !(objectiveAt(step, share) >= start - 1e-12 * std::abs(start)))
        share /= 2;

    Raster change(m_field.grid());
    change.assign([&](Index k) {
        return std::abs(m_base[k] + m_level + step.level + m_field[k] + step.field[k] - m_logRatio[k]);
    });
    m_weights.assign([&](Index k) { return m_weights[k] + share * step.weights[k]; });
    m_field.assign([&](Index k) { return m_field[k] + share * step.field[k]; });
    m_level += share * step.level;
    m_logRatio.assign([&](Index k) { return m_base[k] + m_level + m_field[k]; });
    return change.largest();
}

void RatioField::converge(double tolerance, const Progress &progress)
{
    constexpr int mostSteps = 100;
    for (int step = 0; step < mostSteps && improve(progress) > tolerance; ++step)
        progress.report(step / (step + 4.0));
}

NewtonStep RatioField::absorb(const Raster &values, const Progress &progress)
{
    Raster amounts(values.grid());
    weigh(m_information, values, Mean::Known, amounts);
    return newtonStep([&](const Raster &in, Raster &out) { multiplyByField(in, out, progress); }, m_information, m_mean,
                      std::move(amounts), responseTolerance);
}

Raster RatioField::surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const
{
    Raster surface(m_footprints.grid());
    MixtureProduct(m_model.gaussians(finestScale), 0, surface.grid())
        .apply(amplified(m_footprints.scatter(weights)), surface, progress);
    return amplified(std::move(surface));
}

Evidence RatioField::evidence(const Progress &progress) const
{
    const Grid &grid = m_footprints.grid();
    Evidence evidence{SpectralApproximation(m_model, grid.cell).information(m_footprints.scatter(information())),
                      {},
                      {},
                      information().sum()};
    const Raster weights = m_footprints.scatter(m_weights);
    Raster own(grid);
    for (const Gaussian &term : m_model.gaussians()) {
        MixtureProduct({term}, 0, grid).apply(weights, own, progress);
        evidence.energies.push_back(dot(weights, own));
    }
    return evidence;
}

} // namespace ppkrige
