#pragma once

#include "../support/matrices.h"
#include "../survey/routes/routes.h"
#include "latent_model.h"

namespace ppkrige {

/// A term of a field on a graph. Its variance and its lift are those of a node's mean.
struct GraphTerm : LatentField::Term {
    std::shared_ptr<const Routes::Loadings> loadings;

    Index level() const { return loadings->level; }
    const SparseRows &bumps() const { return loadings->rows; }
    /// Its covariance times amounts on its level.
    VectorXd times(const VectorXd &amounts) const
    {
        return loadings->spreading * (variance * (loadings->gathering * amounts));
    }
};

/// From fine to wide. A nugget comes first.
std::vector<GraphTerm> termsOn(const Routes &routes, const LatentField &field, const Progress &progress = {});

/// What observations tell of single nodes of a level, and of means over plots.
struct LevelInformation {
    void moveTo(Index coarser, const Routes &routes);
    VectorXd total() const { return ofPlots.size() == 0 ? ofNodes : VectorXd(ofNodes + plots * ofPlots); }

    VectorXd ofNodes;
    /// A column for each plot, with each node's share in its mean.
    SparseColumns plots = {};
    VectorXd ofPlots = {};
    Index level = 0;
};

/// What data tell of a field on a graph, without a solve. It stands in for the spectral approximation, which needs a
/// plane. Each term in turn takes up what it can of the data near a node, and is then noise to the wider ones.
class Cascade {
public:
    /// The routes must outlive it.
    Cascade(const Routes &routes, const std::vector<GraphTerm> &terms, LevelInformation information);

    struct Stage {
        GraphTerm term;
        /// The term's variance over the noise, as each node and each plot sees them.
        VectorXd signalOfNodes, signalOfPlots;
        /// What is left for the wider terms.
        LevelInformation left;
        /// At each node: the share of the term's variance that stays unknown if the wider ones are known, and the share
        /// of an error in those that it does not make up for.
        VectorXd unknown, passed;
    };
    const std::vector<Stage> &stages() const { return m_stages; }
    const LevelInformation &left() const { return m_left; }

    /// Σ weight × the unknown share of each term from `finestScale` up, at the graph's own nodes. `wider`, unless
    /// empty, is the same sum for further terms, on a level that is no finer than any here.
    VectorXd unknown(double LatentField::Term::*weight, double finestScale, VectorXd wider = {}, Index level = 0) const;

private:
    const Routes &m_routes;
    std::vector<Stage> m_stages;
    LevelInformation m_left;
};

} // namespace ppkrige
