#include "ratio_effects.h"

#include "../support/errors.h"
#include "../support/matrices.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../trend/design.h"
#include "likelihood.h"

#include <cmath>

namespace ppkrige {
namespace {

Grid gridOfEffects(const Pairing &pairing, const std::vector<Covariate> &covariates)
{
    const Box bounds = boundsOf(pairing).grown(1e-3);
    double finest = bounds.longerSide() / 100;
    for (const Covariate &covariate : covariates)
        finest = std::min(finest, covariate.field->resolution() / 3);
    return gridOfAbout(2e6, bounds, finest);
}

Eigen::Map<const VectorXd> vectorOf(const Raster &values) { return {values.begin(), values.size()}; }

} // namespace

SampledCovariates::SampledCovariates(const Pairing &pairing, const std::vector<Covariate> &covariates,
                                     const Progress &progress)
    : footprints(pairing, gridOfEffects(pairing, covariates), progress),
      samples(sampleCovariates(covariates, footprints.grid(), progress))
{
}

std::vector<Raster> SampledCovariates::columnsOf(const Trend &trend) const
{
    std::vector<Raster> columns(trend.effectCount());
    for (Index effect = 0; effect < length(columns); ++effect) {
        Raster &column = columns[effect] = footprints.gather(trend.column(effect, samples));
        // The grid of the tallies that were kept can put one just over the edge of a covariate's data.
        column.assign([&](Index k) { return std::isnan(column[k]) ? 0 : column[k]; });
    }
    return columns;
}

void keepWhereKnown(Pairing &pairing, const std::vector<Covariate> &covariates, const Progress &progress)
{
    const SampledCovariates sampled(pairing, covariates, progress);
    std::vector<bool> known(pairing.tallies.size(), true);
    std::string names;
    for (std::size_t number = 0; number < covariates.size(); ++number) {
        const Raster means = sampled.footprints.gather(sampled.samples[number]);
        for (Index k = 0; k < means.size(); ++k)
            known[k] = known[k] && !std::isnan(means[k]);
        if (std::isnan(means.sum()))
            names += text(R"({}"{}")", names.empty() ? "" : text(" or "), covariates[number].name);
    }
    if (names.empty())
        return;
    Pairing lost;
    std::vector<Tally> kept;
    for (std::size_t k = 0; k < known.size(); ++k)
        (known[k] ? kept : lost.tallies).push_back(std::move(pairing.tallies[k]));
    pairing.tallies = std::move(kept);
    if (!(pairing.cases() > 0 && pairing.controls() > 0))
        throw InputError(text("The covariate {} has no data where the patterns are compared. Check its extent and its "
                              "coordinate system.",
                              names));
    progress.warn(text("The covariate {} has no data at {} of the first pattern and {} of the second, which are left "
                       "out. Fill its gaps to use them.",
                       names, lost.cases(), lost.controls()));
}

RatioEffects::RatioEffects(const Pairing &pairing, const std::vector<Covariate> &covariates, EffectShape shape,
                           const Progress &progress)
{
    const SampledCovariates sampled(pairing, covariates, progress);
    const Raster weights = informationOf(pairing);
    Raster cells = sampled.footprints.scatter(weights);
    for (const Raster &sample : sampled.samples)
        cells.assign([&](Index cell) { return std::isnan(sample[cell]) ? 0 : cells[cell]; });
    m_trend = designTrend(covariates, sampled.samples, {cells, {cells, {}}, {}}, shape, progress);

    const std::vector<Raster> columns = sampled.columnsOf(m_trend);
    m_columns = MatrixXd::Zero(weights.size(), length(columns) + 1);
    for (Index effect = 0; effect < length(columns); ++effect)
        m_columns.col(effect) = vectorOf(columns[effect]);
    MatrixXd products = m_columns.transpose() * vectorOf(weights).asDiagonal() * m_columns / weights.sum();
    // Polygons can average a curve's bends into one.
    products.diagonal().array() += 1e-6;
    m_penalty = std::make_unique<Penalty>(m_trend, products);
}

VectorXd RatioEffects::solve(RatioField &field, const Progress &progress) const
{
    MatrixXd precision = m_penalty->matrix();
    precision(precision.rows() - 1, precision.cols() - 1) = 1;
    const MatrixXd prior = inverseOf(precision);
    field.setEffects([this, prior](const Raster &in, Raster &out) {
        VectorXd::Map(out.begin(), out.size()) = m_columns * (prior * (m_columns.transpose() * vectorOf(in)));
    });
    field.converge(1e-3, progress);
    return prior * (m_columns.transpose() * vectorOf(field.weights()));
}

MatrixXd RatioEffects::informationBeside(RatioField &field, const Progress &progress) const
{
    MatrixXd information = MatrixXd::Identity(m_columns.cols(), m_columns.cols());
    for (Index effect = 0; effect < m_trend.effectCount(); ++effect) {
        Raster left(field.weights().grid());
        VectorXd::Map(left.begin(), left.size()) = m_columns.col(effect);
        const NewtonStep absorbed = field.absorb(left, progress);
        left.assign([&](Index k) { return field.information()[k] * (left[k] - absorbed.field[k] - absorbed.level); });
        information.col(effect) = m_columns.transpose() * vectorOf(left);
    }
    return madePositive(information);
}

void RatioEffects::estimate(RatioField &field, const Progress &progress)
{
    VectorXd coefficients = solve(field, progress);
    const MatrixXd information = informationBeside(field, progress);
    if (m_penalty->hasCurves()) {
        m_penalty->smooth(coefficients, m_penalty->matrix() * coefficients, information);
        coefficients = solve(field, progress);
    }
    const Index count = m_trend.effectCount();
    const MatrixXd inverse = inverseOf(information + m_penalty->matrix());
    const auto covariance = inverse.topLeftCorner(count, count);
    m_freedom = (covariance * information.topLeftCorner(count, count)).trace();
    m_trend.covariance.resize(count * count);
    MatrixXd::Map(m_trend.covariance.data(), count, count) = covariance;
    Index number = 0;
    for (TrendTerm &term : m_trend.terms)
        for (Effect &effect : term.effects)
            effect.coefficient = coefficients[number++];
}

} // namespace ppkrige
