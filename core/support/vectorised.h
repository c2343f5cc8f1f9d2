#pragma once

#include "parallel.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <type_traits>

// What we ship runs on any processor of its kind. The loops that take the time are compiled a second time for AVX2, and
// the choice is made as they run. GCC for Windows does not align its stack for AVX.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define PPKRIGE_WIDE_VECTORS __attribute__((target("avx2,fma"), flatten))
#endif

// Before a loop whose turns are independent. MSVC's OpenMP 2.0 refuses these directives.
#if defined(_MSC_VER) && !defined(__clang__)
#define PPKRIGE_SIMD
#else
#define PPKRIGE_SIMD _Pragma("omp simd")
#endif

namespace ppkrige {

template <Index bytes> using VectorBytes = std::integral_constant<Index, bytes>;

#ifdef PPKRIGE_WIDE_VECTORS
/// False on an older processor, or if PPKRIGE_PLAIN_VECTORS is set in the environment.
bool hasWideVectors();

template <class Loop> PPKRIGE_WIDE_VECTORS auto withWideVectors(const Loop &loop) { return loop(VectorBytes<32>()); }
#endif

/// Calls loop(bytes), compiled for the widest vectors that the processor has, together with all that it inlines.
template <class Loop> auto vectorised(const Loop &loop)
{
#ifdef PPKRIGE_WIDE_VECTORS
    if (hasWideVectors())
        return withWideVectors(loop);
#endif
    return loop(VectorBytes<16>());
}

/// visit(0) to visit(count - 1), on threads and in vectors. No call may depend on another.
template <class Visit> void forEachCell(Index count, const Visit &visit)
{
    forEachRun(count, 1, {}, [&](Index begin, Index end) {
        vectorised([&](auto /*bytes*/) {
            const Visit local = visit;
            PPKRIGE_SIMD
            for (Index cell = begin; cell < end; ++cell)
                local(cell);
        });
    });
}

/// The same, adding up what the calls return.
template <class Term> double sumOverCells(Index count, const Term &term)
{
    return sumOverRuns(count, [&](Index begin, Index end) {
        return vectorised([&](auto /*bytes*/) {
            const Term local = term;
            // Sums side by side wait for no other, and are the same in vectors of any width.
            constexpr Index width = 64;
            std::array<std::conditional_t<std::is_same_v<decltype(local(begin)), float>, float, double>, width> sums{};
            for (Index first = begin; first < end; first += width) {
                const Index lanes = std::min(width, end - first);
                PPKRIGE_SIMD
                for (Index lane = 0; lane < lanes; ++lane)
                    sums[lane] += local(first + lane);
            }
            return std::accumulate(sums.begin(), sums.end(), 0.0);
        });
    });
}

} // namespace ppkrige
