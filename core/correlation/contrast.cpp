#include "contrast.h"

#include "families.h"

#include <Eigen/Cholesky>
#include <boost/math/special_functions/bessel.hpp>

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// No model is exactly right. Allowing each mean this much relative misfit keeps a large pattern from being given
// terms that are significant but too small to change the map.
constexpr double tolerableMisfit = 0.01;
constexpr double widthRatio = 1.4;

double meanSquare(const Lag &lag) { return square(lag.distance) + 2 * lag.spread; }

/// Pools the lags into classes about 6 % wide. `sampled` comes out as the inverse of the mean noise factor.
std::vector<Lag> pooled(const std::vector<Lag> &lags)
{
    std::vector<Lag> classes;
    double start = 0;
    for (const Lag &lag : lags) {
        if (classes.empty() || lag.distance == 0 || lag.distance > 1.06 * start) {
            classes.push_back({0, 0, 0, 0, 0});
            start = lag.distance;
        }
        Lag &sum = classes.back();
        sum.observed += lag.observed;
        sum.expected += lag.expected;
        sum.distance += lag.expected * lag.distance;
        sum.spread += lag.expected * lag.spread;
        sum.sampled += lag.expected / lag.sampled;
    }
    for (Lag &sum : classes)
        sum = {sum.distance / sum.expected, sum.observed, sum.expected, sum.spread / sum.expected,
               sum.expected / sum.sampled};
    return classes;
}

/// Tight clusters show scales far below Stoyan's bandwidth: go down as far as enough distinct pairs do.
double finestScaleOf(const PairCorrelation &estimate)
{
    double finest = 1.5 * estimate.defaultHalfWidth();
    double closer = -estimate.coincident * estimate.lags.front().sampled;
    for (const Lag &lag : estimate.lags) {
        closer += lag.observed * lag.sampled;
        if (closer > std::max(20.0, 0.2 * estimate.count * std::sqrt(lag.sampled))) {
            finest = std::min(finest, lag.distance);
            break;
        }
    }
    double smallestPlot = infinity;
    for (const Lag &lag : estimate.lags)
        smallestPlot = std::min(smallestPlot, 2 * std::sqrt(lag.spread));
    return std::max({finest, smallestPlot, 1e-4 * estimate.maxDistance});
}

double scaledBesselI0(double x)
{
    return x < 500 ? std::exp(-x) * boost::math::cyl_bessel_i(0, x) : 1 / std::sqrt(2 * pi * x);
}

/// The mean of g - 1 when the lag is normal about its distance, which makes the distance follow Rice's law.
double blurredExcess(const Model &model, const Lag &lag)
{
    if (400 * lag.spread <= square(lag.distance))
        return model.excess(lag.distance);
    constexpr int steps = 40;
    const double deviation = std::sqrt(lag.spread);
    const double start = std::max(0.0, lag.distance - 5 * deviation);
    const double step = (std::min(model.range(), lag.distance + 5 * deviation) - start) / steps;
    double sum = 0;
    for (int k = 0; k < steps && step > 0; ++k) {
        const double r = start + (k + 0.5) * step;
        sum += step * model.excess(r) * r / lag.spread * std::exp(-square(r - lag.distance) / (2 * lag.spread)) *
               scaledBesselI0(r * lag.distance / lag.spread);
    }
    return sum;
}

} // namespace

struct Contrast::State {
    std::vector<Lag> lags;
    double area = 0;
    double intensity = 0;
    double finest = 0;
    double widest = 0;
    std::vector<double> widths;
    VectorXd expected;
    /// Each lag's share of all the pairs in the window.
    VectorXd shares;
    /// From values at the lags to their means under each window, and the same scaled by the noise.
    MatrixXd means, whitened;
    VectorXd observedExcess, data;

    VectorXd excessOf(const Model &model) const
    {
        const std::vector<Gaussian> terms = model.gaussians();
        VectorXd values = VectorXd::Zero(length(lags));
        for (Index k = 0; k < values.size(); ++k) {
            for (const Gaussian &term : terms) {
                const double blurred = square(term.scale) + 2 * lags[k].spread;
                const double exponent = square(lags[k].distance) / blurred;
                values[k] += exponent < 40 ? term.weight * square(term.scale) / blurred * std::exp(-exponent) : 0;
            }
            if (terms.empty() && !model.flat())
                values[k] = blurredExcess(model, lags[k]);
        }
        return values;
    }

    /// The share of the ground within a scale of a surveyed place that is itself surveyed.
    double coverageAt(double scale) const
    {
        const double pairs = expected.dot(excessOf(MixtureModel({{1, scale}})));
        return std::min(1.0, pairs / (square(intensity) * area * pi * square(scale)));
    }

    /// Treats the pattern as a Gaussian field with spectrum 1/λ + S, whose periodogram has that spectrum's square
    /// as its variance. These are the terms in S and S²; the caller has the Poisson term from the pair counts.
    MatrixXd clusteringNoise(const std::vector<Gaussian> &terms) const
    {
        std::vector<double> coverages(terms.size());
        std::transform(terms.begin(), terms.end(), coverages.begin(),
                       [&](const Gaussian &term) { return coverageAt(term.scale); });
        return MatrixXd::NullaryExpr(length(widths), length(widths), [&](Index i, Index j) {
            const double both = square(widths[i]) + square(widths[j]);
            double sum = 0;
            for (std::size_t k = 0; k < terms.size(); ++k) {
                const double one = square(terms[k].scale);
                sum += 2 / intensity * terms[k].weight * one / (one + both);
                for (std::size_t l = 0; l < terms.size(); ++l) {
                    const double other = square(terms[l].scale);
                    sum += std::sqrt(coverages[k] * coverages[l]) * pi * terms[k].weight * terms[l].weight * one *
                           other / (one + other + both);
                }
            }
            return 2 * sum / area;
        });
    }

    /// A point near the window's edge has fewer pairs than one inside, so chance in where the points fall moves all
    /// the wide windows together. The variance of that share is about 0.3 of its mean shortfall, and levels off.
    MatrixXd edgeNoise() const
    {
        const VectorXd deviations = VectorXd::NullaryExpr(length(widths), [&](Index k) {
            return std::sqrt(4 * std::min(0.3 * (1 - coverageAt(widths[k])), 0.06) / (intensity * area));
        });
        return MatrixXd::NullaryExpr(length(widths), length(widths), [&](Index i, Index j) {
            return deviations[i] * deviations[j] * 2 * widths[i] * widths[j] / (square(widths[i]) + square(widths[j]));
        });
    }

    void weigh(const std::vector<Gaussian> &terms, double relativeMisfit)
    {
        const VectorXd excess = excessOf(MixtureModel(terms));
        const VectorXd poisson = VectorXd::NullaryExpr(
            excess.size(), [&](Index k) { return 2 * (1 + excess[k]) / (lags[k].expected * lags[k].sampled); });
        MatrixXd noise = means * poisson.asDiagonal() * means.transpose() + clusteringNoise(terms) + edgeNoise();
        // Neighbouring windows are nearly the same; a little independent noise keeps their differences in proportion.
        noise.diagonal() *= 1.001;
        noise.diagonal() += (relativeMisfit * means * observedExcess).cwiseAbs2();
        whitened = noise.llt().matrixL().solve(means);
        data = whitened * observedExcess;
    }
};

Contrast::Contrast(const PairCorrelation &estimate) : m_state(std::make_unique<State>())
{
    State &state = *m_state;
    state.lags = pooled(estimate.lags);
    state.area = estimate.area;
    state.intensity = estimate.intensity();
    state.widest = estimate.maxDistance / 2;
    state.finest = std::min(finestScaleOf(estimate), state.widest / 2);
    const auto windows = static_cast<int>(std::log(state.widest / state.finest) / std::log(widthRatio)) + 3;
    for (int k = 0; k < windows; ++k)
        state.widths.push_back(state.finest * std::pow(widthRatio, k - 1));

    const auto perLag = [&](auto value) {
        return VectorXd::NullaryExpr(length(state.lags), [&](Index k) { return value(state.lags[k]); }).eval();
    };
    state.expected = perLag([](const Lag &lag) { return lag.expected; });
    state.shares = state.expected / estimate.allPairs;
    state.observedExcess = perLag([](const Lag &lag) { return lag.observed / lag.expected - 1; });
    state.means.resize(windows, length(state.lags));
    const double closest = perLag(meanSquare).minCoeff();
    for (Index k = 0; k < windows; ++k) {
        const VectorXd weights = perLag([&](const Lag &lag) {
            const double exponent = (meanSquare(lag) - closest) / square(state.widths[k]);
            return exponent < 40 ? lag.expected * std::exp(-exponent) : 0;
        });
        state.means.row(k) = weights / weights.sum();
    }
    assumeNoiseOf({});
}

Contrast::~Contrast() = default;

double Contrast::finestScale() const { return m_state->finest; }

double Contrast::widestScale() const { return m_state->widest; }

void Contrast::assumeNoiseOf(const std::vector<Gaussian> &terms) { m_state->weigh(terms, tolerableMisfit); }

void Contrast::weighScalesEvenly() { m_state->weigh({}, 0.3); }

Contrast::Response Contrast::respond(const Model &model) const
{
    // The estimate is divided by the observed intensity, which takes the window's mean of g - 1 out of it.
    VectorXd excess = m_state->excessOf(model);
    excess.array() -= m_state->shares.dot(excess);
    const VectorXd response = m_state->whitened * excess;
    return {response.begin(), response.end()};
}

double Contrast::misfit(const Response &response, double weight) const
{
    return (m_state->data - weight * VectorXd::Map(response.data(), length(response))).squaredNorm();
}

Contrast::Fit Contrast::fit(const std::vector<Response> &responses) const
{
    const VectorXd &data = m_state->data;
    MatrixXd design(data.size(), length(responses));
    for (Index k = 0; k < design.cols(); ++k)
        design.col(k) = VectorXd::Map(responses[k].data(), data.size());
    const VectorXd sizes = design.colwise().norm().cwiseMax(1e-300);
    design *= sizes.cwiseInverse().asDiagonal();

    // There are only a few terms, and the search over their scales mends a wrong choice of which to drop.
    VectorXd weights = VectorXd::Zero(design.cols());
    for (Index attempt = 0; attempt <= design.cols() && design.cols() > 0; ++attempt) {
        MatrixXd normal = design.transpose() * design;
        normal.diagonal().array() += 1e-10;
        weights = normal.llt().solve(design.transpose() * data);
        Index worst = 0;
        if (weights.minCoeff(&worst) >= 0)
            break;
        design.col(worst).setZero();
    }
    const double misfit = (data - design * weights).squaredNorm();
    weights = weights.cwiseQuotient(sizes);
    return {{weights.begin(), weights.end()}, misfit};
}

} // namespace ppkrige
