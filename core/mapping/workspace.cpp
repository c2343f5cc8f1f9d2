#include "workspace.h"

#include "../kriging/uncertainty.h"
#include "../survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

double cellsIn(const Block &block) { return static_cast<double>(block.rows) * static_cast<double>(block.cols); }

/// When the map is of a small part of a survey, the rest still tells the mean, which a coarse grid gives well.
GivenMean meanOfWholeSurvey(const Survey &survey, const SurveyModel &fitted, double cell, const Progress &progress)
{
    const Grid grid = gridOfAbout(2.5e5, survey.window.bounds(), cell);
    const Kriging coarse(bin(survey, grid, Ground(survey, fitted.trend, grid, progress).weight(), progress),
                         fitted.model, {Covariance::CellAverage, {}, fitted.dispersion}, progress);
    return {coarse.mean(), MeanInfluence(coarse, progress).variance, coarse.prior().intensity};
}

KrigingOptions optionsFor(const Survey &survey, const SurveyModel &fitted, bool complete, double cell,
                          const Progress &progress)
{
    KrigingOptions options{fitted.covariance, {}, fitted.dispersion};
    if (fitted.intensityKnown)
        options.mean = GivenMean{fitted.level.value_or(fitted.intensity), 0, fitted.intensity};
    else if (!complete)
        options.mean = meanOfWholeSurvey(survey, fitted, cell, progress.silent());
    return options;
}

} // namespace

double automaticCellSize(const Box &region, const Model &model)
{
    const double side = std::sqrt(region.area());
    const double finest = roundSizeUp(std::max(side / 1200, region.longerSide() / 30000));
    return std::max(roundSizeDown(std::min(model.detail() / 3, side / 300)), finest);
}

Workspace::Layout Workspace::layOut(const Survey &survey, const SurveyModel &fitted, const Grid &wanted,
                                    double extraBytesPerCell, double memory)
{
    const Block surveyed = wanted.covering(survey.window.bounds());
    const auto margin = static_cast<Index>(std::min(std::ceil(fitted.prior().margin() / wanted.cell) + 1, 1e9));
    const Block inReach = wanted.whole().grown(margin).intersected(surveyed);
    Block block = wanted.whole().joined(inReach);
    for (const Plot &plot : survey.plots)
        if (const Block cells = wanted.covering(plot.shape.bounds()); !cells.intersected(inReach).empty())
            block = block.joined(cells);
    const Block everything = block.joined(surveyed);
    const bool complete = cellsIn(everything) <= std::max(1e6, 2 * cellsIn(block)) && !fitted.intensityKnown;
    if (complete)
        block = everything;

    // Counts, exposure, five vectors of the solver and the result; then the FFT's half-spectrum and the kernel's.
    const Grid grid = wanted.part(block);
    const double reach = 1.5 * fitted.model->range() / wanted.cell;
    const double padding = (1 + std::min(1.0, reach / static_cast<double>(grid.rows))) *
                           (1 + std::min(1.0, reach / static_cast<double>(grid.cols)));
    const double layers =
        survey.effort || !survey.covariates.empty() ? 4 + static_cast<double>(survey.covariates.size()) : 0;
    const double forRepulsion = fitted.model->repels() ? 60 * (padding - 1) + 24 : 0;
    const double forPlots = survey.plots.empty() ? 0 : 32;
    requireAffordable(grid, 8 * (8 + layers) + 8 * padding + forRepulsion + forPlots + extraBytesPerCell, memory);
    return {grid, grid.blockOf(wanted), complete};
}

Workspace::Workspace(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, double extraBytesPerCell,
                     double memory, const Progress &progress)
    : m_layout(layOut(survey, fitted, wanted, extraBytesPerCell, memory)),
      m_ground(survey, fitted.trend, m_layout.grid, progress),
      m_kriging(bin(survey, m_layout.grid, m_ground.weight(), progress), fitted.model,
                optionsFor(survey, fitted, m_layout.complete, wanted.cell, progress), progress)
{
}

std::vector<Surface> Workspace::unabsorbedColumns(const Trend &trend, const Progress &progress) const
{
    std::vector<Surface> surfaces;
    const Index effects = trend.effectCount();
    for (Index effect = 0; effect < effects; ++effect) {
        Raster column = trend.column(effect, m_ground.covariates);
        column.assign([&](Index cell) { return std::isnan(column[cell]) ? 0 : column[cell]; });
        Raster amounts(grid());
        weigh(m_kriging.observations().exposure, column, Mean::Known, amounts);
        // This feeds an error, not a map, so a looser solve will do.
        constexpr double typical = 100;
        const auto share = [&](Index done) { return static_cast<double>(done) / static_cast<double>(effects); };
        surfaces.push_back(m_kriging.krige(amounts, m_kriging.givenMean() ? Mean::Known : Mean::Estimated, typical,
                                           progress.part(share(effect), share(effect + 1))));
        Surface &kriged = surfaces.back();
        kriged.departure.assign([&](Index cell) { return column[cell] - kriged.mean - kriged.departure[cell]; });
    }
    return surfaces;
}

} // namespace ppkrige
