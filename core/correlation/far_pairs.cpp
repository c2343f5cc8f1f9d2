#include "pair_counts.h"

#include "../support/fourier.h"

namespace ppkrige {
namespace {

/// Calls visit(dx, dy, sum) for the lags, in cells, of half the plane; each sum includes the opposite lag's.
template <class Visit> void forEachLag(const Raster &values, double longestLag, const Progress &progress, Visit visit)
{
    const auto reach = static_cast<Index>(std::min(longestLag / values.grid().cell + 2, 1e9));
    const Index down = std::min(reach, values.rows() - 1);
    const Index across = std::min(reach, values.cols() - 1);
    FourierFilter filter(values.rows(), fastLength(values.rows() + down), fastLength(values.cols() + across));
    const Index period = filter.periodCols();
    const double normalise = 1 / static_cast<double>(filter.periodRows() * period);
    Raster sums({0, 0, 1, down + 1, 2 * across + 1});
    filter.run([&](Index row, double *out) { std::copy_n(values.row(row), values.cols(), out); },
               [&](Index, FourierFilter::Complex *column) {
                   for (Index k = 0; k < filter.periodRows(); ++k)
                       column[k] = normalise * (square(column[k].real()) + square(column[k].imag()));
               },
               [&](Index row, const double *lags) {
                   if (row > down)
                       return;
                   std::copy_n(lags + period - across, across, sums.row(row));
                   std::copy_n(lags, across + 1, sums.row(row) + across);
               },
               progress);

    const double roundingNoise = 1e-12 * sums(0, across);
    for (Index row = 0; row <= down; ++row) {
        progress.report(static_cast<double>(row) / static_cast<double>(down + 1));
        for (Index col = -across; col <= across; ++col)
            if (const double sum = sums(row, across + col); sum > roundingNoise)
                visit(static_cast<float>(col), static_cast<float>(-row), row == 0 ? sum : 2 * sum);
    }
}

} // namespace

LagTable countFarPairs(const Raster &values, int firstBin, double longestLag, const Progress &progress)
{
    LagTable table;
    const auto cell = static_cast<float>(values.grid().cell / longestLag);
    forEachLag(values, longestLag, progress, [&](float dx, float dy, double sum) {
        const float distance = std::sqrt(dx * dx + dy * dy);
        const float inner = std::max(0.0F, distance - 0.5F) * cell;
        const float outer = (distance + 0.5F) * cell;
        const int first = LagTable::binOf(inner * inner);
        const int last = LagTable::binOf(outer * outer);
        const int sector = LagTable::sectorOf(dx, dy);
        const double share = sum / (last - first + 1);
        for (int bin = std::max(first, firstBin); bin <= last; ++bin)
            table[bin][sector] += share;
    });
    return table;
}

std::vector<double> radialAutocorrelation(const Raster &values, double longestLag, const Progress &progress)
{
    std::vector<double> sums(static_cast<std::size_t>(longestLag / values.grid().cell) + 2);
    forEachLag(values, longestLag, progress, [&](float dx, float dy, double sum) {
        const auto ring = static_cast<std::size_t>(std::lround(std::sqrt(dx * dx + dy * dy)));
        if (ring < sums.size())
            sums[ring] += sum;
    });
    return sums;
}

} // namespace ppkrige
