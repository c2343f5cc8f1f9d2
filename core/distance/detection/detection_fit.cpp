#include "detection_fit.h"

#include "../../support/errors.h"
#include "../../support/matrices.h"
#include "../../support/minimise.h"
#include "../../support/numbers.h"
#include "../../support/ranges.h"
#include "../../support/special_functions.h"
#include "../../support/text.h"
#include "key_functions.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

/// Under one the hazard rate is a spike with no shoulder, and over this it is a step.
constexpr double leastShape = 1;
constexpr double mostShape = 20;

/// The likelihood as the search sees it. Many distances give way to the means of short runs of them.
class Objective {
public:
    Objective(const Distances &sorted, const Progress &progress) : m_distances(sorted), m_progress(progress)
    {
        constexpr Index mostRuns = 2000;
        const Index count = length(sorted.values);
        const Index longest = (count + mostRuns - 1) / mostRuns;
        for (auto first = sorted.values.begin(); first != sorted.values.end();) {
            const auto last = std::upper_bound(first, first + std::min(longest, sorted.values.end() - first),
                                               *first + sorted.values.back() / mostRuns);
            const auto size = static_cast<double>(last - first);
            m_runs.emplace_back(std::accumulate(first, last, 0.0) / size, size / static_cast<double>(count));
            first = last;
        }
    }

    double operator()(const DetectionFunction &function) const
    {
        m_progress.check();
        double sum = std::log(function.integral(m_distances.sampler, m_distances.truncation));
        for (const auto &[distance, share] : m_runs)
            sum -= share * function.logAt(distance);
        return sum;
    }

    /// At the upper end all is seen.
    Minimum overScale(const std::function<double(double)> &function, double leastScale) const
    {
        return minimise(function, leastScale, 100 * m_distances.truncation, 20);
    }

private:
    const Distances &m_distances;
    const Progress &m_progress;
    std::vector<std::pair<double, double>> m_runs;
};

/// By the delta method, with the information taken from the scores of the distances, as Distance does.
double relativeVarianceOf(const DetectionFunction &function, const Distances &distances)
{
    constexpr double step = 1e-4;
    const std::vector<double> parameters = function.parameters();
    MatrixXd scores(length(distances.values), length(parameters));
    VectorXd slope(length(parameters));
    for (Index k = 0; k < length(parameters); ++k) {
        const auto moved = [&](double by) {
            std::vector<double> values = parameters;
            values[k] *= std::exp(by);
            return function.with(values);
        };
        const auto up = moved(step);
        const auto down = moved(-step);
        slope[k] = std::log(up->integral(distances.sampler, distances.truncation) /
                            down->integral(distances.sampler, distances.truncation));
        for (Index row = 0; row < scores.rows(); ++row)
            scores(row, k) = up->logAt(distances.values[row]) - down->logAt(distances.values[row]) - slope[k];
    }
    // By the pseudo-inverse, since a parameter may have no effect.
    const Eigensystem information(scores.transpose() * scores);
    const auto values = information.values.array();
    return (values > 1e-15 * values.maxCoeff())
        .select((information.vectors.transpose() * slope).array().square() / values, 0)
        .sum();
}

double misfitOf(const DetectionFunction &function, const Distances &sorted)
{
    const auto count = static_cast<double>(sorted.values.size());
    const double whole = function.integral(sorted.sampler, sorted.truncation);
    double sum = 1 / (12 * count);
    for (Index k = 0; k < length(sorted.values); ++k)
        sum += square(function.integral(sorted.sampler, sorted.values[k]) / whole -
                      (static_cast<double>(k) + 0.5) / count);
    return sum;
}

DetectionFit summaryOf(std::shared_ptr<const DetectionFunction> function, const Distances &sorted)
{
    DetectionFit fit;
    fit.probability = std::min(1.0, function->probability(sorted.sampler, sorted.truncation));
    fit.relativeVariance = relativeVarianceOf(*function, sorted);
    fit.aic = 2 * (static_cast<double>(function->parameters().size()) - logLikelihood(*function, sorted));
    fit.misfit = misfitOf(*function, sorted);
    fit.chanceOfMisfit = chanceOfMisfit(fit.misfit);
    fit.function = std::move(function);
    return fit;
}

DetectionFit bestHalfNormal(const Objective &objective, const Distances &sorted)
{
    const auto at = [&](double scale) { return objective(HalfNormal(scale)); };
    return summaryOf(std::make_shared<HalfNormal>(objective.overScale(at, sorted.values.back() / 500).at), sorted);
}

/// The distance within which the data cannot show the curve's shape. That is the nearest distance, or with a heap at
/// zero the one that takes in half as many again: zeros stand for distances that were rounded down, and a hazard rate
/// that narrows on them has a likelihood without bound.
double resolutionOf(const std::vector<double> &sorted)
{
    const Index zeros = std::upper_bound(sorted.begin(), sorted.end(), 0.0) - sorted.begin();
    return std::max(sorted[zeros + std::min(zeros, length(sorted) - zeros) / 2], sorted.back() / 500);
}

DetectionFit bestHazardRate(const Objective &objective, const Distances &sorted)
{
    std::vector<double> kinds = sorted.values;
    kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
    const double spacing = (kinds.back() - kinds.front()) / static_cast<double>(kinds.size() - 1);
    const double resolution = resolutionOf(sorted.values);
    // The curve falls over about 4σ / b, and the data cannot show a fall that lies between two of their values.
    const auto leastScale = [&](double shape) { return std::max(resolution, shape * spacing / 4); };
    const auto profile = [&](double shape) {
        return objective.overScale([&](double scale) { return objective(HazardRate(scale, shape)); },
                                   leastScale(shape));
    };
    const double shape = minimise([&](double tried) { return profile(tried).value; }, leastShape, mostShape, 6).at;
    const double scale = profile(shape).at;
    DetectionFit fit = summaryOf(std::make_shared<HazardRate>(scale, shape), sorted);
    fit.endsOnBound = std::min(scale / leastScale(shape), shape / leastShape) < 1.01 || kinds.size() <= 2;
    return fit;
}

} // namespace

double logLikelihood(const DetectionFunction &function, const Distances &distances)
{
    // A distance of zero from a point has no density. The floor adds the same to every function's likelihood.
    const double least = 1e-3 * distances.truncation;
    const double whole = std::log(function.integral(distances.sampler, distances.truncation));
    return sumOf(distances.values, [&](const double distance) {
        return function.logAt(distance) - whole +
               (distances.sampler == Sampler::Points ? std::log(distance > 0 ? distance : least) : 0);
    });
}

std::vector<DetectionFit> fitDetection(const Distances &distances, Detection choice, const Progress &progress)
{
    Distances sorted = distances;
    std::sort(sorted.values.begin(), sorted.values.end());
    if (sorted.values.empty() || sorted.values.front() == sorted.values.back())
        throw InputError(
            text("All distances within the truncation are the same, so no detection function can be fitted. "
                 "Check {recorded distances} and {truncation}."));
    const Objective objective(sorted, progress);
    const DetectionFit normal = bestHalfNormal(objective, sorted);
    if (choice == Detection::HalfNormal)
        return {normal};
    DetectionFit hazard = bestHazardRate(objective, sorted);
    // A hazard rate that is level all the way has no scores to take an error from, and any shape will do.
    if (hazard.probability > 0.99) {
        hazard.relativeVariance = normal.relativeVariance;
        hazard.endsOnBound = false;
    }
    if (choice == Detection::HazardRate)
        return {hazard};
    return hazard.aic < normal.aic && !hazard.endsOnBound ? std::vector{hazard, normal} : std::vector{normal, hazard};
}

double chanceOfMisfit(double misfit)
{
    if (misfit > 5)
        return 0;
    double below = 0;
    double coefficient = 1;
    for (int k = 0; k < 20; ++k) {
        const double u = square(4 * k + 1) / (16 * misfit);
        if (u < 300)
            below += coefficient * std::sqrt(4 * k + 1) * std::exp(-u) * besselK(0.25, u);
        coefficient *= (k + 0.5) / (k + 1);
    }
    return std::clamp(1 - below / (pi * std::sqrt(misfit)), 0.0, 1.0);
}

} // namespace ppkrige
