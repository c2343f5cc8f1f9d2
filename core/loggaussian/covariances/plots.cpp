#include "plots.h"

#include "../../support/clamped_exp.h"
#include "../../support/ranges.h"
#include "../../support/vectorised.h"
#include "../../survey/barrier_grid.h"
#include "../../survey/cell_shares.h"
#include "../../survey/raster_vector.h"
#include "../../survey/routes/routes.h"

#include <utility>

namespace ppkrige {

namespace {

/// Of a place drawn evenly from a plot.
struct Moments {
    explicit Moments(const Window &plot) : mean(plot.bounds().centre())
    {
        Point first;
        plot.forEachEdge([&](const Point &from, const Point &to) {
            const Point a{from.x - mean.x, from.y - mean.y};
            const Point b{to.x - mean.x, to.y - mean.y};
            const double share = (a.x * b.y - a.y * b.x) / (2 * plot.area());
            first = {first.x + share * (a.x + b.x) / 3, first.y + share * (a.y + b.y) / 3};
            xx += share * (square(a.x) + a.x * b.x + square(b.x)) / 6;
            yy += share * (square(a.y) + a.y * b.y + square(b.y)) / 6;
            xy += share * (2 * a.x * a.y + a.x * b.y + b.x * a.y + 2 * b.x * b.y) / 12;
        });
        mean = {mean.x + first.x, mean.y + first.y};
        xx -= square(first.x);
        yy -= square(first.y);
        xy -= first.x * first.y;
    }

    Point mean;
    double xx = 0, yy = 0, xy = 0;
};

double meanCorrelation(const Moments &one, const Moments &other, double scale)
{
    const double xx = square(scale) + 2 * (one.xx + other.xx);
    const double yy = square(scale) + 2 * (one.yy + other.yy);
    const double xy = 2 * (one.xy + other.xy);
    const double determinant = xx * yy - square(xy);
    const double dx = one.mean.x - other.mean.x;
    const double dy = one.mean.y - other.mean.y;
    return square(scale) / std::sqrt(determinant) *
           clampedExp((2 * xy * dx * dy - yy * square(dx) - xx * square(dy)) / determinant);
}

std::vector<MatrixXd> kernelsAmong(const BarrierGrid &barriers, const std::vector<const Window *> &plots,
                                   const std::vector<LatentField::Term> &terms)
{
    const Grid &grid = barriers.grid();
    std::vector<Eigen::Triplet<double>> parts;
    for (Index k = 0; k < length(plots); ++k)
        for (const auto &[cell, share] : cellSharesOf(barriers.areaOfPlot(*plots[k]), grid))
            parts.emplace_back(cell, k, share);
    SparseColumns shares(grid.size(), length(plots));
    shares.setFromTriplets(parts.begin(), parts.end());
    const std::shared_ptr<const Routes> routes = barriers.routes();
    Index level = 0;
    return mapped(terms, [&](const LatentField::Term &term) {
        const std::shared_ptr<const Routes::Loadings> loadings = routes->loadingsOf(term.scale);
        shares = routes->gathered(shares, std::exchange(level, loadings->level), loadings->level);
        const SparseColumns onBumps = loadings->rows.transpose() * shares;
        return MatrixXd(SparseColumns(onBumps.transpose() * onBumps));
    });
}

} // namespace

PlotKernels::PlotKernels(const std::vector<const Window *> &plots, const std::vector<LatentField::Term> &terms,
                         const MatrixXd &columns, const BarrierGrid *barriers)
    : m_ofColumns(columns * columns.transpose())
{
    if (barriers) {
        m_ofTerms = kernelsAmong(*barriers, plots, terms);
        return;
    }
    const std::vector<Moments> moments = mapped(plots, [](const Window *plot) { return Moments(*plot); });
    for (const LatentField::Term &term : terms) {
        MatrixXd &kernel = m_ofTerms.emplace_back(length(plots), length(plots));
        for (Index col = 0; col < kernel.cols(); ++col)
            for (Index row = col; row < kernel.rows(); ++row)
                kernel(row, col) = kernel(col, row) = meanCorrelation(moments[row], moments[col], term.scale);
    }
}

MatrixXd PlotKernels::covarianceOf(const LatentField &field, double finestScale) const
{
    MatrixXd sum = m_ofColumns;
    for (std::size_t k = 0; k < m_ofTerms.size(); ++k)
        if (field.terms[k].scale >= finestScale)
            sum += field.terms[k].variance * m_ofTerms[k];
    return sum;
}

PlotCovariance::PlotCovariance(const LatentField &field, const PlotKernels &kernels)
    : m_kernels(&kernels), m_field(field), m_matrix(kernels.covarianceOf(field))
{
}

void PlotCovariance::apply(const Raster &in, Raster &out, const Progress & /*progress*/)
{
    Eigen::Map<VectorXd>(out.begin(), out.size()).noalias() = m_matrix.selfadjointView<Eigen::Lower>() * vectorOf(in);
}

Raster PlotCovariance::surfaceOf(const Raster &weights, double finestScale, const Progress & /*progress*/) const
{
    const VectorXd field = m_kernels->covarianceOf(m_field, finestScale) * vectorOf(weights);
    return Raster::of(weights.grid(), [&](Index plot) { return field[plot]; });
}

MatrixXd PlotCovariance::whitened(const Raster &information) const
{
    const VectorXd roots = vectorOf(information).cwiseSqrt();
    MatrixXd matrix = roots.asDiagonal() * m_matrix * roots.asDiagonal();
    matrix.diagonal().array() += 1;
    return matrix;
}

double PlotCovariance::logDeterminant(const Raster &information) const
{
    return logDeterminantOf(whitened(information));
}

VectorXd PlotCovariance::leaveOneOutVariances(const Raster &information) const
{
    const VectorXd roots = vectorOf(information).cwiseSqrt();
    const VectorXd explained = whiten(whitened(information), roots.asDiagonal() * m_matrix).colwise().squaredNorm();
    return ((m_matrix.diagonal() - explained).cwiseInverse() - vectorOf(information)).cwiseInverse();
}

} // namespace ppkrige
