#include "matching.h"

#include "../survey/coverage.h"
#include "../survey/grid_size.h"

namespace ppkrige {

EffortLookup::EffortLookup(const Survey &survey, const Progress &progress) : m_window(survey.locatedGround())
{
    if (survey.effort && !m_window.empty())
        m_effort = survey.effort->sample(gridOfAbout(4e6, survey.window.bounds()), progress);
}

double EffortLookup::at(const Point &place) const
{
    if (m_effort.empty())
        return 1;
    const double effort = m_effort[m_effort.grid().cellAt(place)];
    return effort > 0 ? effort : 0;
}

double EffortLookup::over(const Window &ground) const
{
    if (m_window.empty())
        return 0;
    const Grid grid = gridOfAbout(square(32), ground.bounds());
    const Raster own = coverage(ground, grid);
    const Raster searched = coverage(m_window.clipped(grid.bounds()), grid);
    double sum = 0;
    // Where both edges cut a cell, they are as a rule the same edge.
    for (Index cell = 0; cell < grid.size(); ++cell)
        sum += std::min(own[cell], searched[cell]) * at(grid.centre(cell));
    return sum / ground.area();
}

} // namespace ppkrige
