#include "strata.h"

#include "coverage.h"

namespace ppkrige {

namespace {

class StrataField : public Field {
public:
    explicit StrataField(std::vector<Window> strata) : m_strata(std::move(strata))
    {
        for (const Window &stratum : m_strata)
            m_bounds = m_bounds.joined(stratum.bounds());
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        Raster classes(grid, noData);
        Raster covered(grid);
        for (Index k = 0; k < length(m_strata); ++k) {
            const Block block = grid.covering(m_strata[k].bounds()).intersected(grid.whole());
            if (block.empty())
                continue;
            const Raster area = coverage(m_strata[k], grid.part(block), progress.silent());
            for (Index inBlock = 0; inBlock < area.size(); ++inBlock)
                if (const Index cell = grid.cellOf(block, inBlock); area[inBlock] > covered[cell]) {
                    covered[cell] = area[inBlock];
                    classes[cell] = static_cast<double>(k + 1);
                }
        }
        return classes;
    }

    /// Polygons have none. Borders are followed to about this.
    double resolution() const override { return m_bounds.longerSide() / 300; }

private:
    std::vector<Window> m_strata;
    Box m_bounds;
};

} // namespace

Covariate covariateOfStrata(std::string name, std::vector<Window> strata)
{
    return {std::move(name), std::make_shared<StrataField>(std::move(strata)), true};
}

} // namespace ppkrige
