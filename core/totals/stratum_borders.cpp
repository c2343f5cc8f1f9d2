#include "stratum_borders.h"

#include "../survey/coverage.h"
#include "../survey/row.h"
#include "../trend/ground.h"

#include <algorithm>

namespace ppkrige {

StratumBorders::StratumBorders(const Survey &survey, const Trend &trend, const Grid &grid, const Progress &progress)
{
    const auto term =
        std::find_if(trend.terms.begin(), trend.terms.end(), [](const TrendTerm &one) { return !one.layout.empty(); });
    if (term == trend.terms.end())
        return;
    // The other covariates stay, since they decide how finely a cell is averaged.
    Trend levels = trend;
    levels.intercept = 0;
    for (TrendTerm &other : levels.terms)
        if (other.layout.empty())
            other.effects.clear();
    m_ofCells = Ground(survey, levels, grid, progress).trend;
    const Raster codes = Raster::of(gridOfRow(length(term->layout) / 3), [&](Index k) {
        const auto code = static_cast<double>(k + 1);
        return term->knows(code) ? code : noData;
    });
    m_ofStrata = Trend{{*term}, 0, {}}.evaluate({codes});
}

Raster StratumBorders::weighed(Raster area, const Zone &zone, const Progress &progress) const
{
    if (area.empty() || m_ofCells.empty() || length(zone.inStrata) != m_ofStrata.size())
        return area;
    Raster known(area.grid());
    Raster weighted(area.grid());
    for (Index k = 0; k < m_ofStrata.size(); ++k)
        if (const double level = m_ofStrata[k]; level > 0 && !zone.inStrata[k].empty()) {
            const Raster part = coverage(zone.inStrata[k], area.grid(), progress);
            known.assign([&](Index cell) { return known[cell] + part[cell]; });
            weighted.assign([&](Index cell) { return weighted[cell] + level * part[cell]; });
        }
    const Raster ofCells = m_ofCells.part(m_ofCells.grid().blockOf(area.grid()));
    area.assign([&](Index cell) {
        return known[cell] > 0 && ofCells[cell] > 0 ? area[cell] * weighted[cell] / (known[cell] * ofCells[cell])
                                                    : area[cell];
    });
    return area;
}

} // namespace ppkrige
