#pragma once

#include "../correlation/model.h"
#include "../loggaussian/posterior.h"
#include "penalty.h"

namespace ppkrige {

class MergedCells;

/// A generalised linear model of observed values in covariates, with the light ridge of Penalty.
class TrendRegression {
public:
    /// `columnOf` gives each of the design's effects on the nodes of the data. `level` is the linear predictor that
    /// fits them best without any.
    TrendRegression(Trend design, const std::function<Raster(Index)> &columnOf, const ObservationOperator &data,
                    double level, const Progress &progress);
    /// Of counts or amounts, which must have no exposure where a sample has no data.
    static TrendRegression ofCounts(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                                    const ObservationOperator &data, EffectShape shape, const Progress &progress);

    /// Its covariance takes the values as independent, until either call below.
    const Trend &trend() const { return m_trend; }
    /// What the effects add to the penalised log-likelihood of independent values, and how many parameters they take.
    double gain() const { return m_gain; }
    double freedom() const { return m_freedom; }

    /// Gives it the sandwich covariance of Waagepetersen (2007): Poisson estimating equations, clustered points.
    /// Curves become smoother, as far as the clustering explains their bends.
    void allowFor(const Model &model, double dispersion, const Progress &progress);

    /// One Newton step for the likelihood that a field is fitted by, allowing for how the field would follow. Its
    /// data must have this trend, on the squares that the regression's nodes are merged into.
    void stepWith(Posterior &field, const MergedCells &squares, const Progress &progress);

private:
    /// Of the log-likelihood at the coefficients so far, without the penalty.
    struct Slopes {
        VectorXd score;
        MatrixXd information;
        /// How each coefficient's score falls as the linear predictor rises at each observed node.
        MatrixXd influence;
    };
    Slopes slopes() const;
    Raster predictorAt(const VectorXd &coefficients) const;
    double objectiveAt(const VectorXd &coefficients) const;
    void maximise(const Progress &progress);
    void store(const MatrixXd &covariance);
    /// influence' C influence, for the C that `multiply` applies to amounts at the `cells` of a grid.
    static MatrixXd throughField(const MatrixXd &influence, const Grid &grid, const std::vector<Index> &cells,
                                 const std::function<void(Raster &)> &multiply);

    Trend m_trend;
    Grid m_grid;
    /// The nodes with any exposure, their data, and their columns. The intercept comes last.
    std::vector<Index> m_nodes;
    ObservationOperator m_data;
    MatrixXd m_columns;
    std::optional<Penalty> m_penalty;
    double m_level;
    /// Any field that is added to the linear predictor there.
    Raster m_field;
    VectorXd m_coefficients;
    double m_gain = 0;
    double m_freedom = 0;
};

} // namespace ppkrige
