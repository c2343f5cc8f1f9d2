#pragma once

#include "../../support/recent.h"
#include "stencils.h"

#include <deque>

namespace ppkrige {

/// A graph at steps that double, each level a net of the one before. Every link of a level is a way on the graph
/// itself, so a thin spit or a bridge holds at all of them. Smooth fields live on the coarse levels, and cost no more
/// for being wide.
class Routes {
public:
    Routes(Graph graph, const Progress &progress);

    const Graph &graph(Index level = 0) const { return m_levels[level].graph; }

    /// Interpolates values from one level to a finer one.
    template <class Values> Values spread(Values values, Index from, Index to) const
    {
        for (Index level = from; level > to; --level)
            if constexpr (std::is_same_v<Values, Eigen::VectorXd>)
                values = m_levels[level].toFiner.spreading * values;
            else
                values = Values(m_levels[level].toFiner.rows * values);
        return values;
    }
    /// The transpose of that, which keeps the sum of amounts.
    template <class Amounts> Amounts gathered(Amounts amounts, Index from, Index to) const
    {
        for (Index level = from + 1; level <= to; ++level)
            if constexpr (std::is_same_v<Amounts, Eigen::VectorXd>)
                amounts = m_levels[level].toFiner.gathering * amounts;
            else
                amounts = Amounts(m_levels[level].toFiner.rows.transpose() * amounts);
        return amounts;
    }
    /// From values on a level to what spread() makes of them where its own nodes lie.
    const SparseRows &smoothing(Index level) const { return m_levels[level].smoothing; }

    /// Takes independent standard normal heights of bumps to a field on a level. Spread to the graph, it has unit
    /// variance, and on open ground the correlation of the nodes' means under exp(-r² / scale²).
    struct Loadings : Weights {
        Index level = 0;
    };
    std::shared_ptr<const Loadings> loadingsOf(double scale, const Progress &progress = {}) const;

private:
    struct Level {
        Graph graph;
        /// Its nodes, as those of the finer level.
        std::vector<Index> centres;
        Weights toFiner;
        SparseRows smoothing;
    };
    void addLevel(const Progress &progress);
    /// The variance along one axis by which spread() blurs.
    double blurOf(Index level) const;
    std::shared_ptr<const Loadings> newLoadings(double scale, const Progress &progress) const;

    std::deque<Level> m_levels;
    Recent<double, Loadings> m_loadings;
};

} // namespace ppkrige
