#pragma once

#include "graph.h"

namespace ppkrige {

/// A sparse matrix, for its products with vectors. On open ground each row is the one before it moved along, so a run
/// of them is a small convolution, and takes a tenth of the time.
class Stencils {
public:
    Stencils() = default;
    explicit Stencils(const SparseRows &matrix);

    Eigen::VectorXd operator*(const Eigen::VectorXd &values) const;
    /// sums += factor × that.
    void addTo(Eigen::VectorXd &sums, double factor, const Eigen::VectorXd &values) const;

private:
    /// Rows that are `rowStep` apart, whose entries are those of the first, `colStep` further along each time.
    struct Run {
        int row, count;
        int rowStep, colStep;
        int begin, end;
    };
    template <int ColStep> void addRun(const Run &run, double *sums, double factor, const double *values) const;

    Index m_rows = 0;
    Index m_workPerRun = 1;
    std::vector<Run> m_runs;
    std::vector<int> m_cols;
    std::vector<double> m_weights;
};

/// A matrix with both of its products made quick.
struct Weights {
    /// Once `rows` is complete.
    void prepare();

    SparseRows rows;
    Stencils spreading, gathering;
};

} // namespace ppkrige
