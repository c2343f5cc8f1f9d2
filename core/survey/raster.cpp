#include "raster.h"

#include "../support/huge_pages.h"

#include <Eigen/Core>

#include <mutex>
#include <utility>

namespace ppkrige {
namespace {

double *allocate(Index cells)
{
    void *memory = ::operator new(sizeof(double) * cells);
    preferHugePages(memory, sizeof(double) * cells);
    return static_cast<double *>(memory);
}

Eigen::Map<const Eigen::VectorXd> run(const Raster &raster, Index begin, Index end)
{
    return {raster.begin() + begin, end - begin};
}

} // namespace

Raster::Raster(const Grid &grid, double value) : m_grid(grid), m_values(allocate(grid.size()))
{
    assign([value](Index) { return value; });
}

Raster::Raster(const Raster &other) : m_grid(other.m_grid), m_values(allocate(other.size()))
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
    return sumOverRuns(size(), [&](Index begin, Index end) { return run(*this, begin, end).sum(); });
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
    Raster copy(m_grid.part(block), outside);
    const Block shared = block.intersected(m_grid.whole());
    for (Index index = shared.row; !shared.empty() && index < shared.endRow(); ++index)
        std::copy_n(row(index) + shared.col, shared.cols, copy.row(index - block.row) + (shared.col - block.col));
    return copy;
}

Raster Raster::merged(Index factor) const
{
    Raster coarse({m_grid.left, m_grid.top, m_grid.cell * static_cast<double>(factor), (rows() + factor - 1) / factor,
                   (cols() + factor - 1) / factor});
    for (Index index = 0; index < rows(); ++index)
        for (Index col = 0; col < coarse.cols(); ++col)
            for (Index fine = col * factor; fine < std::min(cols(), (col + 1) * factor); ++fine)
                coarse(index / factor, col) += (*this)(index, fine);
    return coarse;
}

double dot(const Raster &one, const Raster &other)
{
    return sumOverRuns(one.size(),
                       [&](Index begin, Index end) { return run(one, begin, end).dot(run(other, begin, end)); });
}

} // namespace ppkrige
