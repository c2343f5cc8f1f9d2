#include "detection_fit.h"

#include "../../support/errors.h"
#include "../../support/minimise.h"
#include "../../support/ranges.h"
#include "../../support/text.h"
#include "covariate_fit.h"
#include "goodness_of_fit.h"
#include "key_functions.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

Distances withoutCovariates(Distances distances)
{
    distances.covariates.clear();
    return distances;
}

/// The distance within which the data cannot show the curve's shape. That is the nearest distance, or with a heap at
/// zero the one that takes in half as many again: zeros stand for distances that were rounded down, and a hazard rate
/// that narrows on them has a likelihood without bound.
double resolutionOf(const std::vector<double> &sorted)
{
    const Index zeros = std::upper_bound(sorted.begin(), sorted.end(), 0.0) - sorted.begin();
    return std::max(sorted[zeros + std::min(zeros, length(sorted) - zeros) / 2], sorted.back() / 500);
}

/// Fits the key functions to one survey's distances.
class KeyFitter {
public:
    KeyFitter(const Distances &distances, const Progress &progress)
        : m_distances(distances), m_pooled(setsOf(withoutCovariates(distances))), m_progress(progress)
    {
        std::vector<double> sorted = distances.values;
        std::sort(sorted.begin(), sorted.end());
        if (sorted.empty() || sorted.front() == sorted.back() || m_pooled.front().distances.size() < 2)
            throw InputError(
                distances.inBands()
                    ? text("All distances lie in one of the {bands}, so no detection function can be fitted. Give "
                           "each sighting a distance in metres within its band, such as the middle, and not a code.")
                    : text("All distances within the truncation are the same, so no detection function can be fitted. "
                           "Check {recorded distances} and {truncation}."));
        // Far out on a half-normal's tail, nothing tells its height at zero.
        m_leastNormal = {std::max(sorted.back() / 500, distances.leftTruncation / 3)};
        m_leastHazard = {distances.inBands() ? m_pooled.front().distances.front() : resolutionOf(sorted)};
        sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
        m_kinds = distances.inBands() ? m_pooled.front().distances.size() : sorted.size();
        m_spacing = distances.inBands() ? 0 : (sorted.back() - sorted.front()) / static_cast<double>(m_kinds - 1);
        if (!distances.covariates.empty())
            m_sets = setsOf(distances);
    }

    /// With the covariates if there are any, and then without.
    std::vector<DetectionFit> halfNormals() const
    {
        const Minimum best = overScale([](double scale) { return HalfNormal(scale); }, m_leastNormal.leastScale);
        return fitsFrom(HalfNormal(best.at), m_leastNormal);
    }

    std::vector<DetectionFit> hazardRates() const
    {
        const auto profile = [&](double shape) {
            return overScale([=](double scale) { return HazardRate(scale, shape); }, leastScaleAt(shape));
        };
        const double shape = minimise([&](double tried) { return profile(tried).value; }, DetectionBounds::leastShape,
                                      DetectionBounds::mostShape, 6)
                                 .at;
        std::vector<DetectionFit> fits = fitsFrom(HazardRate(profile(shape).at, shape), m_leastHazard);
        for (DetectionFit &fit : fits) {
            const std::vector<double> found = fit.function->parameters();
            fit.endsOnBound =
                fit.endsOnBound || m_kinds <= 2 ||
                std::min(found[0] / leastScaleAt(found[1]), found[1] / DetectionBounds::leastShape) < 1.01;
        }
        return fits;
    }

private:
    /// The hazard rate falls over about 4σ / b, and exact distances cannot show a fall that lies between two of them.
    double leastScaleAt(double shape) const { return std::max(m_leastHazard.leastScale, shape * m_spacing / 4); }

    /// At the upper end all is seen.
    template <class Key> Minimum overScale(const Key &keyAt, double leastScale) const
    {
        const auto loss = [&](double scale) {
            m_progress.check();
            return -m_pooled.front().logLikelihood(m_distances, keyAt(scale));
        };
        return minimise(loss, leastScale, 100 * m_distances.truncation, 20);
    }

    std::vector<DetectionFit> fitsFrom(const DetectionFunction &pooled, const DetectionBounds &bounds) const
    {
        std::vector<DetectionFit> fits;
        const auto add = [&](DetectionFit fit, const std::vector<SightingSet> &sets) {
            summarise(fit, sets, m_distances, m_progress);
            testFit(fit, m_distances);
            fit.endsOnBound = narrowestScale(fit, sets) < 1.01 * bounds.leastScale;
            fits.push_back(std::move(fit));
        };
        if (!m_sets.empty())
            add(fitWithCovariates(pooled, m_sets, m_distances, bounds, m_progress), m_sets);
        add({pooled.with(pooled.parameters())}, m_pooled);
        return fits;
    }

    const Distances &m_distances;
    /// One set of all, and those by their covariates if there are any.
    std::vector<SightingSet> m_pooled, m_sets;
    const Progress &m_progress;
    DetectionBounds m_leastNormal{}, m_leastHazard{};
    /// The distinct distances or bands, and the mean step between exact ones.
    std::size_t m_kinds = 0;
    double m_spacing = 0;
};

} // namespace

std::unique_ptr<DetectionFunction> DetectionFit::functionFor(const std::vector<double> &covariates) const
{
    std::vector<double> parameters = function->parameters();
    parameters.front() *= std::exp(std::inner_product(effects.begin(), effects.end(), covariates.begin(), 0.0));
    return function->with(parameters);
}

double DetectionFit::varianceOf(const std::vector<double> &slopes) const
{
    const auto along = VectorXd::Map(slopes.data(), length(slopes));
    return std::max(0.0, along.dot(MatrixXd::Map(covariance.data(), along.size(), along.size()) * along));
}

double logLikelihood(const DetectionFunction &function, const Distances &distances)
{
    return logLikelihood({function.with(function.parameters())}, setsOf(withoutCovariates(distances)), distances);
}

std::vector<DetectionFit> fitDetection(const Distances &distances, Detection choice, const Progress &progress)
{
    const KeyFitter fitter(distances, progress);
    std::vector<DetectionFit> normals = fitter.halfNormals();
    if (choice == Detection::HalfNormal)
        return normals;
    std::vector<DetectionFit> hazards = fitter.hazardRates();
    std::vector<DetectionFit> fits;
    for (std::size_t k = 0; k < hazards.size(); ++k) {
        DetectionFit &hazard = hazards[k];
        // A hazard rate that is level all the way has no scores to take an error from, and any shape will do.
        if (hazard.probability > 0.99) {
            hazard.relativeVariance = normals[k].relativeVariance;
            hazard.endsOnBound = false;
        }
        fits.insert(fits.end(), {normals[k], hazard});
        if (hazard.aic < normals[k].aic && !hazard.endsOnBound)
            std::swap(fits[2 * k], fits[2 * k + 1]);
    }
    return choice == Detection::HazardRate ? hazards : fits;
}

double varianceOfChoice(const std::vector<DetectionFit> &fits)
{
    const DetectionFit &used = fits.front();
    std::vector<DetectionFit> sound = fits;
    sound.erase(std::remove_if(sound.begin() + 1, sound.end(), [](const DetectionFit &fit) { return fit.endsOnBound; }),
                sound.end());
    const std::vector<double> criteria = mapped(sound, &DetectionFit::aic);
    const double best = *std::min_element(criteria.begin(), criteria.end());
    const auto akaikeWeight = [&](const DetectionFit &fit) { return std::exp((best - fit.aic) / 2); };
    return sumOf(sound,
                 [&](const DetectionFit &fit) {
                     return akaikeWeight(fit) * square(std::log(fit.probability / used.probability));
                 }) /
           sumOf(sound, akaikeWeight);
}

} // namespace ppkrige
