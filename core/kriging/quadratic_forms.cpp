#include "tile_system.h"

#include "../correlation/model.h"
#include "../support/ranges.h"
#include "../support/running_sums.h"
#include "../support/vectorised.h"

#include <array>
#include <cmath>
#include <stdexcept>

namespace ppkrige {
namespace {

using Eigen::MatrixXd;

/// Cholesky's factor L of a system, and the targets times L⁻ᵀ as further rows of it.
///
/// Eigen would do this, but settles its vectors when it is compiled, and at the oldest width takes four times as long.
/// Rows are kept in bands of two vectors a column, and a band is worked out a few columns at a time in registers.
template <class Real, Index bytes> class BandedFactor {
public:
    static constexpr Index height = 2 * bytes / sizeof(Real);

    explicit BandedFactor(Index size)
        : m_size((size + height - 1) / height * height), m_factor(m_size * (m_size + height) / 2 + m_size * height),
          m_inverseDiagonal(m_size)
    {
    }

    /// False if the system, with `ridge` added to its diagonal, is not positive definite.
    bool factor(const MatrixXd &system, double ridge)
    {
        for (Index top = 0; top < m_size; top += height) {
            Real *own = bandAt(top);
            load(system, top, top + height, 1e-10, own);
            for (Index row = top; row < top + height; ++row)
                own[row * height + row - top] += static_cast<Real>(row < system.rows() ? ridge : 1);
            for (Index col = 0; col < top; col += width)
                eliminate<false>(own, col);
            for (Index col = top; col < top + height; col += width)
                eliminate<true>(own, col);
        }
        return allOf(m_inverseDiagonal, [](Real value) { return std::isfinite(value); });
    }

    void solve(const MatrixXd &targets, double offset, Eigen::VectorXd &forms)
    {
        Real *own = bandAt(m_size);
        for (Index top = 0; top < targets.rows(); top += height) {
            load(targets, top, m_size, offset, own);
            for (Index col = 0; col < m_size; col += width)
                eliminate<false>(own, col);
            std::array<double, height> sums{};
            for (Index col = 0; col < targets.cols(); ++col)
                for (Index k = 0; k < height; ++k)
                    sums[k] += square(own[col * height + k]);
            std::copy_n(sums.begin(), std::min(height, targets.rows() - top), &forms[top]);
        }
    }

private:
    static constexpr Index width = 4;

    Real *bandAt(Index top) { return &m_factor[top * (top + height) / 2]; }

    /// The offset is too small to matter, but keeps the products of far pairs from being subnormal, and slow.
    static void load(const MatrixXd &matrix, Index top, Index cols, double offset, Real *band)
    {
        const Index rows = std::min(height, matrix.rows() - top);
        if (rows < height || cols > matrix.cols())
            std::fill_n(band, cols * height, static_cast<Real>(offset));
        for (Index col = 0; col < std::min(cols, matrix.cols()); ++col) {
            const double *values = matrix.data() + col * matrix.rows() + top;
            for (Index k = 0; k < rows; ++k)
                band[col * height + k] = static_cast<Real>(values[k] + offset);
        }
    }

    template <bool onDiagonal> void eliminate(Real *band, Index first)
    {
        const Real *pivots = bandAt(first - first % height) + first % height;
        std::array<RunningSums<Real, height, bytes>, width> sums;
        for (Index earlier = 0; earlier < first; ++earlier)
            for (Index col = 0; col < width; ++col)
                sums[col].add(pivots[earlier * height + col], band + earlier * height);
        for (Index col = 0; col < width; ++col)
            sums[col].addTo(band + (first + col) * height, -1);
        for (Index col = first; col < first + width; ++col) {
            Real *values = band + col * height;
            if constexpr (onDiagonal) {
                std::fill_n(values, col % height, Real());
                m_inverseDiagonal[col] = 1 / std::sqrt(values[col % height]);
            }
            const Real scale = m_inverseDiagonal[col];
            PPKRIGE_SIMD
            for (Index k = 0; k < height; ++k)
                values[k] *= scale;
            for (Index later = 1; col + later < first + width; ++later) {
                const Real pivot = pivots[col * height + col + later - first];
                PPKRIGE_SIMD
                for (Index k = 0; k < height; ++k)
                    values[later * height + k] -= pivot * values[k];
            }
        }
    }

    Index m_size;
    std::vector<Real> m_factor;
    std::vector<Real> m_inverseDiagonal;
};

template <class Real> Eigen::VectorXd formsIn(const MatrixXd &system, const MatrixXd &targets)
{
    return vectorised([&](auto bytes) {
        BandedFactor<Real, decltype(bytes)::value> factor(system.rows());
        // Near the bound of repulsion, patches that overlap can just cross it.
        for (double ridge = 0; !factor.factor(system, ridge);) {
            if (ridge > 1e17)
                throw std::runtime_error("the covariance of a tile is not positive definite");
            ridge = 2 * ridge + spectrumFloor;
        }
        Eigen::VectorXd forms(targets.rows());
        factor.solve(targets, 1e-10 * targets.lpNorm<Eigen::Infinity>(), forms);
        return forms;
    });
}

} // namespace

Eigen::VectorXd quadraticForms(const MatrixXd &system, const MatrixXd &targets, double condition)
{
    return condition < 2000 ? formsIn<float>(system, targets) : formsIn<double>(system, targets);
}

} // namespace ppkrige
