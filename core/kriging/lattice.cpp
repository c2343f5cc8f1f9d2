#include "lattice.h"

#include "../support/vectorised.h"

#include <map>

namespace ppkrige {
namespace {

void addProduct(const Band &band, const double *from, Index step, double *to, Index run)
{
    vectorised([&](auto bytes) { band.addProduct(from, step, to, run, bytes); });
}

} // namespace

CoarseLattice::CoarseLattice(const Grid &fine, Index stride, Index order, Index used, Phase phase)
    : m_fine(fine), m_stride(stride),
      m_order(order), m_offset{(phase.row % stride + stride) % stride, (phase.col % stride + stride) % stride},
      m_phase{(phase.row - m_offset.row) / stride, (phase.col - m_offset.col) / stride},
      m_coarse{0, 0, fine.cell * static_cast<double>(stride), (m_offset.row + fine.rows - 1) / stride + order,
               (m_offset.col + fine.cols - 1) / stride + order},
      m_weights(stride * order), m_ofPhase(stride)
{
    // Cell c, with the offset, draws on the nodes from c / stride on, and lies between the middle two of them.
    const Index nodeBefore = order / 2 - 1;
    const Index first = (order - used) / 2;
    for (Index cell = 0; cell < stride; ++cell) {
        const double at = static_cast<double>(nodeBefore) + static_cast<double>(cell) / static_cast<double>(stride);
        for (Index node = first; node < first + used; ++node) {
            double &weight = m_weights[cell * order + node] = 1;
            for (Index other = first; other < first + used; ++other)
                weight *= other == node ? 1 : (at - static_cast<double>(other)) / static_cast<double>(node - other);
            m_ofPhase[cell].append(node, weight);
        }
    }
}

void CoarseLattice::interpolate(const Raster &coarse, Raster &fine, const Progress &progress) const
{
    // Along the few coarse rows first, so that the pass over every cell runs down whole rows and vectorises.
    // A band at a time keeps those rows in the cache.
    const Index band = 8 * m_order;
    const Index cols = m_fine.cols;
    forEachRun((m_coarse.rows - m_order) / band + 1, band * m_stride * cols, progress.silent(),
               [&](Index begin, Index end) {
                   const Index lastNode = std::min(m_coarse.rows, end * band + m_order - 1);
                   // The last rows go round this twice over, so that they always lie in order somewhere.
                   std::vector<double> wide(2 * m_order * cols);
                   for (Index node = begin * band; node < lastNode; ++node) {
                       double *newest = &wide[node % m_order * cols];
                       widen(coarse.row(node), newest);
                       std::copy_n(newest, cols, newest + m_order * cols);
                       const Index first = node - m_order + 1;
                       for (Index row = std::max(first * m_stride, m_offset.row);
                            first >= begin * band && row < std::min(m_offset.row + m_fine.rows, (first + 1) * m_stride);
                            ++row) {
                           double *out = fine.row(row - m_offset.row);
                           std::fill_n(out, cols, 0.0);
                           addProduct(m_ofPhase[row % m_stride], newest + cols, cols, out, cols);
                       }
                   }
               });
}

Raster CoarseLattice::interpolated(const Raster &coarse, const Progress &progress) const
{
    Raster fine = Raster::unfilled(m_fine);
    interpolate(coarse, fine, progress);
    return fine;
}

void CoarseLattice::widen(const double *nodes, double *cells) const
{
    // The cells of one phase have the same weights.
    std::vector<double> inPhase(m_coarse.cols - m_order + 1);
    for (Index phase = 0; phase < m_stride; ++phase) {
        std::fill(inPhase.begin(), inPhase.end(), 0.0);
        addProduct(m_ofPhase[phase], nodes, 1, inPhase.data(), length(inPhase));
        Index node = phase < m_offset.col ? 1 : 0;
        for (Index col = node * m_stride + phase - m_offset.col; col < m_fine.cols; col += m_stride)
            cells[col] = inPhase[node++];
    }
}

Raster CoarseLattice::gather(const Raster &fine, const Progress &progress) const
{
    Raster coarse(m_coarse);
    forEachRun(coarse.rows(), m_stride * fine.cols(), progress.silent(), [&](Index begin, Index end) {
        std::vector<double> wide(m_offset.col + fine.cols());
        // With zeros before, for the first nodes.
        std::vector<double> inPhase(m_order + coarse.cols());
        for (Index node = begin; node < end; ++node) {
            Band down;
            const Index lastRow = std::min(m_offset.row + fine.rows(), (node + 1) * m_stride);
            for (Index row = std::max(m_offset.row, (node - m_order + 1) * m_stride); row < lastRow; ++row)
                down.append(row - m_offset.row, weightsAt(row)[node - row / m_stride]);
            std::fill(wide.begin(), wide.end(), 0.0);
            addProduct(down, fine.begin(), fine.cols(), &wide[m_offset.col], fine.cols());
            for (Index phase = 0; phase < m_stride; ++phase) {
                std::fill(inPhase.begin(), inPhase.end(), 0.0);
                for (Index col = phase, at = m_order; col < length(wide); col += m_stride)
                    inPhase[at++] = wide[col];
                addProduct(m_ofPhase[phase], &inPhase[m_order], -1, coarse.row(node), coarse.cols());
            }
        }
    });
    return coarse;
}

Observations CoarseLattice::gather(const Observations &fine, const Progress &progress) const
{
    Observations coarse{gather(fine.counts, progress), {gather(fine.exposure.cells, progress), {}}, {}};
    for (const BinnedPlot &plot : fine.exposure.plots) {
        std::map<std::pair<Index, Index>, double> sums;
        for (const BinnedPlot::Part &part : plot.parts) {
            const Index row = m_offset.row + part.row;
            const Index col = m_offset.col + part.col;
            for (Index down = 0; down < m_order; ++down)
                for (Index across = 0; across < m_order; ++across)
                    if (const double share = weightsAt(row)[down] * weightsAt(col)[across]; share > 0)
                        sums[{row / m_stride + down, col / m_stride + across}] += share * part.exposure;
        }
        BinnedPlot &moved = coarse.exposure.plots.emplace_back(BinnedPlot{{}, plot.count, {}});
        for (const auto &[node, exposure] : sums)
            moved.add({node.first, node.second, exposure});
    }
    return coarse;
}

} // namespace ppkrige
