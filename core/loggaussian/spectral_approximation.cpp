#include "spectral_approximation.h"

#include "../correlation/families.h"
#include "../kriging/kernel.h"
#include "../support/ranges.h"
#include "../support/vectorised.h"
#include "../tuning.h"

#include <array>
#include <cmath>
#include <utility>

namespace ppkrige {
namespace {

constexpr int wavesPerOctave = 4;
/// The first octaves are taken on the cells themselves, and each further one on half of the lattice before it.
constexpr std::size_t octavesOnCells = 3;
constexpr Index blurMargin = 2;

/// The radius of the disc of wavenumbers that holds one mode for each square of this side.
double highestWavenumber(double side) { return 2 * std::sqrt(pi) / side; }

} // namespace

SpectralApproximation::SpectralApproximation(const LatentField &field, double cell, Phase phase)
    : m_terms(field.terms), m_phase(phase)
{
    const double highest = highestWavenumber(cell);
    const double widest = std::max({cell, field.resolution, m_terms.empty() ? 0 : m_terms.back().scale});
    const auto octaves = static_cast<std::size_t>(std::ceil(std::log2(highest * widest))) + 1;
    m_octaves.resize(std::max(octaves, octavesOnCells));
    // Between plots the counts are not blurred by less than their spacing, or each would leave its mark.
    const double first = std::ceil(std::log2(std::max(1.0, tuning::blurPerResolution * field.resolution / cell)));
    const double highestSeen = highestWavenumber(std::max(cell, field.resolution));
    const LatentField::Nugget own = field.nuggetAt(cell);
    const double nugget = own.variance;

    std::vector<double> folded;
    const auto squaredScale = [&](const LatentField::Term &term) { return square(term.scale) + square(cell) / 3; };
    for (const LatentField::Term &term : m_terms) {
        m_cellVariances.push_back(varianceOfCell(MixtureModel({{term.variance, term.scale}}), cell));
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

SpectralApproximation::Blurred SpectralApproximation::blur(const Raster &expected) const
{
    Blurred blurred{expected.grid(), expected.sum(), {}, {}};
    Raster amounts = expected.part(expected.grid().whole().grown(blurMargin));
    Phase phase = m_phase.grown(blurMargin);
    for (std::size_t octave = 0; octave < m_octaves.size(); ++octave) {
        if (octave >= octavesOnCells) {
            const Raster nodes = halved(amounts, phase);
            amounts = nodes.part(nodes.grid().whole().grown(blurMargin));
            phase = halved(phase).grown(blurMargin);
        }
        Raster own = octave == 0   ? amounts
                     : octave == 1 ? spreadToNeighbours(amounts, 1.0 / 6)
                                   : spreadToNeighbours(spreadToNeighbours(amounts, 0.25), 0.25);
        const double noise = m_octaves[octave].noise / amounts.grid().cellArea();
        forEachCell(own.size(), [&, noise](Index cell) { amounts[cell] /= 1 + noise * own[cell]; });
        blurred.octaves.push_back(std::move(own));
        blurred.phases.push_back(phase);
    }
    return blurred;
}

void SpectralApproximation::addExplained(const Octave &octave, const Raster &amounts,
                                         const std::vector<double> &weights, double finestScale, Raster &sum) const
{
    constexpr double negligibleVariance = 1e-8;
    const double area = amounts.grid().cellArea();
    // Two waves at a time share one division.
    for (std::size_t first = 0; first < octave.waves.size(); first += 2) {
        std::array<double, 2> gains{};
        double variance = 0;
        for (std::size_t node = 0; node < 2 && first + node < octave.waves.size(); ++node) {
            const Wave &wave = octave.waves[first + node];
            double target = 0;
            double weighted = 0;
            for (std::size_t k = 0; k < m_terms.size(); ++k)
                if (m_terms[k].scale >= finestScale) {
                    target += wave.spectra[k];
                    weighted += weights[k] * wave.spectra[k];
                }
            gains[node] = wave.modes * weighted * target / area;
            variance += wave.modes * target;
        }
        if (variance < negligibleVariance)
            continue;
        const double one = octave.waves[first].spectrum / area;
        const double other = octave.waves[std::min(first + 1, octave.waves.size() - 1)].spectrum / area;
        const double constant = gains[0] + gains[1];
        const double slope = gains[0] * other + gains[1] * one;
        forEachCell(sum.size(), [&, one, other, constant, slope](Index cell) {
            const double amount = amounts[cell];
            sum[cell] += amount * (constant + slope * amount) / ((1 + one * amount) * (1 + other * amount));
        });
    }
}

Raster SpectralApproximation::sumExplained(const Blurred &expected, const std::vector<double> &weights,
                                           double finestScale) const
{
    const auto withoutMargin = [](const Raster &padded) {
        return padded.part(padded.grid().whole().grown(-blurMargin));
    };
    Raster sum;
    for (std::size_t octave = m_octaves.size(); octave-- > 0;) {
        const Raster &amounts = expected.octaves[octave];
        if (octave + 1 >= octavesOnCells) {
            const Raster wider = std::exchange(sum, Raster(amounts.grid()));
            if (!wider.empty())
                addDoubled(withoutMargin(wider), sum, expected.phases[octave]);
        }
        addExplained(m_octaves[octave], amounts, weights, finestScale, sum);
    }
    Raster onGrid = Raster::unfilled(expected.grid);
    for (Index row = 0; row < onGrid.rows(); ++row)
        std::copy_n(sum.row(row + blurMargin) + blurMargin, onGrid.cols(), onGrid.row(row));
    return onGrid;
}

double SpectralApproximation::variance(double finestScale) const
{
    double sum = 0;
    for (std::size_t k = 0; k < m_terms.size(); ++k)
        sum += m_terms[k].scale >= finestScale ? m_cellVariances[k] : 0;
    return sum;
}

Raster SpectralApproximation::explained(const Blurred &expected, double finestScale) const
{
    return sumExplained(expected, std::vector<double>(m_terms.size(), 1), finestScale);
}

Raster SpectralApproximation::meanCorrection(const Blurred &expected, double finestScale) const
{
    const std::vector<double> perVariance = mapped(
        m_terms, [&](const LatentField::Term &term) { return term.variance > 0 ? term.lift / term.variance : 0; });
    return sumExplained(expected, perVariance, finestScale);
}

SpectralApproximation::Information SpectralApproximation::information(const Blurred &expected) const
{
    const std::size_t terms = m_terms.size() - 1;
    Information result{std::vector<double>(terms), std::vector<double>(terms * terms), std::vector<double>(terms)};
    for (std::size_t octave = 0; octave < m_octaves.size(); ++octave) {
        const Raster &amounts = expected.octaves[octave];
        const double area = amounts.grid().cellArea();
        Raster precision = Raster::unfilled(amounts.grid());
        for (const Wave &wave : m_octaves[octave].waves) {
            const double sum = area * sumOverCells(amounts.size(), [&, area, spectrum = wave.spectrum](Index cell) {
                                   return precision[cell] = amounts[cell] / (area + spectrum * amounts[cell]);
                               });
            const double squares = area * dot(precision, precision);
            for (std::size_t k = 0; k < terms; ++k) {
                const double spectrum = wave.modes * wave.spectra[k];
                result.traces[k] += spectrum * sum;
                result.explained[k] += spectrum * (expected.points - sum) / m_terms[k].variance;
                for (std::size_t other = 0; other < terms; ++other)
                    result.products[k * terms + other] += spectrum * wave.spectra[other] * squares;
            }
        }
    }
    return result;
}

double SpectralApproximation::logDeterminant(const Raster &expected) const
{
    const Blurred blurred = blur(expected);
    double sum = 0;
    double widerModes = 0;
    for (std::size_t octave = m_octaves.size(); octave-- > 0;) {
        const Raster &amounts = blurred.octaves[octave];
        const double area = amounts.grid().cellArea();
        const auto ofMode = [&](double spectrum) {
            return area * sumOverCells(amounts.size(), [&, perAmount = spectrum / area](Index cell) {
                       return std::log1p(perAmount * amounts[cell]);
                   });
        };
        // The wider waves' spectra leave out this octave's noise.
        sum += widerModes * ofMode(m_octaves[octave].noise);
        for (const Wave &wave : m_octaves[octave].waves) {
            sum += wave.modes * ofMode(wave.spectrum);
            widerModes += wave.modes;
        }
    }
    return sum;
}

} // namespace ppkrige
