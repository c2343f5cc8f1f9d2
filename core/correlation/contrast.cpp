#include "contrast.h"

#include "../support/matrices.h"
#include "../support/ranges.h"
#include "../tuning.h"
#include "families.h"
#include "lag_classes.h"

#include <cmath>

namespace ppkrige {
namespace {

double meanSquare(const Lag &lag) { return square(lag.distance) + 2 * lag.spread; }

} // namespace

struct Contrast::State {
    std::vector<Lag> lags;
    double count = 0;
    double finest = 0;
    double widest = 0;
    std::vector<double> widths;
    VectorXd expected;
    /// Each lag's share of all the pairs in the window.
    VectorXd shares;
    /// From values at the lags to their means under each window, and the same scaled by the noise.
    MatrixXd means, whitened;
    VectorXd observedExcess, data;
    /// What a dispersion of one adds to the excess at each lag, if the estimate holds the pairs within places.
    VectorXd ownPairs;
    /// That of the noise, and the least that a fit may give.
    double dispersion = 1;
    double leastDispersion = 1;
    bool fitsDispersion = false;
    std::vector<Gaussian> noiseTerms;
    double relativeMisfit = tuning::tolerableMisfit;

    void describe(const PairCorrelation &estimate, double finestScale, double narrowestWindow);

    /// From values at the lags to their means under the windows, each widened by `blur` in its square.
    MatrixXd meansUnder(double blur) const
    {
        const VectorXd squares = VectorXd::NullaryExpr(length(lags), [&](Index k) { return meanSquare(lags[k]); });
        const VectorXd beyond = squares.array() - squares.minCoeff();
        MatrixXd rows(length(widths), length(lags));
        for (Index k = 0; k < rows.rows(); ++k) {
            const Eigen::ArrayXd exponent = beyond.array() / (square(widths[k]) + blur);
            rows.row(k) = (exponent < 40).select(expected.array() * (-exponent.min(40)).exp(), 0);
            rows.row(k) /= rows.row(k).sum();
        }
        return rows;
    }

    VectorXd excessOf(const Model &model) const
    {
        const std::vector<double> values = excessAt(model, lags);
        return VectorXd::Map(values.data(), length(values));
    }

    /// Treats the pattern as a Gaussian field with spectrum φ/λ + S, whose periodogram has that spectrum's square
    /// as its variance. These are the terms in S and S². Each is the Poisson term under windows that the clusters
    /// have widened, times their size. Taken from the survey's own lags, that holds for plots with any gaps.
    MatrixXd clusteringNoise(const std::vector<Gaussian> &terms) const
    {
        const auto poisson = [&](double blur) -> MatrixXd {
            const MatrixXd rows = meansUnder(blur / 2);
            return 2 * rows * expected.cwiseInverse().asDiagonal() * rows.transpose();
        };
        const std::vector<double> sizes =
            mapped(terms, [&](const Gaussian &term) { return expected.dot(excessOf(MixtureModel({term}))) / count; });
        MatrixXd noise = MatrixXd::Zero(length(widths), length(widths));
        for (std::size_t k = 0; k < terms.size(); ++k) {
            noise += 2 * dispersion * sizes[k] * poisson(square(terms[k].scale));
            for (std::size_t l = 0; l <= k; ++l)
                noise +=
                    (l < k ? 2 : 1) * sizes[k] * sizes[l] * poisson(square(terms[k].scale) + square(terms[l].scale));
        }
        return noise;
    }

    void weigh()
    {
        const VectorXd excess = excessOf(MixtureModel(noiseTerms));
        const VectorXd poisson = VectorXd::NullaryExpr(excess.size(), [&](Index k) {
            return 2 * square(dispersion) * (1 + excess[k]) / (lags[k].expected * lags[k].sampled);
        });
        MatrixXd noise = means * poisson.asDiagonal() * means.transpose() + clusteringNoise(noiseTerms);
        // Neighbouring windows are nearly the same, so their differences seem all but free of noise. Trusted that far,
        // a small flaw in the shape of the model would outweigh the height of g.
        noise.diagonal() *= 1 + tuning::independentNoise;
        noise.diagonal() += (relativeMisfit * means * (observedExcess - dispersion * ownPairs)).cwiseAbs2();
        whitened = whiten(noise, means);
        data = whitened * (observedExcess - (fitsDispersion ? leastDispersion : dispersion) * ownPairs);
    }
};

void Contrast::State::describe(const PairCorrelation &estimate, double finestScale, double narrowestWindow)
{
    lags = pooled(estimate.lags);
    count = estimate.count;
    dispersion = estimate.dispersion;
    widest = estimate.maxDistance / 2;
    finest = std::min(finestScale, widest / 2);
    narrowestWindow = std::min(narrowestWindow, widest / 2 / tuning::windowRatio);
    const auto windows =
        static_cast<int>(std::log(widest / narrowestWindow) / std::log(tuning::windowRatio) + 1e-9) + 2;
    for (int k = 0; k < windows; ++k)
        widths.push_back(narrowestWindow * std::pow(tuning::windowRatio, k));

    const auto perLag = [&](auto value) {
        return VectorXd::NullaryExpr(length(lags), [&](Index k) { return value(lags[k]); }).eval();
    };
    expected = perLag([](const Lag &lag) { return lag.expected; });
    shares = expected / estimate.allPairs;
    observedExcess = perLag([](const Lag &lag) { return lag.observed / lag.expected - 1 - 2 * lag.crowding; });
    ownPairs = VectorXd::Zero(length(lags));

    means = meansUnder(0);
}

Contrast::Contrast(const PairCorrelation &estimate) : m_state(std::make_unique<State>())
{
    const double finest = finestScaleOf(estimate);
    m_state->describe(estimate, finest, finest / tuning::windowRatio);
    m_state->weigh();
}

Contrast::Contrast(const PairCorrelation &estimate, double gap) : m_state(std::make_unique<State>())
{
    State &state = *m_state;
    const double finest = finestScaleOf(estimate);
    // Plots that touch show clusters smaller than themselves, by those that lie across their edges.
    state.describe(withOwnPairs(estimate), std::max(estimate.ofPlots ? finest / 2 : finest, gap),
                   std::max(finest / tuning::windowRatio, gap));
    double squares = 0;
    for (Index k = 0; k < length(state.lags); ++k) {
        const Lag &lag = state.lags[k];
        state.ownPairs[k] = lag.individuals / lag.expected - 1 / estimate.count;
        squares += lag.individuals > 0 ? lag.observed : 0;
    }
    // From above: as if all of Σc² were chance.
    state.dispersion = squares / estimate.count;
    state.leastDispersion = 0;
    state.fitsDispersion = true;
    for (int pass = 0; pass < 2; ++pass) {
        state.weigh();
        state.dispersion = std::max(fit({}).dispersion, 1e-6 * squares / estimate.count);
    }
    // Evenly spaced trees, or one record a square, vary less than chance. That must not pull the clusters down.
    state.leastDispersion = std::min(1.0, state.dispersion * 0.25);
    state.weigh();
}

Contrast::~Contrast() = default;

double Contrast::finestScale() const { return m_state->finest; }

double Contrast::widestScale() const { return m_state->widest; }

void Contrast::assumeNoiseOf(const std::vector<Gaussian> &terms, double dispersion)
{
    m_state->dispersion = dispersion;
    m_state->noiseTerms = terms;
    m_state->weigh();
}

void Contrast::holdDispersion(double dispersion)
{
    m_state->dispersion = dispersion;
    m_state->fitsDispersion = false;
    m_state->weigh();
}

void Contrast::weighScalesEvenly()
{
    m_state->relativeMisfit = 0.3;
    assumeNoiseOf({}, m_state->dispersion);
}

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
    const Index terms = length(responses);
    MatrixXd design(data.size(), terms + (m_state->fitsDispersion ? 1 : 0));
    for (Index k = 0; k < terms; ++k)
        design.col(k) = VectorXd::Map(responses[k].data(), data.size());
    if (m_state->fitsDispersion)
        design.col(terms) = m_state->whitened * m_state->ownPairs;
    const VectorXd sizes = design.colwise().norm().cwiseMax(1e-300);
    design *= sizes.cwiseInverse().asDiagonal();

    // There are only a few terms, and the search over their scales mends a wrong choice of which to drop.
    VectorXd weights = VectorXd::Zero(design.cols());
    for (Index attempt = 0; attempt <= design.cols() && design.cols() > 0; ++attempt) {
        MatrixXd normal = design.transpose() * design;
        normal.diagonal().array() += 1e-10;
        weights = solvePositive(normal, design.transpose() * data);
        Index worst = 0;
        if (weights.minCoeff(&worst) >= 0)
            break;
        design.col(worst).setZero();
    }
    const double misfit = (data - design * weights).squaredNorm();
    weights = weights.cwiseQuotient(sizes);
    return {{weights.begin(), weights.begin() + terms},
            misfit,
            m_state->fitsDispersion ? m_state->leastDispersion + weights[terms] : m_state->dispersion};
}

} // namespace ppkrige
