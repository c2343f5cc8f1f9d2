#pragma once

#include "../../survey/cell_shares.h"
#include "../covariance_operator.h"
#include "bumps.h"

namespace ppkrige {

class BarrierGrid;

/// Where and when some values were observed. Each is a node of the field.
struct StackLayout {
    struct Node {
        Index site;
        Index layer;
    };

    Grid cells;
    /// Of the layers, in increasing order.
    std::vector<double> times;
    /// A site is a plot or a cell, and sees the mean of the field over its cells.
    std::vector<std::vector<CellShare>> sites;
    std::vector<Node> nodes;
    /// A row for each site. Their effects have standard normal priors, and last through all layers.
    MatrixXd columns = {};
    /// On its cells, or null.
    std::shared_ptr<const BarrierGrid> barriers = {};
};

/// One of the independent fields that a stack is the sum of.
struct LayerTerm {
    enum class Course {
        /// The same in all layers.
        Lasting,
        /// In proportion to the time from the middle of the layers, over its standard deviation.
        Trend,
        /// Correlated between layers as exp(-lag / memory).
        Passing
    };

    double variance;
    /// Its covariance on the ground is exp(-r² / scale²). With an infinite scale it is a level, and with none it is an
    /// effect of each site, which must be lasting.
    double scale;
    Course course;
    double memory = 0;
};

/// K = Σ variance × ground ⊗ course, between the nodes of a stack.
///
/// It is kept as ΦΦ', where Φ takes standard normal coefficients to the field: bumps on a lattice for each scale, and
/// innovations for each course. So the field can be drawn, split into its terms and put on any grid, all exactly.
class LayeredCovariance : public CovarianceOperator {
public:
    using Course = LayerTerm::Course;

    /// The layout must outlive it.
    LayeredCovariance(const StackLayout &layout, std::vector<LayerTerm> terms);

    /// Its terms give their variances to the first of these.
    void setField(const LatentField &field) override;
    void apply(const Raster &in, Raster &out, const Progress &progress) override;
    /// Its map is the nodes, and has all scales.
    Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const override;

    const StackLayout &layout() const { return m_layout; }
    const std::vector<LayerTerm> &terms() const { return m_terms; }

    Index coefficientCount() const { return m_starts.back() + m_layout.columns.cols(); }
    /// Φ' weights. For the weights α of a field, they are its coefficients.
    VectorXd coefficientsOf(const Raster &weights) const;
    Raster atNodes(const VectorXd &coefficients) const;
    auto ofTerm(const VectorXd &coefficients, std::size_t term) const
    {
        return coefficients.segment(m_starts[term], m_starts[term + 1] - m_starts[term]);
    }
    VectorXd effectsOfSites(const VectorXd &coefficients) const;
    VectorXd effectsOfColumns(const VectorXd &coefficients) const { return coefficients.tail(m_layout.columns.cols()); }

    /// For each scale, the height of each bump in each layer.
    using Heights = std::vector<MatrixXd>;
    /// Of the terms that take one of these courses, from `finestScale` up.
    Heights heightsOf(const VectorXd &coefficients, std::initializer_list<Course> courses,
                      double finestScale = 0) const;
    /// A row for each layer, and a column for each of the layout's cells.
    MatrixXd onCells(const Heights &heights) const;
    Raster onGrid(const Heights &heights, Index layer, const Grid &grid) const;

private:
    Index layers() const { return length(m_layout.times); }
    /// How much of one layer's value is kept in the next.
    double carried(const LayerTerm &term, Index layer) const;
    const VectorXd &shapeOf(Course course) const { return course == Course::Trend ? m_trend : m_constant; }

    const StackLayout &m_layout;
    std::vector<LayerTerm> m_terms;
    std::vector<std::shared_ptr<const Bumps>> m_bumps;
    /// For each term, its place among those, and where its coefficients start.
    std::vector<std::size_t> m_bumpsOf;
    std::vector<Index> m_starts{0};
    VectorXd m_constant, m_trend;
};

} // namespace ppkrige
