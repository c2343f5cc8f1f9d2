#include "distance_likelihood.h"

#include "../../support/ranges.h"

#include <cmath>
#include <functional>
#include <map>
#include <numeric>

namespace ppkrige {
namespace {

/// Of some values of a sighting's function, on all that the fit estimates. There is a row for each value.
MatrixXd slopesOf(const std::function<VectorXd(const DetectionFunction &)> &values, const DetectionFit &fit,
                  const std::vector<double> &covariates)
{
    constexpr double step = 1e-4;
    const auto function = fit.functionFor(covariates);
    const MatrixXd jacobian = jacobianFor(fit, covariates);
    MatrixXd slopes;
    for (Index k = 0; k < jacobian.rows(); ++k) {
        const VectorXd by = step * VectorXd::Unit(jacobian.rows(), k);
        const VectorXd own = (values(*shifted(*function, by)) - values(*shifted(*function, -by))) / (2 * step);
        slopes.conservativeResize(own.size(), k + 1);
        slopes.col(k) = own;
    }
    return slopes * jacobian;
}

/// Since a parameter may have no effect.
MatrixXd pseudoInverseOf(const MatrixXd &information)
{
    const Eigensystem system(information);
    const auto values = system.values.array();
    const VectorXd inverses = (values > 1e-15 * values.maxCoeff()).select(1 / values, 0);
    return system.vectors * inverses.asDiagonal() * system.vectors.transpose();
}

} // namespace

double SightingSet::size() const { return std::accumulate(counts.begin(), counts.end(), 0.0); }

VectorXd SightingSet::logProbabilities(const Distances &frame, const DetectionFunction &function) const
{
    const double whole = std::log(integralBetween(function, frame.sampler, frame.leftTruncation, frame.truncation));
    return VectorXd::NullaryExpr(length(distances), [&](Index k) {
        if (!frame.inBands())
            return function.logAt(distances[k]) - whole;
        const Index band = bandOf(distances[k], frame.edges);
        return std::log(integralBetween(function, frame.sampler, frame.edges[band], frame.edges[band + 1])) - whole;
    });
}

double SightingSet::logLikelihood(const Distances &frame, const DetectionFunction &function) const
{
    return logProbabilities(frame, function).dot(VectorXd::Map(counts.data(), length(counts)));
}

std::vector<SightingSet> setsOf(const Distances &distances)
{
    constexpr Index mostRuns = 2000;
    std::map<std::vector<double>, std::vector<double>> byCovariates;
    for (std::size_t k = 0; k < distances.values.size(); ++k)
        byCovariates[distances.covariates.empty() ? std::vector<double>() : distances.covariates[k]].push_back(
            distances.values[k]);
    std::vector<SightingSet> sets;
    for (auto &[covariates, values] : byCovariates) {
        std::sort(values.begin(), values.end());
        const Index longest = (length(values) + mostRuns - 1) / mostRuns;
        SightingSet &set = sets.emplace_back(SightingSet{covariates, {}, {}});
        for (auto first = values.begin(); first != values.end();) {
            const Index band = distances.inBands() ? bandOf(*first, distances.edges) : 0;
            const auto last =
                distances.inBands()
                    ? std::find_if(first, values.end(), [&](double one) { return bandOf(one, distances.edges) > band; })
                    : std::upper_bound(first, first + std::min(longest, values.end() - first),
                                       *first + values.back() / mostRuns);
            set.counts.push_back(static_cast<double>(last - first));
            set.distances.push_back(distances.inBands() ? (distances.edges[band] + distances.edges[band + 1]) / 2
                                                        : std::accumulate(first, last, 0.0) / set.counts.back());
            first = last;
        }
    }
    return sets;
}

double logLikelihood(const DetectionFit &fit, const std::vector<SightingSet> &sets, const Distances &distances)
{
    const double sum = sumOf(
        sets, [&](const SightingSet &set) { return set.logLikelihood(distances, *fit.functionFor(set.covariates)); });
    if (distances.inBands() || distances.sampler == Sampler::Lines)
        return sum;
    // A distance of zero from a point has no density. The floor adds the same to every function's likelihood.
    return sum + sumOf(distances.values, [&](double distance) {
               return std::log(distance > 0 ? distance : 1e-3 * distances.truncation);
           });
}

std::unique_ptr<DetectionFunction> shifted(const DetectionFunction &function, const VectorXd &by)
{
    std::vector<double> parameters = function.parameters();
    for (Index k = 0; k < length(parameters); ++k)
        parameters[k] *= std::exp(by[k]);
    return function.with(parameters);
}

MatrixXd jacobianFor(const DetectionFit &fit, const std::vector<double> &covariates)
{
    const Index own = length(fit.function->parameters());
    MatrixXd jacobian = MatrixXd::Identity(own, own + length(fit.effects));
    for (Index k = 0; k < length(fit.effects); ++k)
        jacobian(0, own + k) = covariates[k];
    return jacobian;
}

Detectability::Detectability(const DetectionFit &fit, const std::vector<double> &covariates, const Distances &frame)
    : probability(std::min(1.0, probabilityOn(frame, *fit.functionFor(covariates))))
{
    const MatrixXd row = slopesOf(
        [&](const DetectionFunction &tried) -> VectorXd {
            return VectorXd::Constant(1, std::log(probabilityOn(frame, tried)));
        },
        fit, covariates);
    slopes.assign(row.data(), row.data() + row.size());
}

void summarise(DetectionFit &fit, const std::vector<SightingSet> &sets, const Distances &distances,
               const Progress &progress)
{
    const auto size = static_cast<Index>(fit.parameterCount());
    // The information is taken from the scores of the distances, as Distance does.
    MatrixXd information = MatrixXd::Zero(size, size);
    std::vector<double> slopes(size);
    double present = 0;
    for (const SightingSet &set : sets) {
        progress.check();
        const MatrixXd scores =
            slopesOf([&](const DetectionFunction &tried) { return set.logProbabilities(distances, tried); }, fit,
                     set.covariates);
        information += scores.transpose() * VectorXd::Map(set.counts.data(), scores.rows()).asDiagonal() * scores;
        const Detectability own(fit, set.covariates, distances);
        present += set.size() / own.probability;
        VectorXd::Map(slopes.data(), size) += set.size() / own.probability * VectorXd::Map(own.slopes.data(), size);
        fit.probability = own.probability;
    }
    if (sets.size() > 1)
        fit.probability = static_cast<double>(distances.values.size()) / present;
    const MatrixXd covariance = pseudoInverseOf(information);
    fit.covariance.assign(covariance.data(), covariance.data() + covariance.size());
    fit.relativeVariance = fit.varianceOf(slopes) / square(present);
    fit.aic = 2 * (static_cast<double>(size) - logLikelihood(fit, sets, distances));
}

} // namespace ppkrige
