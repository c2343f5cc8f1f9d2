#include "fourier.h"

#include "blocks.h"
#include "parallel.h"

#include <fftw3.h>

#include <algorithm>
#include <new>

namespace ppkrige {
namespace {

using Complex = FourierFilter::Complex;

// Columns are stored and transformed in blocks that fill whole cache lines.
constexpr Index blockWidth = 8;

// FFTW's planner is one for the process and is not re-entrant. Processing runs tasks side by side, and other plugins
// may plan too, so the lock must be FFTW's own. It is set up on loading, since no plan may be under way meanwhile.
const struct PlannerLock {
    PlannerLock() noexcept { fftw_make_planner_thread_safe(); }
} plannerLock;

struct FreeAligned {
    void operator()(void *memory) const { fftw_free(memory); }
};
template <class Value> using Aligned = std::unique_ptr<Value, FreeAligned>;

template <class Value> Aligned<Value> allocate(Index count)
{
    Aligned<Value> memory(static_cast<Value *>(fftw_malloc(sizeof(Value) * count)));
    if (!memory)
        throw std::bad_alloc();
    preferHugePages(memory.get(), sizeof(Value) * count);
    return memory;
}

struct DestroyPlan {
    void operator()(fftw_plan plan) const { fftw_destroy_plan(plan); }
};
using Plan = std::unique_ptr<fftw_plan_s, DestroyPlan>;

fftw_complex *asFftw(Complex *values) { return reinterpret_cast<fftw_complex *>(values); }

} // namespace

Index fastLength(Index atLeast)
{
    for (Index candidate = std::max<Index>(2, atLeast + atLeast % 2);; candidate += 2) {
        Index rest = candidate;
        while (rest % 2 == 0)
            rest /= 2;
        // FFTW is quickest when most of the length is a power of two.
        for (const Index odd : {1, 3, 5, 7, 9, 15, 25, 35, 45, 75})
            if (rest == odd)
                return candidate;
    }
}

struct FourierFilter::Workspace {
    Aligned<Complex> halfSpectrum;
    Plan rowForward, rowBack, columnForward, columnBack;
};

FourierFilter::FourierFilter(Index rows, Index periodRows, Index periodCols)
    : m_rows(rows), m_periodRows(periodRows), m_periodCols(periodCols), m_blocks(periodCols / 2 / blockWidth + 1),
      m_workspace(std::make_unique<Workspace>())
{
    m_workspace->halfSpectrum = allocate<Complex>(m_blocks * m_rows * blockWidth);
    const auto real = allocate<double>(periodCols);
    const auto first = allocate<Complex>(std::max(periodRows, periodCols));
    const auto second = allocate<Complex>(periodRows);
    const int width = static_cast<int>(periodCols);
    const int height = static_cast<int>(periodRows);
    fftw_complex *one = asFftw(first.get());
    fftw_complex *other = asFftw(second.get());

    // Measured plans would make the rounding differ from run to run.
    m_workspace->rowForward.reset(fftw_plan_dft_r2c_1d(width, real.get(), one, FFTW_ESTIMATE));
    m_workspace->rowBack.reset(fftw_plan_dft_c2r_1d(width, one, real.get(), FFTW_ESTIMATE));
    m_workspace->columnForward.reset(fftw_plan_dft_1d(height, one, other, FFTW_FORWARD, FFTW_ESTIMATE));
    m_workspace->columnBack.reset(fftw_plan_dft_1d(height, other, one, FFTW_BACKWARD, FFTW_ESTIMATE));
}

FourierFilter::~FourierFilter() = default;

Complex *FourierFilter::stored(Index block, Index row) const
{
    return m_workspace->halfSpectrum.get() + (block * m_rows + row) * blockWidth;
}

void FourierFilter::transformRows(const Source &source, Index begin, Index end) const
{
    const auto real = allocate<double>(m_periodCols);
    const auto spectrum = allocate<Complex>(m_blocks * blockWidth);
    std::fill_n(spectrum.get(), m_blocks * blockWidth, Complex());
    for (Index row = begin; row < end; ++row) {
        std::fill_n(real.get(), m_periodCols, 0.0);
        source(row, real.get());
        fftw_execute_dft_r2c(m_workspace->rowForward.get(), real.get(), asFftw(spectrum.get()));
        for (Index block = 0; block < m_blocks; ++block)
            std::copy_n(spectrum.get() + block * blockWidth, blockWidth, stored(block, row));
    }
}

void FourierFilter::filterColumns(const Column &column, bool back, Index begin, Index end) const
{
    // A multiple of four keeps each column aligned as the plans expect; the extra avoids cache aliasing.
    const Index stride = (m_periodRows / 4 + 2) * 4;
    const auto columns = allocate<Complex>(stride * blockWidth);
    const auto spectrum = allocate<Complex>(m_periodRows);
    for (Index block = begin; block < end; ++block) {
        for (Index row = 0; row < m_rows; ++row)
            for (Index lane = 0; lane < blockWidth; ++lane)
                columns.get()[lane * stride + row] = stored(block, row)[lane];
        for (Index lane = 0; lane < blockWidth && block * blockWidth + lane <= m_periodCols / 2; ++lane) {
            Complex *values = columns.get() + lane * stride;
            std::fill(values + m_rows, values + m_periodRows, Complex());
            fftw_execute_dft(m_workspace->columnForward.get(), asFftw(values), asFftw(spectrum.get()));
            column(block * blockWidth + lane, spectrum.get());
            if (back)
                fftw_execute_dft(m_workspace->columnBack.get(), asFftw(spectrum.get()), asFftw(values));
        }
        for (Index row = 0; back && row < m_rows; ++row)
            for (Index lane = 0; lane < blockWidth; ++lane)
                stored(block, row)[lane] = columns.get()[lane * stride + row];
    }
}

void FourierFilter::restoreRows(const Sink &sink, Index begin, Index end) const
{
    const auto real = allocate<double>(m_periodCols);
    const auto spectrum = allocate<Complex>(m_blocks * blockWidth);
    for (Index row = begin; row < end; ++row) {
        for (Index block = 0; block < m_blocks; ++block)
            std::copy_n(stored(block, row), blockWidth, spectrum.get() + block * blockWidth);
        fftw_execute_dft_c2r(m_workspace->rowBack.get(), asFftw(spectrum.get()), real.get());
        sink(row, real.get());
    }
}

void FourierFilter::run(const Source &source, const Column &column, const Sink &sink, const Progress &progress)
{
    const Progress silent = progress.silent();
    const bool back = static_cast<bool>(sink);
    forEachRun(m_rows, m_periodCols, silent, [&](Index begin, Index end) { transformRows(source, begin, end); });
    forEachRun(m_blocks, m_periodRows * blockWidth * 2, silent,
               [&](Index begin, Index end) { filterColumns(column, back, begin, end); });
    if (back)
        forEachRun(m_rows, m_periodCols, silent, [&](Index begin, Index end) { restoreRows(sink, begin, end); });
}

} // namespace ppkrige
