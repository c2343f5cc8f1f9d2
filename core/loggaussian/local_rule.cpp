#include "local_rule.h"

#include "../correlation/families.h"
#include "../kriging/kernel.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr int wavesPerOctave = 4;
/// The first octaves are taken on the cells themselves, and each further one on half of the lattice before it.
constexpr std::size_t octavesOnCells = 3;
constexpr Index blurMargin = 2;

/// The radius of the disc of wavenumbers that holds one mode for each square of this side.
double highestWavenumber(double side) { return 2 * std::sqrt(pi) / side; }

} // namespace

LocalRule::LocalRule(const LatentField &field, double cell, Phase phase) : m_terms(field.terms), m_phase(phase)
{
    const double highest = highestWavenumber(cell);
    const double widest = std::max({cell, field.resolution, m_terms.empty() ? 0 : m_terms.back().scale});
    const auto octaves = static_cast<std::size_t>(std::ceil(std::log2(highest * widest))) + 1;
    m_octaves.resize(std::max(octaves, octavesOnCells));
    // Between plots the counts are not blurred by less than their spacing, or each would leave its mark.
    const double first = std::ceil(std::log2(std::max(1.0, 1.5 * field.resolution / cell)));
    const double highestSeen = highestWavenumber(std::max(cell, field.resolution));
    const LatentField::Nugget own = field.nuggetAt(cell);
    const double nugget = own.variance;

    std::vector<double> folded;
    const auto squaredScale = [&](const LatentField::Term &term) { return square(term.scale) + square(cell) / 3; };
    for (const LatentField::Term &term : m_terms) {
        m_cellVariances.push_back(
            Kernel(MixtureModel({{term.variance, term.scale}}), Covariance::CellAverage, cell, 1, 1).atZero());
        const double onDisc = -term.variance * square(term.scale) / squaredScale(term) *
                              std::expm1(-square(highest) * squaredScale(term) / 4);
        // What the cells cannot resolve comes back as white noise.
        folded.push_back(term.scale < 2 * cell ? std::max(0.0, m_cellVariances.back() - onDisc) * square(cell) : 0);
    }
    for (std::size_t octave = 0; octave < m_octaves.size(); ++octave) {
        const double top = square(std::ldexp(highest, -static_cast<int>(octave)));
        const double bottom = octave + 1 == m_octaves.size() ? 0 : top / 4;
        const double step = (std::min(top, square(highestSeen)) - bottom) / wavesPerOctave;
        for (int node = 0; step > 0 && node < wavesPerOctave; ++node) {
            Wave wave{step / (4 * pi), {}, nugget * square(cell)};
            for (std::size_t k = 0; k < m_terms.size(); ++k) {
                const double decay = (bottom + (node + 0.5) * step) * squaredScale(m_terms[k]) / 4;
                wave.spectra.push_back(
                    (decay < 50 ? m_terms[k].variance * pi * square(m_terms[k].scale) * std::exp(-decay) : 0) +
                    folded[k]);
                wave.spectrum += wave.spectra.back();
            }
            wave.spectra.push_back(nugget * square(cell));
            if (wave.spectrum > 0)
                m_octaves[std::clamp(static_cast<std::size_t>(first), octave, m_octaves.size() - 1)].waves.push_back(
                    wave);
        }
    }
    double floor = 0;
    for (Octave &octave : m_octaves) {
        for (Wave &wave : octave.waves) {
            wave.spectrum -= floor;
            octave.noise = std::max(octave.noise, wave.spectrum);
        }
        floor += octave.noise;
    }
    m_terms.push_back({nugget, 0, own.lift});
    m_cellVariances.push_back(nugget);
}

template <class Visit>
Raster LocalRule::descend(const Raster &amounts, Phase phase, std::size_t octave, const Visit &visit) const
{
    Raster padded = amounts.part(amounts.grid().whole().grown(blurMargin));
    phase = phase.grown(blurMargin);
    Raster sum(padded.grid());
    const auto pass = [&](const Octave &own, const Raster &blurred) {
        visit(own, blurred, sum);
        const double noise = own.noise / padded.grid().cellArea();
        padded.assign([&, noise](Index cell) { return padded[cell] / (1 + noise * blurred[cell]); });
    };
    if (octave == 0) {
        pass(m_octaves[0], padded);
        pass(m_octaves[1], spreadToNeighbours(padded, 1.0 / 6));
        octave = octavesOnCells - 1;
    }
    pass(m_octaves[octave], spreadToNeighbours(spreadToNeighbours(padded, 0.25), 0.25));
    if (octave + 1 < m_octaves.size())
        addDoubled(descend(halved(padded, phase), halved(phase), octave + 1, visit), sum, phase);
    return sum.part(sum.grid().whole().grown(-blurMargin));
}

Raster LocalRule::sumExplained(const Raster &expected, const std::vector<double> &weights, double finestScale) const
{
    const Raster explained =
        descend(expected, m_phase, 0, [&](const Octave &octave, const Raster &amounts, Raster &sum) {
            const double area = amounts.grid().cellArea();
            for (const Wave &wave : octave.waves) {
                double target = 0;
                double weighted = 0;
                for (std::size_t k = 0; k < m_terms.size(); ++k)
                    if (m_terms[k].scale >= finestScale) {
                        target += wave.spectra[k];
                        weighted += weights[k] * wave.spectra[k];
                    }
                const double gain = wave.modes * weighted * target;
                const double spectrum = wave.spectrum;
                sum.assign([&, gain, area, spectrum](Index cell) {
                    return sum[cell] + gain * amounts[cell] / (area + spectrum * amounts[cell]);
                });
            }
        });
    Raster onGrid(expected.grid());
    std::copy(explained.begin(), explained.end(), onGrid.begin());
    return onGrid;
}

double LocalRule::variance(double finestScale) const
{
    double sum = 0;
    for (std::size_t k = 0; k < m_terms.size(); ++k)
        sum += m_terms[k].scale >= finestScale ? m_cellVariances[k] : 0;
    return sum;
}

Raster LocalRule::explained(const Raster &expected, double finestScale) const
{
    return sumExplained(expected, std::vector<double>(m_terms.size(), 1), finestScale);
}

Raster LocalRule::knownLift(const Raster &expected, double finestScale) const
{
    std::vector<double> perVariance;
    for (const LatentField::Term &term : m_terms)
        perVariance.push_back(term.variance > 0 ? term.lift / term.variance : 0);
    return sumExplained(expected, perVariance, finestScale);
}

LocalRule::Information LocalRule::information(const Raster &expected) const
{
    const std::size_t terms = m_terms.size() - 1;
    Information result{std::vector<double>(terms), std::vector<double>(terms * terms), std::vector<double>(terms)};
    const double points = expected.sum();
    descend(expected, m_phase, 0, [&](const Octave &octave, const Raster &amounts, Raster & /*sum*/) {
        const double area = amounts.grid().cellArea();
        Raster precision(amounts.grid());
        for (const Wave &wave : octave.waves) {
            precision.assign([&, area, spectrum = wave.spectrum](Index cell) {
                return amounts[cell] / (area + spectrum * amounts[cell]);
            });
            const double sum = area * precision.sum();
            const double squares = area * dot(precision, precision);
            for (std::size_t k = 0; k < terms; ++k) {
                const double spectrum = wave.modes * wave.spectra[k];
                result.traces[k] += spectrum * sum;
                result.explained[k] += spectrum * (points - sum) / m_terms[k].variance;
                for (std::size_t other = 0; other < terms; ++other)
                    result.products[k * terms + other] += spectrum * wave.spectra[other] * squares;
            }
        }
    });
    return result;
}

} // namespace ppkrige
