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

template <class Real, class Other> detail::Cells<Real> copyOf(const detail::Cells<Other> &other)
{
    auto copy = detail::Cells<Real>::unfilled(other.grid());
    forEachCell(copy.size(),
                [to = copy.begin(), from = other.begin()](Index cell) { to[cell] = static_cast<Real>(from[cell]); });
    return copy;
}

} // namespace

namespace detail {

template <class Real> void Cells<Real>::Release::operator()(Real *values) const { returnBlock(values, bytes); }

template <class Real> Cells<Real>::Cells(const Grid &grid, Real value) : Cells(unfilled(grid))
{
    forEachCell(size(), [values = begin(), value](Index cell) { values[cell] = value; });
}

template <class Real> Cells<Real> Cells<Real>::unfilled(const Grid &grid)
{
    Cells cells;
    cells.m_grid = grid;
    const std::size_t bytes = sizeof(Real) * grid.size();
    cells.m_values = {static_cast<Real *>(takeBlock(bytes)), Release{bytes}};
    return cells;
}

template <class Real> Cells<Real>::Cells(const Cells &other) : Cells(copyOf<Real>(other)) {}

template <class Real> template <class Other> Cells<Real>::Cells(const Cells<Other> &other) : Cells(copyOf<Real>(other))
{
}

template <class Real>
Cells<Real>::Cells(Cells &&other) noexcept
    : m_grid(std::exchange(other.m_grid, {})), m_values(std::move(other.m_values))
{
}

template <class Real> Cells<Real> &Cells<Real>::operator=(Cells other) noexcept
{
    std::swap(m_grid, other.m_grid);
    std::swap(m_values, other.m_values);
    return *this;
}

template class Cells<double>;
template class Cells<float>;
template Cells<float>::Cells(const Cells<double> &);

} // namespace detail

Raster Raster::unfilled(const Grid &grid)
{
    Raster raster;
    static_cast<Cells &>(raster) = Cells::unfilled(grid);
    return raster;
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
    const Block shared = block.intersected(grid().whole());
    const bool within = shared.rows == block.rows && shared.cols == block.cols;
    Raster copy = within ? unfilled(grid().part(block)) : Raster(grid().part(block), outside);
    for (Index index = shared.row; !shared.empty() && index < shared.endRow(); ++index)
        std::copy_n(row(index) + shared.col, shared.cols, copy.row(index - block.row) + (shared.col - block.col));
    return copy;
}

Raster Raster::merged(Index factor) const
{
    Raster coarse({grid().left, grid().top, grid().cell * static_cast<double>(factor), (rows() + factor - 1) / factor,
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
