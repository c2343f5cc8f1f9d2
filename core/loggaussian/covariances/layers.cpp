#include "layers.h"

#include "../../support/ranges.h"
#include "../../survey/barrier_grid.h"
#include "../../survey/row.h"

#include <cmath>

namespace ppkrige {

LayeredCovariance::LayeredCovariance(const StackLayout &layout, std::vector<LayerTerm> terms)
    : m_layout(layout), m_terms(std::move(terms)), m_constant(VectorXd::Ones(layers())),
      m_trend(VectorXd::Map(m_layout.times.data(), layers()))
{
    m_trend.array() -= m_trend.mean();
    m_trend = std::sqrt(layers()) * m_trend.normalized();
    for (const LayerTerm &term : m_terms) {
        const auto known = std::find_if(m_bumps.begin(), m_bumps.end(),
                                        [&](const auto &bumps) { return bumps->scale() == term.scale; });
        m_bumpsOf.push_back(known - m_bumps.begin());
        if (term.scale > 0 && known == m_bumps.end())
            m_bumps.push_back(m_layout.barriers && std::isfinite(term.scale)
                                  ? bumpsAlong(m_layout.barriers->routes(), term.scale)
                                  : bumpsOver(m_layout.cells.bounds(), term.scale, m_layout.cells));
        const Index places = term.scale > 0 ? m_bumps[m_bumpsOf.back()]->count() : length(m_layout.sites);
        m_starts.push_back(m_starts.back() + places * (term.course == Course::Passing ? layers() : 1));
    }
}

void LayeredCovariance::setField(const LatentField &field)
{
    for (std::size_t k = 0; k < field.terms.size(); ++k)
        m_terms[k].variance = field.terms[k].variance;
}

void LayeredCovariance::apply(const Raster &in, Raster &out, const Progress &progress)
{
    out = surfaceOf(in, 0, progress);
}

Raster LayeredCovariance::surfaceOf(const Raster &weights, double /*finestScale*/, const Progress &progress) const
{
    progress.check();
    return atNodes(coefficientsOf(weights));
}

double LayeredCovariance::carried(const LayerTerm &term, Index layer) const
{
    const bool remembers = layer > 0 && layer < layers() && term.memory > 0;
    return remembers ? std::exp((m_layout.times[layer - 1] - m_layout.times[layer]) / term.memory) : 0;
}

VectorXd LayeredCovariance::coefficientsOf(const Raster &weights) const
{
    MatrixXd amounts = MatrixXd::Zero(layers(), m_layout.cells.size());
    VectorXd ofSites = VectorXd::Zero(length(m_layout.sites));
    for (Index k = 0; k < weights.size(); ++k) {
        const auto [site, layer] = m_layout.nodes[k];
        ofSites[site] += weights[k];
        for (const auto &[cell, share] : m_layout.sites[site])
            amounts(layer, cell) += share * weights[k];
    }
    const Heights gathered =
        mapped(m_bumps, [&](const auto &bumps) -> MatrixXd { return bumps->gather(amounts).transpose(); });

    VectorXd coefficients(coefficientCount());
    for (std::size_t k = 0; k < m_terms.size(); ++k) {
        const LayerTerm &term = m_terms[k];
        const double deviation = std::sqrt(term.variance);
        auto own = coefficients.segment(m_starts[k], m_starts[k + 1] - m_starts[k]);
        if (term.scale == 0) {
            own = deviation * ofSites;
        } else if (const MatrixXd &sums = gathered[m_bumpsOf[k]]; term.course != Course::Passing) {
            own.noalias() = deviation * sums * shapeOf(term.course);
        } else {
            VectorXd later = VectorXd::Zero(sums.rows());
            for (Index layer = layers(); layer-- > 0;) {
                later = sums.col(layer) + carried(term, layer + 1) * later;
                own.segment(layer * later.size(), later.size()) =
                    deviation * std::sqrt(1 - square(carried(term, layer))) * later;
            }
        }
    }
    coefficients.tail(m_layout.columns.cols()).noalias() = m_layout.columns.transpose() * ofSites;
    return coefficients;
}

LayeredCovariance::Heights LayeredCovariance::heightsOf(const VectorXd &coefficients,
                                                        std::initializer_list<Course> courses, double finestScale) const
{
    Heights heights =
        mapped(m_bumps, [&](const auto &bumps) -> MatrixXd { return MatrixXd::Zero(bumps->count(), layers()); });
    for (std::size_t k = 0; k < m_terms.size(); ++k) {
        const LayerTerm &term = m_terms[k];
        if (term.scale == 0 || term.scale < finestScale ||
            std::find(courses.begin(), courses.end(), term.course) == courses.end())
            continue;
        MatrixXd &sum = heights[m_bumpsOf[k]];
        const double deviation = std::sqrt(term.variance);
        if (term.course != Course::Passing) {
            sum.noalias() += deviation * ofTerm(coefficients, k) * shapeOf(term.course).transpose();
            continue;
        }
        VectorXd now = VectorXd::Zero(sum.rows());
        for (Index layer = 0; layer < layers(); ++layer) {
            const double kept = carried(term, layer);
            now = kept * now + deviation * std::sqrt(1 - square(kept)) *
                                   ofTerm(coefficients, k).segment(layer * now.size(), now.size());
            sum.col(layer) += now;
        }
    }
    return heights;
}

MatrixXd LayeredCovariance::onCells(const Heights &heights) const
{
    MatrixXd field = MatrixXd::Zero(layers(), m_layout.cells.size());
    for (std::size_t k = 0; k < m_bumps.size(); ++k)
        m_bumps[k]->addSurface(heights[k].transpose(), field);
    return field;
}

Raster LayeredCovariance::onGrid(const Heights &heights, Index layer, const Grid &grid) const
{
    // Bumps along routes are known only on their own cells.
    const BarrierGrid *barriers = m_layout.barriers.get();
    const Grid &cells = barriers ? m_layout.cells : grid;
    MatrixXd field = MatrixXd::Zero(1, cells.size());
    for (std::size_t k = 0; k < m_bumps.size(); ++k)
        (barriers ? m_bumps[k] : bumpsOver(m_layout.cells.bounds(), m_bumps[k]->scale(), grid))
            ->addSurface(heights[k].col(layer).transpose(), field);
    const Raster values = Raster::of(cells, [&](Index cell) { return field(cell); });
    return barriers ? barriers->resampled(values, grid) : values;
}

VectorXd LayeredCovariance::effectsOfSites(const VectorXd &coefficients) const
{
    VectorXd effects = VectorXd::Zero(length(m_layout.sites));
    for (std::size_t k = 0; k < m_terms.size(); ++k)
        if (m_terms[k].scale == 0)
            effects += std::sqrt(m_terms[k].variance) * ofTerm(coefficients, k);
    return effects;
}

Raster LayeredCovariance::atNodes(const VectorXd &coefficients) const
{
    const MatrixXd field = onCells(heightsOf(coefficients, {Course::Lasting, Course::Trend, Course::Passing}));
    const VectorXd ofSites = effectsOfSites(coefficients) + m_layout.columns * effectsOfColumns(coefficients);
    return Raster::of(gridOfRow(length(m_layout.nodes)), [&](Index k) {
        const StackLayout::Node &node = m_layout.nodes[k];
        return ofSites[node.site] + sumOf(m_layout.sites[node.site], [&](const CellShare &share) {
                   return share.weight * field(node.layer, share.cell);
               });
    });
}

} // namespace ppkrige
