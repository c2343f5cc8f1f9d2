#include "bumps.h"

#include "../../support/band.h"
#include "../../support/vectorised.h"
#include "../../survey/routes/routes.h"

#include <cmath>

namespace ppkrige {
namespace {

// In scales.
constexpr double spacingOfBumps = 0.7;
constexpr double reachOfBumps = 1.6;

/// Adds the product with a vector, each of whose elements is a run of values.
void addProduct(const std::vector<Band> &matrix, const double *from, double *to, Index run)
{
    vectorised([&](auto bytes) {
        for (const Band &band : matrix) {
            band.addProduct(from, run, to, run, bytes);
            to += run;
        }
    });
}

struct LatticeAxis {
    LatticeAxis(double extent, double scale, double firstPlace, double step, Index count);

    Index places;
    Index bumps;
    /// From the bumps to the places, and its transpose.
    std::vector<Band> spreading, gathering;
};

LatticeAxis::LatticeAxis(double extent, double scale, double firstPlace, double step, Index count)
    : places(count),
      bumps(std::isinf(scale) ? 1 : static_cast<Index>(std::ceil(extent / (spacingOfBumps * scale))) + 2),
      spreading(places), gathering(bumps)
{
    const double height = std::isinf(scale) ? 1 : std::sqrt(2 * spacingOfBumps / std::sqrt(pi));
    // Less this, a bump ends without a step.
    const double foot = std::exp(-2 * square(reachOfBumps));
    for (Index place = 0; place < places; ++place)
        for (Index bump = 0; bump < bumps; ++bump) {
            const double distance = (firstPlace + step * static_cast<double>(place) - extent / 2) / scale -
                                    spacingOfBumps * static_cast<double>(2 * bump + 1 - bumps) / 2;
            if (!(std::abs(distance) < reachOfBumps))
                continue;
            const double weight = height * (std::exp(-2 * square(distance)) - foot) / (1 - foot);
            spreading[place].append(bump, weight);
            gathering[bump].append(place, weight);
        }
}

class LatticeBumps : public Bumps {
public:
    LatticeBumps(const Box &box, double scale, const Grid &grid)
        : Bumps(scale), m_across(box.width(), scale, grid.centre(0).x - box.left, grid.cell, grid.cols),
          m_down(box.height(), scale, box.top - grid.centre(0).y, grid.cell, grid.rows)
    {
    }

    Index count() const override { return m_across.bumps * m_down.bumps; }

    void addSurface(const MatrixXd &heights, MatrixXd &cells) const override
    {
        MatrixXd rows = MatrixXd::Zero(heights.rows() * m_across.places, m_down.bumps);
        for (Index row = 0; row < m_down.bumps; ++row)
            addProduct(m_across.spreading, &heights(0, row * m_across.bumps), &rows(0, row), heights.rows());
        addProduct(m_down.spreading, rows.data(), cells.data(), rows.rows());
    }

    MatrixXd gather(const MatrixXd &cells) const override
    {
        MatrixXd rows = MatrixXd::Zero(cells.rows() * m_across.places, m_down.bumps);
        addProduct(m_down.gathering, cells.data(), rows.data(), rows.rows());
        MatrixXd sums = MatrixXd::Zero(cells.rows(), count());
        for (Index row = 0; row < m_down.bumps; ++row)
            addProduct(m_across.gathering, &rows(0, row), &sums(0, row * m_across.bumps), cells.rows());
        return sums;
    }

private:
    LatticeAxis m_across, m_down;
};

class RouteBumps : public Bumps {
public:
    RouteBumps(std::shared_ptr<const Routes> routes, double scale)
        : Bumps(scale), m_routes(std::move(routes)), m_loadings(m_routes->loadingsOf(scale))
    {
    }

    Index count() const override { return m_loadings->rows.cols(); }

    void addSurface(const MatrixXd &heights, MatrixXd &cells) const override
    {
        cells += m_routes->spread(ByNode(m_loadings->rows * heights.transpose()), m_loadings->level, 0).transpose();
    }

    MatrixXd gather(const MatrixXd &cells) const override
    {
        const ByNode amounts = m_routes->gathered(ByNode(cells.transpose()), 0, m_loadings->level);
        return ByNode(m_loadings->rows.transpose() * amounts).transpose();
    }

private:
    /// The layers of a node lie together, as they do in the arguments.
    using ByNode = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

    std::shared_ptr<const Routes> m_routes;
    std::shared_ptr<const Routes::Loadings> m_loadings;
};

} // namespace

std::shared_ptr<const Bumps> bumpsOver(const Box &box, double scale, const Grid &grid)
{
    return std::make_shared<LatticeBumps>(box, scale, grid);
}

std::shared_ptr<const Bumps> bumpsAlong(std::shared_ptr<const Routes> routes, double scale)
{
    return std::make_shared<RouteBumps>(std::move(routes), scale);
}

} // namespace ppkrige
