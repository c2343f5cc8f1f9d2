#include "graph.h"

#include "../../support/ranges.h"
#include "../../survey/raster_vector.h"
#include "../../tuning.h"
#include "../replicates.h"

#include <utility>

namespace ppkrige {

GraphCovariance::GraphCovariance(const LatentField &field, std::shared_ptr<const Routes> routes,
                                 const Progress &progress)
    : m_field(field), m_routes(std::move(routes)), m_terms(termsOn(*m_routes, field, progress))
{
}

GraphCovariance::Heights GraphCovariance::heightsOf(const Raster &weights) const
{
    VectorXd amounts = vectorOf(weights);
    Index level = 0;
    return mapped(m_terms, [&](const GraphTerm &term) -> VectorXd {
        amounts = m_routes->gathered(std::move(amounts), std::exchange(level, term.level()), term.level());
        return std::sqrt(term.variance) * (term.loadings->gathering * amounts);
    });
}

Raster GraphCovariance::fieldOf(const Heights &heights, double finestScale, const Grid &nodes) const
{
    Index level = m_terms.empty() ? 0 : m_terms.back().level();
    VectorXd field = VectorXd::Zero(m_routes->graph(level).size());
    for (std::size_t k = m_terms.size(); k-- > 0 && m_terms[k].scale >= finestScale;) {
        const GraphTerm &term = m_terms[k];
        field = m_routes->spread(std::move(field), std::exchange(level, term.level()), term.level());
        term.loadings->spreading.addTo(field, std::sqrt(term.variance), heights[k]);
    }
    field = m_routes->spread(std::move(field), level, 0);
    return Raster::of(nodes, [&](Index node) { return field[node]; });
}

Raster GraphCovariance::surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const
{
    progress.check();
    return fieldOf(heightsOf(weights), finestScale, weights.grid());
}

double GraphCovariance::sumFrom(double finestScale, double LatentField::Term::*weight) const
{
    return sumOf(m_terms, [&](const GraphTerm &term) { return term.scale >= finestScale ? term.*weight : 0; });
}

Raster GraphCovariance::sumExplained(const Raster &information, double finestScale,
                                     double LatentField::Term::*weight) const
{
    LevelInformation seen{vectorOf(information)};
    const VectorXd unknown = Cascade(*m_routes, m_terms, std::move(seen)).unknown(weight, finestScale);
    return Raster::of(information.grid(), [&, whole = sumFrom(finestScale, weight)](Index node) {
        return m_routes->graph().sizes[node] > 0 ? whole - unknown[node] : 0;
    });
}

Raster GraphCovariance::explained(const Raster &information, double finestScale) const
{
    return sumExplained(information, finestScale, &LatentField::Term::variance);
}

Raster GraphCovariance::meanCorrection(const Raster &information, double finestScale) const
{
    return sumExplained(information, finestScale, &LatentField::Term::lift);
}

double GraphCovariance::logDeterminant(const Raster &information) const
{
    const Graph &graph = m_routes->graph();
    return graph.dimension == 2 ? SpectralApproximation(m_field, graph.step).logDeterminant(information) : noData;
}

Evidence GraphCovariance::evidence(const Raster &weights, const Raster &information, const Raster & /*exposure*/,
                                   std::size_t terms, const Progress &progress) const
{
    std::vector<Heights> estimates(tuning::replicatesOnGraph);
    const auto self = std::make_shared<GraphCovariance>(*this);
    forEachTask(length(estimates), progress.silent(), [&](Index k) {
        Random random(k);
        const Heights truth = mapped(m_terms, [&](const GraphTerm &term) -> VectorXd {
            return VectorXd::NullaryExpr(term.bumps().cols(), [&] { return random.normal(); });
        });
        estimates[k] = heightsOf(estimateOf(fieldOf(truth, 0, weights.grid()), information, self, random,
                                            tuning::slackInFit, progress.silent())
                                     .weights);
    });
    estimates.push_back(heightsOf(weights));

    const std::size_t first = m_terms.size() - m_field.terms.size();
    std::vector<MatrixXd> coefficients;
    for (std::size_t term = first; term < first + terms; ++term) {
        MatrixXd &columns = coefficients.emplace_back(m_terms[term].bumps().cols(), length(estimates));
        for (Index k = 0; k < columns.cols(); ++k)
            columns.col(k) = estimates[k][term];
    }
    Evidence evidence = evidenceOf(coefficients);
    evidence.points = information.sum();
    for (std::size_t k = 0; k < terms; ++k)
        evidence.information.explained.push_back(
            std::max(0.0, evidence.points - evidence.information.traces[k] / m_terms[first + k].variance));
    return evidence;
}

} // namespace ppkrige
