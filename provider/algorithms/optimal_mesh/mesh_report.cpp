#include "mesh_report.h"

#include "../../messages.h"
#include "../../report/chart.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"

#include <cmath>

namespace ppkrige {

QByteArray meshReport(const ReportContext &context, const Survey &survey, const Mesh &mesh)
{
    const Grid grid = Grid::over(survey.window.bounds(), mesh.cellSize);
    Page page = pageFor(context, tr("Optimal mesh for {}", context.presentation.title()),
                        tr("For a grid of plain counts, use cells of {} m, which gives {} columns and {} rows.",
                           mesh.cellSize, grid.cols, grid.rows));
    page.paragraph(tr("\"Density map\" makes such a grid with the method \"Count over area\". The other maps "
                      "smooth by themselves and do better on finer cells, so leave their cell size empty."));

    std::vector<double> roots(mesh.error.y.size());
    std::transform(mesh.error.y.begin(), mesh.error.y.end(), roots.begin(),
                   [&](double y) { return std::sqrt(y) * context.unit.squareMetres; });
    Chart error(tr("Cell size (m)"), tr("Root mean squared error ({})", context.unit.label()));
    error.add(Chart::Mark::Line, {}, dataColour, mesh.error.x, roots);
    error.add(Chart::Mark::Dots, tr("Chosen"), modelColour, {mesh.cellSize}, {roots[roots.size() / 2]});
    page.figure(error.svg(), tr("The error of each cell's count over its area. Small cells hold too few points, and "
                                "large ones blur the pattern."));

    if (!mesh.pilot.empty()) {
        page.heading(tr("The first map"));
        page.figure(mapFigure(mesh.pilot, densityLegend(mesh.pilot, context.unit, context.presentation), survey.window,
                              survey.points),
                    tr("A rough first map (the pilot). The steeper it is, the smaller the cells should be."));
    }
    if (!mesh.criterion.x.empty()) {
        Chart criterion(tr("Bandwidth (m)"), tr("Diggle's criterion"));
        criterion.add(Chart::Mark::Line, {}, dataColour, mesh.criterion.x, mesh.criterion.y);
        const double lowest = *std::min_element(mesh.criterion.y.begin(), mesh.criterion.y.end());
        const double cap = std::max(1.0, 2 * std::abs(lowest));
        criterion.add(Chart::Mark::Dashes, tr("Chosen"), modelColour, {mesh.bandwidth, mesh.bandwidth}, {lowest, cap});
        criterion.capAt(cap);
        page.figure(criterion.svg(), tr("The kernel's mean squared error, up to a constant. Lower is better."));
    }
    return finished(page, context);
}

} // namespace ppkrige
