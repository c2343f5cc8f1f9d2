#pragma once

#include "../work_area.h"

namespace ppkrige {

/// The kriging of a survey on enough ground around some wanted cells.
class Workspace {
public:
    struct Needs {
        /// What the caller will need besides. A grid past `memory` is refused before it is made.
        double extraBytesPerCell;
        double memory;
        /// As in MapOptions.
        double finestScale;
    };
    Workspace(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, const Needs &needs,
              const Progress &progress = {});

    const Kriging &kriging() const { return m_kriging; }
    const Ground &ground() const { return m_ground; }
    const Grid &grid() const { return m_area.grid; }
    /// Where the wanted cells lie on the grid.
    const Block &wanted() const { return m_area.wanted; }

    /// For each effect of the trend: the mean of its column's kriging, and the column less that kriging. An error in
    /// the coefficient shows in the map by that much; the kriging makes up for the rest.
    std::vector<Surface> unabsorbedColumns(const Trend &trend, const Progress &progress = {}) const;

private:
    WorkArea m_area;
    Ground m_ground;
    Kriging m_kriging;
};

} // namespace ppkrige
