#pragma once

#include "../support/matrices.h"

#include <vector>

namespace ppkrige {

/// How a Gaussian field's covariance C falls as its nodes are observed one by one. That does not depend on the values,
/// so it is known beforehand.
class Learning {
public:
    /// The total is Σ counts × field, and the map's variance Σ weights × the field's variance. Ranking by the second
    /// costs a product with C at each step. The covariance must outlive this.
    Learning(const MatrixXd &covariance, VectorXd counts, VectorXd weights, bool ranksMap);

    struct Look {
        Eigen::Index node;
        /// The variance of what is seen, about the field.
        double noise;
        /// What it takes out of the node's count, by counting it.
        double counted;
    };
    double gainOfTotal(const Look &look) const;
    double gainOfMap(const Look &look) const;
    void take(const Look &look);

    double ofTotal() const { return m_counts.dot(m_withTotal); }
    double ofMap() const { return m_weights.dot(m_variances); }
    const VectorXd &counts() const { return m_counts; }

private:
    const MatrixXd &m_start;
    /// C is the first less the outer products of these.
    std::vector<VectorXd> m_updates;
    VectorXd m_counts, m_weights;
    /// The diagonal of C, C counts, and the diagonal of C diag(weights) C.
    VectorXd m_variances, m_withTotal, m_withMap;
};

} // namespace ppkrige
