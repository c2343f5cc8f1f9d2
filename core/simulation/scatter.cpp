#include "scatter.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"

namespace ppkrige {

Scatter::Scatter(const Window &window, const Raster &weight, const Progress &progress) : m_locator(window)
{
    const Box &bounds = window.bounds();
    m_grid = weight.empty() ? gridOfAbout(std::min(3e3 * bounds.area() / window.area(), 4e6), bounds) : weight.grid();
    const Raster area = coverage(window, m_grid, progress);
    double total = 0;
    for (Index cell = 0; cell < area.size(); ++cell)
        if (const double density = weight.empty() ? 1 : weight[cell]; area[cell] > 0 && density > 0) {
            m_cells.push_back({cell, area[cell] == m_grid.cellArea()});
            m_cumulative.push_back(total += density);
        }
    if (m_cells.empty())
        throw InputError(text("The window is empty. Give polygons that enclose some ground."));
}

PointPattern Scatter::draw(Index count, Random &random, const Progress &progress) const
{
    PointPattern points;
    points.reserve(count);
    while (length(points) < count) {
        progress.check();
        const auto chosen =
            std::lower_bound(m_cumulative.begin(), m_cumulative.end(), random.uniform() * m_cumulative.back());
        const Cell &cell = m_cells[chosen - m_cumulative.begin()];
        const Point point =
            random.within(m_grid.part({cell.index / m_grid.cols, cell.index % m_grid.cols, 1, 1}).bounds());
        if (cell.whollyInside || m_locator.locate(point) == Location::Inside)
            points.push_back({point});
    }
    return points;
}

} // namespace ppkrige
