#include "stencils.h"

#include "../../support/vectorised.h"

#include <array>

namespace ppkrige {
namespace {

constexpr int longestRun = 256;

bool isMovedAlong(const SparseRows &matrix, Index row, Index first, Index shift)
{
    SparseRows::InnerIterator own(matrix, row);
    SparseRows::InnerIterator model(matrix, first);
    while (own && model && own.col() == model.col() + shift && std::abs(own.value() - model.value()) < 1e-11) {
        ++own;
        ++model;
    }
    return !own && !model;
}

} // namespace

Stencils::Stencils(const SparseRows &matrix) : m_rows(matrix.rows())
{
    std::vector<bool> isTaken(m_rows);
    for (int row = 0; row < m_rows; ++row) {
        if (isTaken[row] || !SparseRows::InnerIterator(matrix, row))
            continue;
        Run run{row, 1, 1, 1, static_cast<int>(m_cols.size()), 0};
        // Within a level, to a finer one, and to a coarser one.
        for (const auto &[rowStep, colStep] : {std::pair(1, 1), {2, 1}, {1, 2}}) {
            for (Index next = row + rowStep; run.count < longestRun && next < m_rows && !isTaken[next] &&
                                             isMovedAlong(matrix, next, row, static_cast<Index>(run.count) * colStep);
                 next += rowStep) {
                isTaken[next] = true;
                run = {row, run.count + 1, rowStep, colStep, run.begin, 0};
            }
            if (run.count > 1)
                break;
        }
        for (SparseRows::InnerIterator entry(matrix, row); entry; ++entry) {
            m_cols.push_back(entry.index());
            m_weights.push_back(entry.value());
        }
        run.end = static_cast<int>(m_cols.size());
        m_runs.push_back(run);
    }
    m_workPerRun = 1 + matrix.nonZeros() / (1 + 2 * length(m_runs));
}

template <int ColStep> void Stencils::addRun(const Run &run, double *sums, double factor, const double *values) const
{
    std::array<double, longestRun> own;
    std::fill_n(own.begin(), run.count, 0);
    for (int entry = run.begin; entry < run.end; ++entry) {
        const double weight = m_weights[entry];
        const double *from = values + m_cols[entry];
        PPKRIGE_SIMD
        for (Index k = 0; k < run.count; ++k)
            own[k] += weight * from[ColStep * k];
    }
    for (Index k = 0; k < run.count; ++k)
        sums[run.row + k * run.rowStep] += factor * own[k];
}

void Stencils::addTo(Eigen::VectorXd &sums, double factor, const Eigen::VectorXd &values) const
{
    forEachRun(length(m_runs), m_workPerRun, {}, [&](Index first, Index last) {
        vectorised([&](auto /*bytes*/) {
            for (Index k = first; k < last; ++k) {
                const Run &run = m_runs[k];
                if (run.count > 1) {
                    run.colStep == 1 ? addRun<1>(run, sums.data(), factor, values.data())
                                     : addRun<2>(run, sums.data(), factor, values.data());
                    continue;
                }
                // Two sums, since each addition waits for the last.
                std::array<double, 2> halves{};
                int entry = run.begin;
                for (; entry + 1 < run.end; entry += 2) {
                    halves[0] += m_weights[entry] * values[m_cols[entry]];
                    halves[1] += m_weights[entry + 1] * values[m_cols[entry + 1]];
                }
                sums[run.row] +=
                    factor * (halves[0] + halves[1] + (entry < run.end ? m_weights[entry] * values[m_cols[entry]] : 0));
            }
        });
    });
}

Eigen::VectorXd Stencils::operator*(const Eigen::VectorXd &values) const
{
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(m_rows);
    addTo(sums, 1, values);
    return sums;
}

void Weights::prepare()
{
    forEachTask(2, {}, [&](Index task) {
        if (task == 0)
            gathering = Stencils(SparseRows(rows.transpose()));
        else
            spreading = Stencils(rows);
    });
}

} // namespace ppkrige
