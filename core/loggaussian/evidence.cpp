#include "evidence.h"

#include "../support/minimise.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

void addTo(std::vector<double> &sums, const std::vector<double> &values)
{
    sums.resize(values.size());
    std::transform(sums.begin(), sums.end(), values.begin(), sums.begin(), std::plus<>());
}

/// Twice the log posterior, as a quadratic in the relative change of each variance.
class Quadratic {
public:
    Quadratic(const LatentField &field, const Evidence &evidence) : m_evidence(evidence)
    {
        for (std::size_t k = 0; k < evidence.energies.size(); ++k) {
            // The prior's tail is cut, since large variances make gaps explode.
            const double variance = field.terms[k].variance;
            const double prior =
                (tuning::priorRate - tuning::priorRelief * evidence.explainedShare(k)) * std::sqrt(variance) +
                square(variance);
            const double trace = evidence.information.traces[k];
            m_slopes.push_back(evidence.energies[k] - trace - prior);

            m_damping.push_back(prior + tuning::dampingByInformation * evidence.product(k, k) +
                                tuning::dampingByTrace * trace);
        }
    }

    double curvature(std::size_t k) const { return m_evidence.product(k, k) + m_damping[k]; }

    double slope(std::size_t k, const std::vector<double> &changes) const
    {
        double value = m_slopes[k] - m_damping[k] * changes[k];
        for (std::size_t other = 0; other < changes.size(); ++other)
            value -= m_evidence.product(k, other) * changes[other];
        return value;
    }

    double gain(const std::vector<double> &changes) const
    {
        double sum = 0;
        for (std::size_t k = 0; k < changes.size(); ++k)
            sum += changes[k] * (m_slopes[k] + slope(k, changes)) / 2;
        return sum;
    }

private:
    const Evidence &m_evidence;
    std::vector<double> m_slopes, m_damping;
};

void applyChanges(LatentField &field, const std::vector<double> &changes)
{
    for (std::size_t k = 0; k < changes.size(); ++k) {
        field.terms[k].variance *= 1 + changes[k];
        field.terms[k].lift *= 1 + changes[k];
    }
}

} // namespace

void Evidence::add(const Evidence &other)
{
    addTo(information.traces, other.information.traces);
    addTo(information.products, other.information.products);
    addTo(information.explained, other.information.explained);
    addTo(energies, other.energies);
    addTo(totals, other.totals);
    points += other.points;
}

double Evidence::product(std::size_t one, std::size_t other) const
{
    return information.products[one * information.traces.size() + other];
}

void improveVariances(LatentField &field, const Evidence &evidence)
{
    constexpr int sweeps = 100;
    const Quadratic posterior(field, evidence);
    std::vector<double> changes(evidence.energies.size());
    for (int sweep = 0; sweep < sweeps; ++sweep)
        for (std::size_t k = 0; k < changes.size(); ++k)
            changes[k] = std::clamp(changes[k] + posterior.slope(k, changes) / posterior.curvature(k),
                                    1 / tuning::mostChange - 1, tuning::mostChange - 1);
    applyChanges(field, changes);
}

void improveExponential(LatentField &field, const Evidence &evidence)
{
    const Quadratic posterior(field, evidence);
    const LatentField::Exponential now = field.exponential.value_or(LatentField::Exponential());
    const auto changesTo = [&](double variance, double scale) {
        std::vector<double> changes = LatentField::Exponential{variance, scale}.sharedAmong(field.terms);
        for (std::size_t k = 0; k < changes.size(); ++k)
            changes[k] = changes[k] / field.terms[k].variance - 1;
        return changes;
    };
    const auto bestVariance = [&](double scale) {
        return minimise([&](double variance) { return -posterior.gain(changesTo(variance, scale)); },
                        now.variance / tuning::mostChange, now.variance * tuning::mostChange, 4);
    };
    const double scale =
        minimise([&](double length) { return bestVariance(length).value; }, now.scale / 2, now.scale * 2, 6).at;
    const double variance = bestVariance(scale).at;
    applyChanges(field, changesTo(variance, scale));
    field.exponential = {variance, scale};
}

LatentField sharedWithNeighbours(const LatentField &field,
                                 const std::function<bool(std::size_t, std::size_t)> &areNeighbours)
{
    LatentField shared = field;
    for (std::size_t fine = 0; fine < field.terms.size(); ++fine)
        for (std::size_t wide = fine + 1; wide < field.terms.size(); ++wide) {
            if (!areNeighbours(fine, wide))
                continue;
            for (const auto amount : {&LatentField::Term::variance, &LatentField::Term::lift}) {
                const double moved =
                    tuning::sharedBetweenOctaves * (field.terms[wide].*amount - field.terms[fine].*amount);
                shared.terms[fine].*amount += moved;
                shared.terms[wide].*amount -= moved;
            }
        }
    return shared;
}

} // namespace ppkrige
