#include "regression.h"

#include "../kriging/convolution.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/merged_cells.h"
#include "../survey/raster_vector.h"
#include "../survey/row.h"
#include "../tuning.h"
#include "design.h"

#include <cmath>

namespace ppkrige {

namespace {

Raster rasterOf(const VectorXd &values)
{
    Raster row = Raster::unfilled(gridOfRow(values.size()));
    std::copy(values.begin(), values.end(), row.begin());
    return row;
}

void warnOfCollinearity(const Trend &trend, MatrixXd products, const Progress &progress)
{
    // A curve's bends resemble each other by design.
    Index first = 0;
    for (const TrendTerm &term : trend.terms)
        for (const Effect &effect : term.effects) {
            if (effect.knot) {
                products.row(first).setZero();
                products.col(first).setUnit(first);
            }
            ++first;
        }
    const VectorXd scales = products.diagonal().cwiseSqrt().cwiseInverse();
    products = scales.asDiagonal() * products * scales.asDiagonal();
    const VectorXd inflation = inverseOf(products).diagonal();
    std::string names;
    first = 0;
    for (const TrendTerm &term : trend.terms) {
        if ((inflation.segment(first, length(term.effects)).array() > tuning::mostInflation).any())
            names += text(R"({}"{}")", names.empty() ? "" : ", ", term.name);
        first += length(term.effects);
    }
    if (!names.empty())
        progress.warn(text("The covariates {} are collinear on the surveyed ground. The map is sound, but their "
                           "separate effects are not: leave one out.",
                           names));
}

} // namespace

TrendRegression::TrendRegression(Trend design, const std::function<Raster(Index)> &columnOf,
                                 const ObservationOperator &data, double level, const Progress &progress)
    : m_trend(std::move(design)), m_grid(data.nodes()), m_data(data.compacted(m_nodes)),
      m_columns(MatrixXd::Ones(length(m_nodes), m_trend.effectCount() + 1)), m_level(level), m_field(m_data.nodes()),
      m_coefficients(level * VectorXd::Unit(m_columns.cols(), m_trend.effectCount()))
{
    const Index effects = m_trend.effectCount();
    for (Index effect = 0; effect < effects; ++effect) {
        progress.check();
        m_columns.col(effect) = vectorOf(valuesAt(columnOf(effect), m_nodes));
    }
    const Raster weights = m_data.linearised(predictorAt(m_coefficients)).information.cells;
    MatrixXd products = m_columns.transpose() * (vectorOf(weights).asDiagonal() * m_columns) / weights.sum();
    // Polygons can average a curve's bends into one.
    products.diagonal().array() += 1e-9;
    warnOfCollinearity(m_trend, products, progress);
    m_penalty.emplace(m_trend, products);

    const double without = objectiveAt(m_coefficients);
    maximise(progress);
    if (m_penalty->hasCurves()) {
        const Slopes here = slopes();
        m_penalty->smooth(m_coefficients, here.score, here.information);
        maximise(progress);
    }
    m_gain = std::max(0.0, objectiveAt(m_coefficients) - without);
}

TrendRegression TrendRegression::ofCounts(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                                          const ObservationOperator &data, EffectShape shape, const Progress &progress)
{
    const Observations &observations = data.observations();
    const Trend design = designTrend(covariates, samples, observations, shape, progress);
    return {design, [&](Index effect) { return design.column(effect, samples); }, data,
            std::log(observations.counts.sum() / observations.exposure.cells.sum()), progress};
}

Raster TrendRegression::predictorAt(const VectorXd &coefficients) const
{
    return rasterOf(m_columns * coefficients + vectorOf(m_field));
}

double TrendRegression::objectiveAt(const VectorXd &coefficients) const
{
    return m_data.logLikelihood(predictorAt(coefficients)) - coefficients.dot(m_penalty->matrix() * coefficients) / 2;
}

TrendRegression::Slopes TrendRegression::slopes() const
{
    const ObservationOperator::Linearisation linear = m_data.linearised(predictorAt(m_coefficients));
    MatrixXd influence(m_columns.rows(), m_columns.cols());
    Raster amounts = Raster::unfilled(m_data.nodes());
    for (Index k = 0; k < m_columns.cols(); ++k) {
        weigh(linear.information, rasterOf(m_columns.col(k)), Mean::Known, amounts);
        influence.col(k) = vectorOf(amounts);
    }
    return {m_columns.transpose() * vectorOf(linear.score), m_columns.transpose() * influence, std::move(influence)};
}

/// Fisher scoring, halving any step that does not improve the fit.
void TrendRegression::maximise(const Progress &progress)
{
    constexpr int mostSteps = 200;
    for (int iteration = 0; iteration < mostSteps; ++iteration) {
        const Slopes here = slopes();
        const VectorXd slope = here.score - m_penalty->matrix() * m_coefficients;
        const MatrixXd covariance = inverseOf(here.information + m_penalty->matrix());
        VectorXd step = covariance * slope;
        const double start = objectiveAt(m_coefficients);
        if (step.dot(slope) < 1e-8 + 1e-12 * std::abs(start)) {
            m_freedom = covariance.cwiseProduct(here.information).sum() - 1;
            return store(covariance);
        }
        for (int halving = 0; halving < 40 && !(objectiveAt(m_coefficients + step) >= start); ++halving, step /= 2)
            progress.check();
        m_coefficients += step;
    }
    throw InputError(
        text("The trend could not be fitted to these covariates. Use fewer, or check them for wild values."));
}

void TrendRegression::store(const MatrixXd &covariance)
{
    Index count = 0;
    for (TrendTerm &term : m_trend.terms)
        for (Effect &effect : term.effects)
            effect.coefficient = m_coefficients[count++];
    m_trend.intercept = m_coefficients[count] - m_level;
    m_trend.covariance.resize(count * count);
    MatrixXd::Map(m_trend.covariance.data(), count, count) = covariance.topLeftCorner(count, count);
}

MatrixXd TrendRegression::throughField(const MatrixXd &influence, const Grid &grid, const std::vector<Index> &cells,
                                       const std::function<void(Raster &)> &multiply)
{
    MatrixXd products(influence.cols(), influence.cols());
    for (Index k = 0; k < influence.cols(); ++k) {
        Raster amounts(grid);
        for (Index node = 0; node < length(cells); ++node)
            amounts[cells[node]] += influence(node, k);
        multiply(amounts);
        products.col(k) = influence.transpose() * vectorOf(valuesAt(amounts, cells));
    }
    return products;
}

void TrendRegression::allowFor(const Model &model, double dispersion, const Progress &progress)
{
    Convolution convolution(Kernel(model, Covariance::CellAverage, m_grid.cell, m_grid.rows, m_grid.cols, 1, progress),
                            m_grid.rows, m_grid.cols, progress);
    const auto scoreCovariance = [&](const Slopes &here) -> MatrixXd {
        return dispersion * here.information + throughField(here.influence, m_grid, m_nodes, [&](Raster &amounts) {
                   convolution.apply(amounts, 1, amounts, progress);
               });
    };
    if (m_penalty->hasCurves()) {
        const Slopes here = slopes();
        m_penalty->smooth(m_coefficients, here.score, here.information, scoreCovariance(here));
        maximise(progress);
    }
    const Slopes here = slopes();
    const MatrixXd inverse = inverseOf(here.information + m_penalty->matrix());
    store(inverse * (scoreCovariance(here) + dispersion * m_penalty->matrix()) * inverse);
}

void TrendRegression::stepWith(Posterior &field, const MergedCells &squares, const Progress &progress)
{
    std::vector<Index> merged = m_nodes;
    for (Index &node : merged)
        node = squares.squareOf(node);
    m_field = valuesAt(field.predictor(), merged);
    const Slopes here = slopes();

    const Index effects = m_trend.effectCount();
    // The field's level does the intercept's work.
    VectorXd score = here.score;
    score[effects] = 0;
    MatrixXd information = MatrixXd::Identity(effects + 1, effects + 1);
    Index effect = 0;
    information.topLeftCorner(effects, effects) =
        here.information.topLeftCorner(effects, effects) -
        throughField(here.influence.leftCols(effects), field.grid(), merged, [&](Raster &amounts) {
            const NewtonStep response = field.respond(amounts, progress);
            amounts.assign([&](Index node) { return response.level + response.field[node]; });
            // The gradient that the field's own fit has left.
            score[effect++] -= dot(amounts, field.score()) - dot(amounts, field.weights());
        });
    information = madePositive(information);

    m_penalty->smooth(m_coefficients, score, information);
    const MatrixXd covariance = inverseOf(information + m_penalty->matrix());
    const VectorXd step = covariance * (score - m_penalty->matrix() * m_coefficients);
    // The likelihood is near its quadratic only while the average point's mean changes by a small factor.
    m_coefficients +=
        step / std::max(1.0, std::sqrt(step.dot(here.information * step) / here.information(effects, effects)));
    const auto sizes = vectorOf(m_data.observations().exposure.cells);
    m_coefficients[effects] +=
        m_level - std::log(sizes.dot((m_columns * m_coefficients).array().exp().matrix()) / sizes.sum());
    store(covariance);
}

} // namespace ppkrige
