#include "regression.h"

#include "../kriging/convolution.h"
#include "../support/errors.h"
#include "../support/matrices.h"
#include "../support/text.h"
#include "design.h"
#include "penalty.h"

#include <cmath>

namespace ppkrige {
namespace {

/// What was counted as one: a plot, or what is left of a cell. Its pieces are pieces[start] up to the next start.
struct Units {
    std::vector<Index> cells;
    std::vector<double> exposures;
    std::vector<Index> starts{0};
    std::vector<double> counts;

    explicit Units(const Observations &observations)
    {
        const Raster exposure = observations.exposure.outsidePlots();
        Raster count = observations.counts;
        for (const BinnedPlot &plot : observations.exposure.plots) {
            double total = 0;
            for (const BinnedPlot::Part &part : plot.parts)
                total += part.exposure;
            for (const auto &[row, col, share] : plot.parts) {
                cells.push_back(row * exposure.cols() + col);
                exposures.push_back(share);
                count(row, col) -= plot.count * share / total;
            }
            close(plot.count);
        }
        for (Index cell = 0; cell < exposure.size(); ++cell)
            if (exposure[cell] > 0) {
                cells.push_back(cell);
                exposures.push_back(exposure[cell]);
                close(std::max(0.0, count[cell]));
            }
    }

    void close(double count)
    {
        counts.push_back(count);
        starts.push_back(length(cells));
    }
};

/// The fit at one value of the coefficients. The last of them is the intercept.
struct Fitted {
    VectorXd pieceMeans;
    VectorXd unitMeans;
    /// The derivative of the logarithm of each unit's mean.
    MatrixXd slopes;
    double objective = 0;
};

} // namespace

struct TrendRegression::State {
    State(const Observations &observations, Trend design)
        : grid(observations.grid()), units(observations), trend(std::move(design)),
          exposures(VectorXd::Map(units.exposures.data(), length(units.exposures))),
          logMean(std::log(observations.counts.sum() / observations.exposure.cells.sum()))
    {
    }

    Grid grid;
    Units units;
    Trend trend;
    MatrixXd columns;
    std::unique_ptr<Penalty> penalty;
    /// Of each piece, times any field.
    VectorXd exposures;
    double logMean = 0;
    VectorXd best;
    Fitted fitted;

    Fitted at(const VectorXd &coefficients) const
    {
        const Index count = length(units.counts);
        Fitted fit{(columns * coefficients).array().exp() * exposures.array(), VectorXd(count),
                   MatrixXd(count, columns.cols()), -0.5 * coefficients.dot(penalty->matrix() * coefficients)};
        for (Index unit = 0; unit < count; ++unit) {
            const auto means = fit.pieceMeans.segment(units.starts[unit], units.starts[unit + 1] - units.starts[unit]);
            fit.unitMeans[unit] = std::max(means.sum(), 1e-300);
            for (Index k = 0; k < columns.cols(); ++k)
                fit.slopes(unit, k) =
                    means.dot(columns.col(k).segment(units.starts[unit], means.size())) / fit.unitMeans[unit];
            fit.objective += units.counts[unit] * std::log(fit.unitMeans[unit]) - fit.unitMeans[unit];
        }
        return fit;
    }

    /// Both without the penalty.
    MatrixXd information() const { return fitted.slopes.transpose() * fitted.unitMeans.asDiagonal() * fitted.slopes; }
    VectorXd score() const
    {
        return fitted.slopes.transpose() *
               (VectorXd::Map(units.counts.data(), length(units.counts)) - fitted.unitMeans);
    }

    /// Fisher scoring, halving any step that does not improve the fit.
    void maximise(const Progress &progress)
    {
        fitted = at(best);
        constexpr int mostSteps = 200;
        for (int iteration = 0; iteration < mostSteps; ++iteration) {
            const VectorXd slope = score() - penalty->matrix() * best;
            VectorXd step = solvePositive(information() + penalty->matrix(), slope);
            if (step.dot(slope) < 1e-8 + 1e-12 * std::abs(fitted.objective)) {
                store();
                return;
            }
            for (int halving = 0; halving < 40; ++halving, step /= 2) {
                progress.check();
                if (Fitted trial = at(best + step); trial.objective >= fitted.objective) {
                    fitted = std::move(trial);
                    best += step;
                    break;
                }
            }
        }
        throw InputError(
            text("The trend could not be fitted to these covariates. Use fewer, or check them for wild values."));
    }

    void store()
    {
        Index k = 0;
        for (TrendTerm &term : trend.terms)
            for (Effect &effect : term.effects)
                effect.coefficient = best[k++];
        trend.intercept = best[k] - logMean;
    }

    void storeCovariance(const MatrixXd &all)
    {
        const MatrixXd covariance = all.topLeftCorner(trend.effectCount(), trend.effectCount());
        trend.covariance.assign(covariance.data(), covariance.data() + covariance.size());
    }

    Index mergedCell(Index piece, const Grid &merged, Index factor) const
    {
        return units.cells[piece] / grid.cols / factor * merged.cols + units.cells[piece] % grid.cols / factor;
    }

    /// How the score of one coefficient changes with the logarithm of the intensity in each merged cell.
    Raster influenceOn(Index k, const Grid &merged, Index factor) const
    {
        Raster influence(merged);
        for (Index unit = 0; unit < length(units.counts); ++unit)
            for (Index piece = units.starts[unit]; piece < units.starts[unit + 1]; ++piece)
                influence[mergedCell(piece, merged, factor)] += fitted.pieceMeans[piece] * fitted.slopes(unit, k);
        return influence;
    }

    /// For each coefficient, its influence times a field on the merged cells.
    VectorXd influenceOf(const Raster &field, Index factor) const
    {
        VectorXd sums = VectorXd::Zero(length(units.counts));
        for (Index unit = 0; unit < sums.size(); ++unit)
            for (Index piece = units.starts[unit]; piece < units.starts[unit + 1]; ++piece)
                sums[unit] += fitted.pieceMeans[piece] * field[mergedCell(piece, field.grid(), factor)];
        return fitted.slopes.transpose() * sums;
    }

    void warnOfCollinearity(MatrixXd products, const Progress &progress) const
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
        products.diagonal().array() += 1e-9;
        const VectorXd inflation = inverseOf(products).diagonal();
        std::string names;
        first = 0;
        for (const TrendTerm &term : trend.terms) {
            if ((inflation.segment(first, length(term.effects)).array() > 200).any())
                names += text(R"({}"{}")", names.empty() ? "" : ", ", term.name);
            first += length(term.effects);
        }
        if (!names.empty())
            progress.warn(text("The covariates {} are collinear on the surveyed ground. The map is sound, but their "
                               "separate effects are not: leave one out.",
                               names));
    }
};

TrendRegression::TrendRegression(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                                 const Observations &observations, EffectShape shape, const Progress &progress)
    : m_state(std::make_unique<State>(observations, designTrend(covariates, samples, observations, shape, progress)))
{
    State &state = *m_state;
    const Index effects = state.trend.effectCount();
    state.columns = MatrixXd::Ones(length(state.units.cells), effects + 1);
    Index k = 0;
    for (std::size_t index = 0; index < covariates.size(); ++index)
        for (const Effect &effect : state.trend.terms[index].effects) {
            progress.check();
            for (Index piece = 0; piece < state.columns.rows(); ++piece)
                state.columns(piece, k) =
                    state.trend.terms[index].column(effect, samples[index][state.units.cells[piece]]);
            ++k;
        }
    const MatrixXd products =
        state.columns.transpose() * state.exposures.asDiagonal() * state.columns / state.exposures.sum();
    state.warnOfCollinearity(products, progress);
    state.penalty = std::make_unique<Penalty>(state.trend, products);

    state.best = state.logMean * VectorXd::Unit(effects + 1, effects);
    state.maximise(progress);
    if (state.penalty->hasCurves()) {
        state.penalty->smooth(state.best, state.score(), state.information());
        state.maximise(progress);
    }
}

TrendRegression::~TrendRegression() = default;

const Trend &TrendRegression::trend() const { return m_state->trend; }

void TrendRegression::allowFor(const Model &model, double dispersion, const Progress &progress)
{
    State &state = *m_state;
    const Grid &grid = state.grid;
    Convolution convolution(Kernel(model, Covariance::CellAverage, grid.cell, grid.rows, grid.cols, 1, progress),
                            grid.rows, grid.cols, progress);
    const auto scoreCovariance = [&] {
        MatrixXd covariance = dispersion * state.information();
        for (Index k = 0; k < covariance.cols(); ++k) {
            Raster field = state.influenceOn(k, grid, 1);
            convolution.apply(field, 1, field, progress);
            covariance.col(k) += state.influenceOf(field, 1);
        }
        return covariance;
    };
    if (state.penalty->hasCurves()) {
        state.penalty->smooth(state.best, state.score(), state.information(), scoreCovariance());
        state.maximise(progress);
    }
    const MatrixXd &prior = state.penalty->matrix();
    const MatrixXd inverse = inverseOf(state.information() + prior);
    state.storeCovariance(inverse * (scoreCovariance() + dispersion * prior) * inverse);
}

void TrendRegression::stepWith(const FittedField &field)
{
    State &state = *m_state;
    const Grid &merged = field.logRatio.grid();
    const VectorXd plain = VectorXd::Map(state.units.exposures.data(), state.columns.rows());
    for (Index piece = 0; piece < plain.size(); ++piece)
        state.exposures[piece] = plain[piece] * std::exp(field.logRatio[state.mergedCell(piece, merged, field.factor)]);
    state.fitted = state.at(state.best);

    const Index effects = state.trend.effectCount();
    VectorXd score = state.score();
    MatrixXd information = state.information();
    for (Index k = 0; k < effects; ++k) {
        const Raster response = field.respond(state.influenceOn(k, merged, field.factor));
        information.col(k) -= state.influenceOf(response, field.factor);
        score[k] -= dot(response, field.gradient);
    }
    // The field's level does the intercept's work.
    information.row(effects).setZero();
    information.col(effects).setUnit(effects);
    score[effects] = 0;
    information = madePositive(information);

    state.penalty->smooth(state.best, score, information);
    const MatrixXd &prior = state.penalty->matrix();
    const MatrixXd covariance = inverseOf(information + prior);
    const VectorXd step = covariance * (score - prior * state.best);
    // The likelihood is near its quadratic only while the average point's mean changes by a small factor.
    const double change = std::sqrt(step.dot(state.information() * step) / state.fitted.unitMeans.sum());
    state.best += step / std::max(1.0, change);
    state.best[effects] +=
        state.logMean - std::log(plain.dot((state.columns * state.best).array().exp().matrix()) / plain.sum());
    state.store();
    state.storeCovariance(covariance);
}

} // namespace ppkrige
