#include "raster.h"

#include "../support/blocks.h"
#include "../support/vectorised.h"

#include <Eigen/Core>

#include <mutex>
#include <utility>

namespace ppkrige {
namespace {

Eigen::Map<const Eigen::VectorXd> run(const Raster &raster, Index begin, Index end)
{
    return {raster.begin() + begin, end - begin};
}

} // namespace

void Raster::Release::operator()(double *values) const { returnBlock(values, bytes); }

Raster::Raster(const Grid &grid, double value) : Raster(unfilled(grid))
{
    assign([value](Index) { return value; });
}

Raster Raster::unfilled(const Grid &grid)
{
    Raster raster;
    raster.m_grid = grid;
    const std::size_t bytes = sizeof(double) * grid.size();
    raster.m_values = {static_cast<double *>(takeBlock(bytes)), Release{bytes}};
    return raster;
}

Raster::Raster(const Raster &other) : Raster(unfilled(other.m_grid))
{
    assign([&](Index cell) { return other[cell]; });
}

Raster::Raster(Raster &&other) noexcept : m_grid(std::exchange(other.m_grid, {})), m_values(std::move(other.m_values))
{
}

Raster &Raster::operator=(Raster other) noexcept
{
    std::swap(m_grid, other.m_grid);
    std::swap(m_values, other.m_values);
    return *this;
}

double Raster::sum() const
{
    return sumOverCells(size(), [&](Index cell) { return (*this)[cell]; });
}

double Raster::largest() const
{
    double overall = -infinity;
    std::mutex lock;
    forEachRun(size(), 1, {}, [&](Index begin, Index end) {
        const double local = run(*this, begin, end).maxCoeff<Eigen::PropagateNumbers>();
        const std::lock_guard<std::mutex> guard(lock);
        overall = std::max(overall, local);
    });
    return overall;
}

Raster Raster::part(const Block &block, double outside) const
{
    const Block shared = block.intersected(m_grid.whole());
    const bool within = shared.rows == block.rows && shared.cols == block.cols;
    Raster copy = within ? unfilled(m_grid.part(block)) : Raster(m_grid.part(block), outside);
    for (Index index = shared.row; !shared.empty() && index < shared.endRow(); ++index)
        std::copy_n(row(index) + shared.col, shared.cols, copy.row(index - block.row) + (shared.col - block.col));
    return copy;
}

Raster Raster::merged(Index factor) const
{
    Raster coarse({m_grid.left, m_grid.top, m_grid.cell * static_cast<double>(factor), (rows() + factor - 1) / factor,
                   (cols() + factor - 1) / factor});
    forEachRun(coarse.rows(), factor * cols(), {}, [&](Index begin, Index end) {
        for (Index index = begin * factor; index < std::min(rows(), end * factor); ++index) {
            double *sums = coarse.row(index / factor);
            for (Index col = 0; col < coarse.cols(); ++col)
                for (Index fine = col * factor; fine < std::min(cols(), (col + 1) * factor); ++fine)
                    sums[col] += (*this)(index, fine);
        }
    });
    return coarse;
}

double dot(const Raster &one, const Raster &other)
{
    return sumOverCells(one.size(), [&](Index cell) { return one[cell] * other[cell]; });
}

} // namespace ppkrige
