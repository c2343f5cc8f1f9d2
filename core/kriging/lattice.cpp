#include "lattice.h"

namespace ppkrige {
namespace {

void addScaled(double *to, const double *from, double factor, Index count)
{
    for (Index k = 0; k < count; ++k)
        to[k] += factor * from[k];
}

} // namespace

CoarseLattice::CoarseLattice(const Grid &fine, Index stride)
    : m_fine(fine), m_coarse{0, 0, fine.cell * static_cast<double>(stride), (fine.rows - 1) / stride + order,
                             (fine.cols - 1) / stride + order},
      m_stride(stride), m_weights(stride * order, 1.0)
{
    // Cell c draws on the nodes from c / stride on, and lies between the middle two of them.
    constexpr Index nodeBefore = order / 2 - 1;
    for (Index phase = 0; phase < stride; ++phase) {
        const double at = nodeBefore + static_cast<double>(phase) / static_cast<double>(stride);
        for (Index node = 0; node < order; ++node)
            for (Index other = 0; other < order; ++other)
                if (other != node)
                    m_weights[phase * order + node] *=
                        (at - static_cast<double>(other)) / static_cast<double>(node - other);
    }
}

Raster CoarseLattice::interpolate(const Raster &coarse, const Progress &progress) const
{
    // Along the few coarse rows first, so that the pass over every cell runs down whole rows and vectorises.
    Raster wide({0, 0, 1, m_coarse.rows, m_fine.cols});
    forEachRun(wide.rows(), order * wide.cols(), progress.silent(), [&](Index begin, Index end) {
        for (Index row = begin; row < end; ++row)
            for (Index col = 0, first = 0; col < wide.cols(); ++first)
                for (Index phase = 0; phase < m_stride && col < wide.cols(); ++phase, ++col) {
                    double sum = 0;
                    for (Index node = 0; node < order; ++node)
                        sum += m_weights[phase * order + node] * coarse(row, first + node);
                    wide(row, col) = sum;
                }
    });
    Raster fine(m_fine);
    forEachRun(fine.rows(), fine.cols(), progress.silent(), [&](Index begin, Index end) {
        for (Index row = begin; row < end; ++row)
            for (Index node = 0; node < order; ++node)
                addScaled(fine.row(row), wide.row(row / m_stride + node), weightsAt(row)[node], fine.cols());
    });
    return fine;
}

Raster CoarseLattice::gather(const Raster &fine, const Progress &progress) const
{
    Raster coarse(m_coarse);
    forEachRun(coarse.rows(), m_stride * fine.cols(), progress.silent(), [&](Index begin, Index end) {
        std::vector<double> wide(fine.cols());
        for (Index node = begin; node < end; ++node) {
            std::fill(wide.begin(), wide.end(), 0.0);
            const Index lastRow = std::min(fine.rows(), (node + 1) * m_stride);
            for (Index row = std::max<Index>(0, (node - order + 1) * m_stride); row < lastRow; ++row)
                addScaled(wide.data(), fine.row(row), weightsAt(row)[node - row / m_stride], fine.cols());
            for (Index col = 0, first = 0; col < fine.cols(); ++first)
                for (Index phase = 0; phase < m_stride && col < fine.cols(); ++phase, ++col)
                    addScaled(coarse.row(node) + first, &m_weights[phase * order], wide[col], order);
        }
    });
    return coarse;
}

} // namespace ppkrige
