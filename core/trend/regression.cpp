#include "regression.h"

#include "../kriging/convolution.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "design.h"

#include <Eigen/Cholesky>

#include <cmath>
#include <set>

namespace ppkrige {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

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
    Grid grid;
    Units units;
    Trend trend;
    MatrixXd columns;
    VectorXd ridge;
    Fitted fitted;

    Fitted at(const VectorXd &coefficients) const
    {
        const Index count = length(units.counts);
        Fitted fit{(columns * coefficients).array().exp() *
                       VectorXd::Map(units.exposures.data(), columns.rows()).array(),
                   VectorXd(count), MatrixXd(count, columns.cols()),
                   -0.5 * coefficients.dot(ridge.cwiseProduct(coefficients))};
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

    MatrixXd information() const
    {
        MatrixXd matrix = fitted.slopes.transpose() * fitted.unitMeans.asDiagonal() * fitted.slopes;
        matrix.diagonal() += ridge;
        return matrix;
    }

    /// Fisher scoring, halving any step that does not improve the fit.
    VectorXd maximise(VectorXd coefficients, const Progress &progress)
    {
        const auto counts = VectorXd::Map(units.counts.data(), length(units.counts));
        fitted = at(coefficients);
        constexpr int mostSteps = 200;
        for (int iteration = 0; iteration < mostSteps; ++iteration) {
            const VectorXd score =
                fitted.slopes.transpose() * (counts - fitted.unitMeans) - ridge.cwiseProduct(coefficients);
            VectorXd step = information().llt().solve(score);
            if (step.dot(score) < 1e-8 + 1e-12 * std::abs(fitted.objective))
                return coefficients;
            for (int halving = 0; halving < 40; ++halving, step /= 2) {
                progress.check();
                if (Fitted trial = at(coefficients + step); trial.objective >= fitted.objective) {
                    fitted = std::move(trial);
                    coefficients += step;
                    break;
                }
            }
        }
        throw InputError(
            "The trend could not be fitted to these covariates. Use fewer, or check them for wild values.");
    }

    void warnOfCollinearity(const Progress &progress) const
    {
        const auto exposures = VectorXd::Map(units.exposures.data(), columns.rows());
        MatrixXd products = columns.transpose() * exposures.asDiagonal() * columns;
        const VectorXd scales = products.diagonal().cwiseSqrt().cwiseInverse();
        products = scales.asDiagonal() * products * scales.asDiagonal();
        products.diagonal().array() += 1e-9;
        const VectorXd inflation = products.llt().solve(MatrixXd::Identity(scales.size(), scales.size())).diagonal();
        std::string names;
        Index first = 0;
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
                                 const Observations &observations, const Progress &progress)
    : m_state(new State{observations.grid(),
                        Units(observations),
                        designTrend(covariates, samples, observations, progress),
                        {},
                        {},
                        {}})
{
    State &state = *m_state;
    const Index effects = state.trend.effectCount();
    state.columns = MatrixXd::Ones(length(state.units.cells), effects + 1);
    state.ridge = VectorXd::Zero(effects + 1);
    Index k = 0;
    for (std::size_t index = 0; index < covariates.size(); ++index)
        for (const Effect &effect : state.trend.terms[index].effects) {
            progress.check();
            for (Index piece = 0; piece < state.columns.rows(); ++piece)
                state.columns(piece, k) =
                    state.trend.terms[index].column(effect, samples[index][state.units.cells[piece]]);
            // A normal prior that allows a factor of e² for a class, or for a standard deviation of a measurement.
            state.ridge[k++] = 0.25;
        }
    state.warnOfCollinearity(progress);

    const double logMean = std::log(observations.counts.sum() / observations.exposure.cells.sum());
    const VectorXd coefficients = state.maximise(logMean * VectorXd::Unit(effects + 1, effects), progress);
    k = 0;
    for (TrendTerm &term : state.trend.terms)
        for (Effect &effect : term.effects)
            effect.coefficient = coefficients[k++];
    state.trend.intercept = coefficients[effects] - logMean;
}

TrendRegression::~TrendRegression() = default;

const Trend &TrendRegression::trend() const { return m_state->trend; }

Trend TrendRegression::trendUnder(const Model &model, double dispersion, const Progress &progress) const
{
    const State &state = *m_state;
    const Units &units = state.units;
    const Index size = state.columns.cols();
    MatrixXd shares(state.columns.rows(), size);
    for (Index unit = 0; unit < length(units.counts); ++unit)
        for (Index piece = units.starts[unit]; piece < units.starts[unit + 1]; ++piece)
            shares.row(piece) = state.fitted.pieceMeans[piece] * state.fitted.slopes.row(unit);

    const MatrixXd information = state.information();
    MatrixXd scoreCovariance = dispersion * information;
    const Grid &grid = state.grid;
    Convolution convolution(Kernel(model, Covariance::CellAverage, grid.cell, grid.rows, grid.cols, 1, progress),
                            grid.rows, grid.cols, progress);
    for (Index k = 0; k < size; ++k) {
        Raster field(grid);
        for (Index piece = 0; piece < shares.rows(); ++piece)
            field[units.cells[piece]] += shares(piece, k);
        convolution.apply(field, 1, field, progress);
        scoreCovariance.col(k) +=
            shares.transpose() * VectorXd::NullaryExpr(shares.rows(), [&](Index i) { return field[units.cells[i]]; });
    }
    const MatrixXd inverse = information.llt().solve(MatrixXd::Identity(size, size));
    const MatrixXd covariance = (inverse * scoreCovariance * inverse).topLeftCorner(size - 1, size - 1);
    Trend trend = state.trend;
    trend.covariance.assign(covariance.data(), covariance.data() + covariance.size());
    return trend;
}

} // namespace ppkrige
