#include "cascade.h"

#include "../correlation/families.h"
#include "../kriging/kernel.h"
#include "../support/parallel.h"

#include <cmath>
#include <utility>

namespace ppkrige {
namespace {

/// The mean of 1 / (1 + signal × spectrum) over the spectrum of a Gaussian term. On a line this is near it.
double unknownOnEvenGround(double signal, int dimension)
{
    const double onPlane = std::log1p(signal) / signal;
    return dimension == 2 ? onPlane : std::sqrt(onPlane / (1 + signal));
}

/// However much a plot holds, it shows only its mean, and so little of a term that varies within it.
VectorXd ceilingsOfPlots(const GraphTerm &term, const SparseColumns &plots)
{
    const SparseColumns onBumps = term.bumps().transpose() * plots;
    const Eigen::ArrayXd kept = onBumps.cwiseAbs2().transpose() * VectorXd::Ones(onBumps.rows());
    return 1 - (-kept / (1 - kept).max(1e-9)).exp();
}

} // namespace

std::vector<GraphTerm> termsOn(const Routes &routes, const LatentField &field, const Progress &progress)
{
    const Graph &graph = routes.graph();
    std::vector<GraphTerm> terms;
    if (const LatentField::Nugget nugget = field.nuggetAt(graph.step); nugget.variance > 0)
        terms.push_back({{nugget.variance, 0, nugget.lift}, routes.loadingsOf(0, progress)});
    for (const auto &[variance, scale, lift] : field.terms) {
        const double kept = std::pow(varianceOfCell(MixtureModel({{1, scale}}), graph.step), graph.dimension / 2.0);
        terms.push_back({{kept * variance, scale, kept * lift}, routes.loadingsOf(scale, progress)});
    }
    return terms;
}

void LevelInformation::moveTo(Index coarser, const Routes &routes)
{
    ofNodes = routes.gathered(std::move(ofNodes), level, coarser);
    if (ofPlots.size() > 0)
        plots = routes.gathered(plots, level, coarser);
    level = coarser;
}

Cascade::Cascade(const Routes &routes, const std::vector<GraphTerm> &terms, LevelInformation information)
    : m_routes(routes), m_left(std::move(information))
{
    const int dimension = routes.graph().dimension;
    for (const GraphTerm &term : terms) {
        m_left.moveTo(term.level(), routes);
        const VectorXd signal = term.times(m_left.total());
        Stage stage{term, signal, {}, {}, VectorXd(signal.size()), VectorXd(signal.size())};
        m_left.ofNodes.array() /= 1 + signal.array();
        VectorXd mostExplained;
        if (m_left.ofPlots.size() > 0) {
            stage.signalOfPlots = m_left.plots.transpose() * signal;
            m_left.ofPlots.array() /= 1 + stage.signalOfPlots.array();
            mostExplained = term.times(m_left.ofNodes +
                                       m_left.plots * m_left.ofPlots.cwiseProduct(ceilingsOfPlots(term, m_left.plots)));
        }
        // How far the term would make up for a constant error.
        const VectorXd absorbed = term.times(m_left.total());
        forEachRun(signal.size(), 4, {}, [&](Index begin, Index end) {
            for (Index node = begin; node < end; ++node) {
                stage.unknown[node] = stage.passed[node] = 1;
                if (!(absorbed[node] > 0))
                    continue;
                // The signal where the data are, and the node's correlation with them. Both are exact for one sample.
                const double atData = std::max(signal[node] / absorbed[node] - 1, 1e-9);
                const double nearness = std::min(1.0, signal[node] / atData);
                const double ceiling = mostExplained.size() > 0 ? mostExplained[node] / absorbed[node] : 1;
                stage.unknown[node] -= square(nearness) * std::min(1 - unknownOnEvenGround(atData, dimension), ceiling);
                stage.passed[node] -= nearness * atData / (1 + atData);
            }
        });
        stage.left = m_left;
        m_stages.push_back(std::move(stage));
    }
}

VectorXd Cascade::unknown(double LatentField::Term::*weight, double finestScale, VectorXd wider, Index level) const
{
    if (wider.size() == 0) {
        level = m_left.level;
        wider = VectorXd::Zero(m_left.ofNodes.size());
    }
    for (auto stage = m_stages.rbegin(); stage != m_stages.rend() && stage->term.scale >= finestScale; ++stage) {
        wider = m_routes.spread(std::move(wider), std::exchange(level, stage->term.level()), stage->term.level());
        wider = stage->term.*weight * stage->unknown + stage->passed.cwiseAbs2().cwiseProduct(wider);
    }
    return m_routes.spread(std::move(wider), level, 0);
}

} // namespace ppkrige
