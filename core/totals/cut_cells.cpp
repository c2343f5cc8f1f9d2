#include "cut_cells.h"

#include "../survey/coverage.h"

namespace ppkrige {

CutCells::CutCells(const Survey &survey, const SurveyModel &fitted, const Forecaster &forecaster,
                   const Progress &progress)
    : m_forecaster(forecaster), m_dispersion(fitted.dispersion)
{
    const Grid &grid = forecaster.grid();
    const Kernel cells(*fitted.correlation(), Covariance::CellAverage, grid.cell, 1, 2);
    const auto beyondTheCell = [&](double share) {
        const double ofPart = varianceOfCell(*fitted.correlation(), share * grid.cell);
        return (1 + ofPart) / (1 + cells.atZero()) - 1;
    };
    const double ofQuarter = beyondTheCell(0.5);
    if (!(ofQuarter > 0))
        return;
    m_strength = ofQuarter * grid.cellArea() / 3;
    m_patch = m_strength / std::max(ofQuarter, beyondTheCell(1.0 / 32));
    m_ownVariance = std::max(0.0, (1 + cells.atZero()) / (1 + cells.at(0, 1)) - 1);
    m_surveyed = coverage(survey.window, grid, progress);
}

double CutCells::varianceIn(Index cell, double zone, double surveyed, double forecast) const
{
    const double cellArea = m_surveyed.grid().cellArea();
    const double gap = std::max(0.0, zone - surveyed);
    const double inWindow = std::max(surveyed, std::min(m_surveyed[cell], cellArea - gap));
    const Raster &effort = m_forecaster.ground().effort;
    const double intensity = m_forecaster.intensityAt(cell);
    const double detection = effort.empty() ? 1 : effort[cell] > 0 ? effort[cell] : 0;
    const double signal = intensity * inWindow * detection * m_ownVariance / m_dispersion;
    const double known = signal / (1 + signal);
    // The error is the intensity on each piece of the cell, by what is forecast of it, less what the forecast borrows
    // from the counts there.
    const double borrowed = inWindow > 0 ? known * forecast / inWindow : 0;
    const double missed = surveyed > 0 ? std::max(0.0, forecast - gap) / surveyed : 0;
    double sum = 0;
    double squares = 0;
    for (const auto &[area, weight] :
         {std::pair{gap, 1.0}, {surveyed, missed - borrowed}, {inWindow - surveyed, -borrowed}}) {
        sum += area * weight;
        squares += area * square(weight) * std::min(1.0, area / m_patch);
    }
    return square(intensity) * (1 + (1 - known) * m_ownVariance) * m_strength *
           std::max(0.0, squares - square(sum) / cellArea);
}

double CutCells::varianceOf(const Parts &parts) const
{
    if (m_surveyed.empty() || parts.forecast.empty())
        return 0;
    const Grid &grid = m_surveyed.grid();
    const Block block = grid.blockOf(parts.forecast.grid());
    double variance = 0;
    for (Index cell = 0; cell < parts.forecast.size(); ++cell)
        if (parts.forecast[cell] > 0)
            variance +=
                varianceIn(grid.cellOf(block, cell), parts.zone[cell], parts.surveyed[cell], parts.forecast[cell]);
    return variance;
}

} // namespace ppkrige
