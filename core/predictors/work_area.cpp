#include "work_area.h"

#include "../survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

double cellsIn(const Block &block) { return static_cast<double>(block.rows) * static_cast<double>(block.cols); }

} // namespace

double automaticCellSize(const Box &region, double detail, double spacing)
{
    const double side = std::sqrt(region.area());
    const double finest =
        roundSizeUp(std::max({side / 1200, region.longerSide() / 30000, std::min(side / 500, spacing / 5)}));
    return std::max(roundSizeDown(std::min(detail / 3, side / 300)), finest);
}

double automaticCellSize(const Survey &survey, const SurveyModel &fitted, const Box &bounds, double finestScale)
{
    // With a known mean a tile sees only part of the window, yet must choose as the whole map does.
    const Box worked = fitted.intensityKnown
                           ? bounds
                           : bounds.grown(fitted.margin()).intersected(bounds.joined(survey.window.bounds()));
    return std::min(automaticCellSize(worked, std::max(fitted.detail(), finestScale), spacingOfPoints(survey, fitted)),
                    roundSizeDown(bounds.longerSide()));
}

double spacingOfPoints(const Survey &survey, const SurveyModel &fitted)
{
    if (fitted.latent && fitted.latent->samples)
        return fitted.latent->field.resolution;
    // With a known mean a tile sees only some of the points, yet must choose as the whole map does.
    return fitted.intensityKnown ? 0 : std::sqrt(fitted.dispersion * survey.window.area() / survey.count());
}

WorkArea::WorkArea(const Survey &survey, const SurveyModel &fitted, const Grid &cells, double finestScale)
{
    const Block surveyed = cells.covering(survey.window.bounds());
    const auto margin = static_cast<Index>(std::min(std::ceil(fitted.margin(finestScale) / cells.cell) + 1, 1e9));
    const Block inReach = cells.whole().grown(margin).intersected(surveyed);
    Block block = cells.whole().joined(inReach);
    for (const Plot &plot : survey.plots)
        if (const Block own = cells.covering(plot.shape.bounds()); !own.intersected(inReach).empty())
            block = block.joined(own);
    const Block everything = block.joined(surveyed);
    complete = cellsIn(everything) <= std::max(1e6, 2 * cellsIn(block)) && !fitted.intensityKnown;
    grid = cells.part(complete ? everything : block);
    wanted = grid.blockOf(cells);
}

double bytesOfGround(const Survey &survey)
{
    const double layers =
        survey.effort || !survey.covariates.empty() ? 4 + static_cast<double>(survey.covariates.size()) : 0;
    return 8 * layers + (survey.plots.empty() ? 0 : 32);
}

} // namespace ppkrige
