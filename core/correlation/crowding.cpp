#include "pair_counts.h"

#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"

namespace ppkrige {
namespace {

constexpr double cellsInGrid = 128 * 128;
/// Within this many cells, a ring shows mostly how the grid happens to cut the window.
constexpr std::size_t innerRings = 3;

double known(double weight) { return weight > 0 ? weight : 0; }

Raster exposureOf(const Window &window, const Raster &weight, const Progress &progress)
{
    Raster exposure = coverage(window, gridOfAbout(cellsInGrid, window.bounds()), progress);
    if (weight.empty())
        return exposure;
    Raster fine = coverage(window, weight.grid(), progress);
    const Raster area = meanOver(fine, exposure.grid(), progress);
    fine.assign([&](Index cell) { return fine[cell] * known(weight[cell]); });
    const Raster weighted = meanOver(fine, exposure.grid(), progress);
    exposure.assign([&](Index cell) { return area[cell] > 0 ? exposure[cell] * weighted[cell] / area[cell] : 0; });
    return exposure;
}

} // namespace

Crowding::Crowding(const Window &window, const Raster &weight, double longestLag, const Progress &progress)
    : m_shares(exposureOf(window, weight, progress)), m_longestLag(longestLag + innerRings * m_shares.grid().cell),
      m_weight(weight)
{
    const double total = m_shares.sum();
    m_shares.assign([&](Index cell) { return m_shares[cell] / total; });
    m_pairs = radialAutocorrelation(m_shares, m_longestLag, progress.silent());
    if (weight.empty())
        return;
    Raster exposure = coverage(window, weight.grid(), progress);
    m_weight.assign([&](Index cell) { return known(weight[cell]); });
    exposure.assign([&](Index cell) { return exposure[cell] * m_weight[cell]; });
    const double mean = dot(m_weight, exposure) / exposure.sum();
    m_weight.assign([&](Index cell) { return m_weight[cell] / mean; });
}

std::function<double(double)> Crowding::of(const PointPattern &points, const Progress &progress) const
{
    const Grid &grid = m_shares.grid();
    const double count = totalCount(points);
    Raster found(grid);
    double atZero = m_weight.empty() ? 0 : -1;
    for (const CountedPoint &point : points) {
        found[grid.cellAt(point)] += point.count / count;
        if (!m_weight.empty())
            atZero += point.count / count * m_weight[m_weight.grid().cellAt(point)];
    }
    // The pairs of points plus ground, less those of each alone, are those of one with the other.
    const std::vector<double> own = radialAutocorrelation(found, m_longestLag, progress.silent());
    found.assign([&](Index cell) { return found[cell] + m_shares[cell]; });
    std::vector<double> surplus = radialAutocorrelation(found, m_longestLag, progress.silent());
    for (std::size_t ring = 0; ring < surplus.size(); ++ring)
        surplus[ring] = (surplus[ring] - own[ring] - 3 * m_pairs[ring]) / 2;

    // Each value is over a few rings, since the grid moves pairs between neighbouring ones.
    std::vector<double> values(surplus.size(), atZero);
    for (std::size_t ring = innerRings - 1; ring < values.size(); ++ring) {
        double above = 0;
        double below = 0;
        for (std::size_t k = ring < innerRings ? 0 : ring - 1; k < std::min(ring + 2, values.size()); ++k) {
            above += surplus[k];
            below += m_pairs[k];
        }
        values[ring] = below > 0 ? above / below : 0;
    }
    values[1] = (values[0] + values[2]) / 2;
    return [values, cell = grid.cell](double distance) {
        const auto ring = static_cast<std::size_t>(distance / cell);
        const double beyond = distance / cell - static_cast<double>(ring);
        return (1 - beyond) * values[ring] + beyond * values[ring + 1];
    };
}

} // namespace ppkrige
