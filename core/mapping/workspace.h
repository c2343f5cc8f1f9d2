#pragma once

#include "survey_model.h"

namespace ppkrige {

/// A round cell size that resolves the model over `region`, within about a million cells.
double automaticCellSize(const Box &region, const Model &model);

/// The kriging of a survey on enough ground around some wanted cells.
class Workspace {
public:
    /// `extraBytesPerCell` is what the caller will need besides; a grid past `memory` is refused before it is made.
    Workspace(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, double extraBytesPerCell,
              double memory, const Progress &progress = {});

    const Kriging &kriging() const { return m_kriging; }
    const Ground &ground() const { return m_ground; }
    const Grid &grid() const { return m_layout.grid; }
    /// Where the wanted cells lie on the grid.
    const Block &wanted() const { return m_layout.wanted; }

    /// For each effect of the trend: the mean of its column's kriging, and the column less that kriging. An error in
    /// the coefficient shows in the map by that much; the kriging makes up for the rest.
    std::vector<Surface> unabsorbedColumns(const Trend &trend, const Progress &progress = {}) const;

private:
    struct Layout {
        Grid grid;
        Block wanted;
        /// Whether the grid holds all of the survey.
        bool complete;
    };
    static Layout layOut(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, double extraBytesPerCell,
                         double memory);

    Layout m_layout;
    Ground m_ground;
    Kriging m_kriging;
};

} // namespace ppkrige
