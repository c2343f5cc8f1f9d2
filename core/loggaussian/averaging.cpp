#include "averaging.h"

#include "../support/parallel.h"
#include "../support/ranges.h"
#include "../tuning.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ppkrige {

namespace {

using Place = Candidate::Place;

constexpr std::array deviations{0.0, 0.2, 0.4, 0.65, 1.0, 1.45, 2.0, 2.8, 4.0};
/// A term's variance goes as u^smoothness exp(-fall u), where u is the square of its scale over the range.
struct Shape {
    double smoothness, fall;
};
/// The middle one is an exponential covariance. The last is nearly one Gaussian, as that of round clusters is, and has
/// the same typical scale, so that the climb can pass to it.
constexpr std::array<Shape, 3> shapes{{{1.5, 0.5}, {0.5, 0.5}, {4, 12.5}}};

/// Those of its neighbours along the axes that are not `taken` yet, and are from now on.
void addNeighbours(const Place &place, const Place &sizes, std::set<Place> &taken, std::vector<Candidate> &all)
{
    for (std::size_t axis = 0; axis < place.size(); ++axis)
        for (const int step : {-1, 1}) {
            Place next = place;
            next[axis] += step;
            if (next[axis] >= 0 && next[axis] < sizes[axis] && taken.insert(next).second)
                all.push_back({next});
        }
}

} // namespace

std::vector<Candidate> likelyCandidates(const Place &start, const Place &sizes,
                                        const std::function<double(const Place &)> &logPosterior,
                                        const Progress &progress, double shareOfEffort)
{
    std::vector<Candidate> all{{start}};
    std::set<Place> taken{start};
    addNeighbours(start, sizes, taken, all);
    const auto isLikelier = [](const Candidate &one, const Candidate &other) {
        return one.logPosterior > other.logPosterior;
    };
    for (Index tried = 0; tried < length(all);) {
        forEachTask(length(all) - tried, progress.silent(), [&](Index k) {
            Candidate &candidate = all[tried + k];
            candidate.logPosterior = std::fmax(logPosterior(candidate.place), -infinity);
        });
        tried = length(all);
        progress.report(static_cast<double>(tried) / static_cast<double>(tried + 50));
        std::stable_sort(all.begin(), all.end(), isLikelier);
        const double least = all.front().logPosterior - tuning::likelyDepth;
        // The best alone goes next while it has neighbours left, so that none is wasted on the climb. After that a few
        // go together, for the threads.
        const Index spreading = static_cast<double>(tried) < shareOfEffort * tuning::mostCandidates ? tried : 1;
        for (Index k = 0; k < spreading && tried < tuning::mostCandidates && all[k].logPosterior > least; ++k)
            if (length(all) < tried + (k > 0 ? 4 : 1))
                addNeighbours(Place(all[k].place), sizes, taken, all);
    }
    eraseIf(all, [](const Candidate &candidate) { return !std::isfinite(candidate.logPosterior); });
    const auto relative = [&](const Candidate &candidate) {
        return std::exp(candidate.logPosterior - all.front().logPosterior);
    };
    const double total = sumOf(all, relative);
    for (Candidate &candidate : all)
        candidate.weight = relative(candidate) / total;
    return all;
}

CandidateFields::CandidateFields(LatentField octaves, bool isKnown) : m_octaves(std::move(octaves)), m_isKnown(isKnown)
{
}

Place CandidateFields::sizes() const
{
    if (m_isKnown)
        return {1, 1, 1, 1, 1};
    return {deviations.size(), static_cast<int>(m_octaves.terms.size()),
            hasShapes() ? static_cast<int>(shapes.size()) : 1, 1, 1};
}

Place CandidateFields::start() const
{
    return m_isKnown ? Place() : Place{4, static_cast<int>(2 * m_octaves.terms.size() / 3), hasShapes() ? 1 : 0, 0, 0};
}

LatentField CandidateFields::at(const Place &place) const
{
    LatentField field = m_octaves;
    for (LatentField::Term &term : field.terms)
        term.lift = 0;
    if (m_isKnown)
        return field;
    const double range = field.terms[place[Candidate::Scale]].scale;
    const auto [smoothness, fall] = shapes.at(hasShapes() ? place[Candidate::Smoothness] : 1);
    for (LatentField::Term &term : field.terms) {
        const double ratio = square(term.scale / range);
        term.variance = std::pow(ratio, smoothness) * std::exp(-fall * ratio);
    }
    const double factor =
        square(deviations[place[Candidate::Deviation]]) / sumOf(field.terms, &LatentField::Term::variance);
    for (LatentField::Term &term : field.terms)
        term.variance = std::max(factor * term.variance, 1e-9);
    return field;
}

double CandidateFields::logPrior(const Place &place) const
{
    // Each deviation stands for those nearest to it, under an exponential distribution.
    const auto beyond = [](std::size_t step) {
        if (step == 0 || step == deviations.size())
            return step == 0 ? 1.0 : 0.0;
        return std::exp(-tuning::deviationRate * (deviations.at(step - 1) + deviations.at(step)) / 2);
    };
    const std::size_t step = place[Candidate::Deviation];
    // The variance of the field's slope, over about the distance between plots.
    const double roughness = sumOf(at(place).terms, [&](const LatentField::Term &term) {
        return term.variance * square(m_octaves.terms.front().scale / term.scale);
    });
    return std::log(beyond(step) - beyond(step + 1)) - (isOfPlots() ? tuning::roughnessPenalty * square(roughness) : 0);
}

LatentField CandidateFields::averaged(const std::vector<Candidate> &candidates) const
{
    LatentField mean = m_octaves;
    for (LatentField::Term &term : mean.terms)
        term.variance = 0;
    for (const Candidate &candidate : candidates) {
        const LatentField field = at(candidate.place);
        for (std::size_t k = 0; k < mean.terms.size(); ++k)
            mean.terms[k].variance += candidate.weight * field.terms[k].variance;
    }
    if (mean.exponential) {
        const double logRange = sumOf(candidates, [&](const Candidate &candidate) {
            return candidate.weight * std::log(mean.terms[candidate.place[Candidate::Scale]].scale);
        });
        mean.tieTo({sumOf(mean.terms, &LatentField::Term::variance), std::exp(logRange) / std::sqrt(2.0)});
    }
    for (LatentField::Term &term : mean.terms)
        term.lift = term.variance / 2;
    return mean;
}

bool showClustering(const std::vector<Candidate> &candidates)
{
    return sumOf(candidates, [](const Candidate &candidate) {
               return candidate.place[Candidate::Deviation] == 0 ? candidate.weight : 0;
           }) < tuning::ruledOut;
}

} // namespace ppkrige
