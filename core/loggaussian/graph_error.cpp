#include "graph_error.h"

#include "../survey/raster_vector.h"
#include "../tuning.h"

#include <utility>

namespace ppkrige {
namespace {

LevelInformation onOwnNodes(const Exposure &information)
{
    const Raster own = information.outsidePlots();
    const Index plots = length(information.plots);
    LevelInformation result{vectorOf(own), SparseColumns(own.size(), plots), VectorXd(plots)};
    std::vector<Eigen::Triplet<double>> shares;
    for (Index k = 0; k < plots; ++k) {
        const double whole = result.ofPlots[k] = information.plots[k].exposure();
        for (const auto &[row, col, exposure] : information.plots[k].parts)
            shares.emplace_back(row * own.cols() + col, k, whole > 0 ? exposure / whole : 0);
    }
    result.plots.setFromTriplets(shares.begin(), shares.end());
    return result;
}

/// Takes them out of `terms`, which keeps the widest.
std::vector<GraphTerm> takeFineTerms(std::vector<GraphTerm> &terms)
{
    auto wide = terms.end();
    for (Index bumps = 0; wide != terms.begin() && (bumps += (wide - 1)->bumps().cols()) <= tuning::mostExactBumps;)
        --wide;
    std::vector<GraphTerm> fine(terms.begin(), wide);
    terms.erase(terms.begin(), wide);
    return fine;
}

} // namespace

GraphError::GraphError(std::shared_ptr<const Routes> routes, const LatentField &field, const Exposure &information,
                       const Progress &progress)
    : m_routes(std::move(routes)), m_grid(information.cells.grid()), m_wide(termsOn(*m_routes, field, progress)),
      m_fine(*m_routes, takeFineTerms(m_wide), onOwnNodes(information))
{
    for (const Cascade::Stage &stage : m_fine.stages()) {
        m_bumps.emplace_back(stage.term.bumps());
        m_plots.emplace_back(stage.left.plots);
    }
    if (m_wide.empty())
        return;
    progress.check();
    m_level = m_wide.front().level();
    m_loadings.resize(m_routes->graph(m_level).size(), 0);
    for (const GraphTerm &term : m_wide) {
        m_loadings.conservativeResize(Eigen::NoChange, m_loadings.cols() + term.bumps().cols());
        m_loadings.rightCols(term.bumps().cols()) =
            m_routes->spread(MatrixXd(std::sqrt(term.variance) * term.bumps()), term.level(), m_level);
    }
    // On their own level, the data would be blurred well into the gaps.
    LevelInformation left = m_fine.left();
    left.moveTo(std::max(left.level, m_level - 1), *m_routes);
    const SparseColumns nodes =
        m_routes->gathered(SparseColumns(m_routes->smoothing(left.level).transpose()), left.level, m_level);
    SparseColumns weighing = nodes * left.ofNodes.asDiagonal() * nodes.transpose();
    left.moveTo(m_level, *m_routes);
    if (left.ofPlots.size() > 0)
        weighing += SparseColumns(left.plots * left.ofPlots.asDiagonal() * left.plots.transpose());
    const MatrixXd weighed = weighing * m_loadings;
    m_covariance = inverseOf(MatrixXd::Identity(weighed.cols(), weighed.cols()) + m_loadings.transpose() * weighed);
}

Raster GraphError::ofNodes(double finestScale) const
{
    VectorXd wide;
    if (!m_wide.empty()) {
        Index shown = 0;
        for (const GraphTerm &term : m_wide)
            shown += term.scale >= finestScale ? term.bumps().cols() : 0;
        const MatrixXd atNodes = m_routes->smoothing(m_level) * m_loadings.rightCols(shown);
        wide = (atNodes * m_covariance.bottomRightCorner(shown, shown)).cwiseProduct(atNodes).rowwise().sum();
    }
    const VectorXd variances = m_fine.unknown(&LatentField::Term::variance, finestScale, std::move(wide), m_level);
    return Raster::of(m_grid, [&](Index node) { return std::max(0.0, variances[node]); });
}

/// Each fine term is estimated from the data near the weights. The variance is that of what the estimate misses, and
/// of the noise that it takes in. The weights that it leaves over go on to the wider terms.
double GraphError::of(const Raster &weights) const
{
    using Sparse = Eigen::SparseVector<double>;
    const Block block = m_grid.blockOf(weights.grid());
    Sparse left(m_grid.size());
    for (Index cell = 0; cell < weights.size(); ++cell)
        if (weights[cell] != 0)
            left.insertBack(m_grid.cellOf(block, cell)) = weights[cell];
    double variance = 0;
    // From the term's covariance with the sum at each observation, to that one's weight in the estimate.
    const auto weightsOf = [&](const Sparse &covariances, const VectorXd &information, const VectorXd &signal) {
        Sparse own(covariances.size());
        for (Sparse::InnerIterator entry(covariances); entry; ++entry) {
            variance += information[entry.index()] * square(entry.value()) / (1 + signal[entry.index()]);
            own.insertBack(entry.index()) = information[entry.index()] * entry.value();
        }
        return own;
    };
    Index level = 0;
    for (std::size_t k = 0; k < m_bumps.size(); ++k) {
        const Cascade::Stage &stage = m_fine.stages()[k];
        const GraphTerm &term = stage.term;
        const auto onBumps = [&] { return Sparse(term.bumps().transpose() * left); };
        left = m_routes->gathered(left, std::exchange(level, term.level()), term.level());
        const Sparse covariances = m_bumps[k] * Sparse(term.variance * onBumps());
        left -= weightsOf(covariances, stage.left.ofNodes, stage.signalOfNodes);
        if (stage.left.ofPlots.size() > 0)
            left -= Sparse(stage.left.plots *
                           weightsOf(m_plots[k].transpose() * covariances, stage.left.ofPlots, stage.signalOfPlots));
        variance += term.variance * onBumps().squaredNorm();
    }
    if (m_wide.empty())
        return variance;
    const VectorXd onBumps = m_loadings.transpose() * VectorXd(m_routes->gathered(left, level, m_level));
    return variance + onBumps.dot(m_covariance * onBumps);
}

} // namespace ppkrige
