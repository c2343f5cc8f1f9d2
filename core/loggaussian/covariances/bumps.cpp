#include "bumps.h"

#include "../../support/vectorised.h"
#include "../../survey/routes/routes.h"

#include <cmath>

namespace ppkrige {
namespace {

// In scales.
constexpr double spacingOfBumps = 0.7;
constexpr double reachOfBumps = 1.6;

void addMultiple(double weight, const double *from, double *to, Index length)
{
    PPKRIGE_SIMD
    for (Index k = 0; k < length; ++k)
        to[k] += weight * from[k];
}

struct LatticeAxis {
    LatticeAxis(double extent, double scale, double firstPlace, double step, Index count);

    /// Each place and each bump has a run of `length` values.
    void spread(const double *ofBumps, double *ofPlaces, Index length) const;
    void gather(const double *ofPlaces, double *ofBumps, Index length) const;

    struct Tap {
        Index place;
        Index bump;
        double weight;
    };
    Index places;
    Index bumps;
    std::vector<Tap> taps;
};

LatticeAxis::LatticeAxis(double extent, double scale, double firstPlace, double step, Index count)
    : places(count), bumps(std::isinf(scale) ? 1 : static_cast<Index>(std::ceil(extent / (spacingOfBumps * scale))) + 2)
{
    const double height = std::isinf(scale) ? 1 : std::sqrt(2 * spacingOfBumps / std::sqrt(pi));
    // Less this, a bump ends without a step.
    const double foot = std::exp(-2 * square(reachOfBumps));
    for (Index place = 0; place < places; ++place)
        for (Index bump = 0; bump < bumps; ++bump) {
            const double distance = (firstPlace + step * static_cast<double>(place) - extent / 2) / scale -
                                    spacingOfBumps * static_cast<double>(2 * bump + 1 - bumps) / 2;
            if (std::abs(distance) < reachOfBumps)
                taps.push_back({place, bump, height * (std::exp(-2 * square(distance)) - foot) / (1 - foot)});
        }
}

void LatticeAxis::spread(const double *ofBumps, double *ofPlaces, Index length) const
{
    vectorised([&](auto /*bytes*/) {
        for (const Tap &tap : taps)
            addMultiple(tap.weight, ofBumps + tap.bump * length, ofPlaces + tap.place * length, length);
    });
}

void LatticeAxis::gather(const double *ofPlaces, double *ofBumps, Index length) const
{
    vectorised([&](auto /*bytes*/) {
        for (const Tap &tap : taps)
            addMultiple(tap.weight, ofPlaces + tap.place * length, ofBumps + tap.bump * length, length);
    });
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
            m_across.spread(&heights(0, row * m_across.bumps), &rows(0, row), heights.rows());
        m_down.spread(rows.data(), cells.data(), rows.rows());
    }

    MatrixXd gather(const MatrixXd &cells) const override
    {
        MatrixXd rows = MatrixXd::Zero(cells.rows() * m_across.places, m_down.bumps);
        m_down.gather(cells.data(), rows.data(), rows.rows());
        MatrixXd sums = MatrixXd::Zero(cells.rows(), count());
        for (Index row = 0; row < m_down.bumps; ++row)
            m_across.gather(&rows(0, row), &sums(0, row * m_across.bumps), cells.rows());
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
