#include "covariate_fit.h"

#include "../../support/parallel.h"
#include "../../support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr Index shapeIndex = 1;

struct Quadratic {
    VectorXd slope;
    MatrixXd information;
};

/// A set's likelihood depends only on its own scale and shape, so few differences give all derivatives.
Quadratic ownQuadratic(const SightingSet &set, const DetectionFunction &function, const Distances &frame)
{
    constexpr double step = 1e-3;
    const Index size = length(function.parameters());
    const auto at = [&](const VectorXd &by) { return set.logLikelihood(frame, *shifted(function, step * by)); };
    const double here = set.logLikelihood(frame, function);
    Quadratic own{VectorXd(size), MatrixXd(size, size)};
    for (Index k = 0; k < size; ++k) {
        const double up = at(VectorXd::Unit(size, k));
        const double down = at(-VectorXd::Unit(size, k));
        own.slope[k] = (up - down) / (2 * step);
        own.information(k, k) = (2 * here - up - down) / square(step);
    }
    if (size > shapeIndex) {
        const double alongBoth = (2 * here - at(VectorXd::Ones(size)) - at(-VectorXd::Ones(size))) / square(step);
        own.information(0, shapeIndex) = own.information(shapeIndex, 0) = (alongBoth - own.information.trace()) / 2;
    }
    return own;
}

Quadratic quadraticAt(const DetectionFit &fit, const std::vector<SightingSet> &sets, const Distances &frame,
                      const Progress &progress)
{
    std::vector<Quadratic> parts(sets.size());
    forEachTask(length(sets), progress.silent(),
                [&](Index k) { parts[k] = ownQuadratic(sets[k], *fit.functionFor(sets[k].covariates), frame); });
    const auto size = static_cast<Index>(fit.parameterCount());
    Quadratic sum{VectorXd::Zero(size), MatrixXd::Zero(size, size)};
    for (std::size_t k = 0; k < sets.size(); ++k) {
        const MatrixXd jacobian = jacobianFor(fit, sets[k].covariates);
        sum.slope += jacobian.transpose() * parts[k].slope;
        sum.information += jacobian.transpose() * parts[k].information * jacobian;
    }
    return sum;
}

/// It goes uphill even where the likelihood is not concave, and holds a shape that presses on its bound.
VectorXd stepFrom(const DetectionFit &fit, Quadratic local)
{
    if (const std::vector<double> own = fit.function->parameters();
        length(own) > shapeIndex && (local.slope[shapeIndex] < 0 ? own[shapeIndex] <= DetectionBounds::leastShape
                                                                 : own[shapeIndex] >= DetectionBounds::mostShape)) {
        local.slope[shapeIndex] = 0;
        local.information.row(shapeIndex).setZero();
        local.information.col(shapeIndex).setZero();
    }
    const Eigensystem system(local.information);
    const VectorXd step =
        system.vectors *
        ((system.vectors.transpose() * local.slope).array() / system.values.array().abs().max(1e-6)).matrix();
    return step / std::max(1.0, step.lpNorm<Eigen::Infinity>());
}

DetectionFit moved(DetectionFit fit, const VectorXd &step)
{
    std::vector<double> own = shifted(*fit.function, step)->parameters();
    if (length(own) > shapeIndex)
        own[shapeIndex] = std::clamp(own[shapeIndex], DetectionBounds::leastShape, DetectionBounds::mostShape);
    fit.function = fit.function->with(own);
    VectorXd::Map(fit.effects.data(), length(fit.effects)) += step.tail(length(fit.effects));
    return fit;
}

} // namespace

double narrowestScale(const DetectionFit &fit, const std::vector<SightingSet> &sets)
{
    double least = infinity;
    for (const SightingSet &set : sets)
        least = std::min(least, fit.functionFor(set.covariates)->parameters().front());
    return least;
}

DetectionFit fitWithCovariates(const DetectionFunction &start, const std::vector<SightingSet> &sets,
                               const Distances &frame, const DetectionBounds &bounds, const Progress &progress)
{
    constexpr int mostSteps = 100;
    constexpr int mostHalvings = 20;
    // A curve that is level all the way has no slope to follow.
    std::vector<double> parameters = start.parameters();
    parameters.front() = std::min(parameters.front(), frame.truncation);
    DetectionFit fit{start.with(parameters)};
    fit.effects.resize(sets.front().covariates.size());
    double reached = logLikelihood(fit, sets, frame);
    for (int round = 0; round < mostSteps; ++round) {
        const double before = reached;
        VectorXd step = stepFrom(fit, quadraticAt(fit, sets, frame, progress));
        for (int halving = 0; halving < mostHalvings && reached == before; ++halving, step /= 2) {
            progress.check();
            DetectionFit tried = moved(fit, step);
            // A fit that starts on the bound needs room to move, and is known by ending beyond it.
            if (narrowestScale(tried, sets) < bounds.leastScale / 2)
                continue;
            if (const double value = logLikelihood(tried, sets, frame); value > reached) {
                reached = value;
                fit = std::move(tried);
            }
        }
        if (reached - before < 1e-7)
            break;
    }
    return fit;
}

} // namespace ppkrige
