#include "workspace.h"

#include "../../kriging/uncertainty.h"
#include "../../survey/grid_size.h"
#include "../../trend/trend_error.h"

namespace ppkrige {
namespace {

/// When the map is of a small part of a survey, the rest still tells the mean, which a coarse grid gives well.
GivenMean meanOfWholeSurvey(const Survey &survey, const SurveyModel &fitted, double cell, const Progress &progress)
{
    const Grid grid = gridOfAbout(2.5e5, survey.window.bounds(), cell);
    const Kriging coarse(bin(survey, grid, Ground(survey, fitted.trend, grid, progress).weight(), progress),
                         fitted.model, {Covariance::CellAverage, {}, fitted.dispersion}, progress);
    return {coarse.mean(), MeanInfluence(coarse, progress).variance, coarse.prior().intensity};
}

KrigingOptions optionsFor(const Survey &survey, const SurveyModel &fitted, const WorkArea &area, double finestScale,
                          const Progress &progress)
{
    KrigingOptions options{fitted.covariance, {}, fitted.dispersion, finestScale};
    if (fitted.intensityKnown)
        options.mean = GivenMean{fitted.level.value_or(fitted.intensity), 0, fitted.intensity};
    else if (!area.complete)
        options.mean = meanOfWholeSurvey(survey, fitted, area.grid.cell, progress.silent());
    return options;
}

WorkArea affordableArea(const Survey &survey, const SurveyModel &fitted, const Grid &wanted,
                        const Workspace::Needs &needs)
{
    const WorkArea area(survey, fitted, wanted, needs.finestScale);
    // Counts, exposure, five vectors of the solver and the result; then the FFT's half-spectrum and the kernel's.
    const double reach = 1.5 * fitted.model->range() / wanted.cell;
    const double padding = (1 + std::min(1.0, reach / static_cast<double>(area.grid.rows))) *
                           (1 + std::min(1.0, reach / static_cast<double>(area.grid.cols)));
    const double forSignal = fitted.model->repels() || needs.finestScale > 0 ? 60 * (padding - 1) + 24 : 0;
    requireAffordable(area.grid, 64 + bytesOfGround(survey) + 8 * padding + forSignal + needs.extraBytesPerCell,
                      needs.memory);
    return area;
}

} // namespace

Workspace::Workspace(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, const Needs &needs,
                     const Progress &progress)
    : m_area(affordableArea(survey, fitted, wanted, needs)), m_ground(survey, fitted.trend, m_area.grid, progress),
      m_kriging(bin(survey, m_area.grid, m_ground.weight(), progress), fitted.model,
                optionsFor(survey, fitted, m_area, needs.finestScale, progress), progress)
{
}

std::vector<Surface> Workspace::unabsorbedColumns(const Trend &trend, const Progress &progress) const
{
    std::vector<Surface> surfaces;
    const Index effects = trend.effectCount();
    for (Index effect = 0; effect < effects; ++effect) {
        Raster column = knownColumn(trend, effect, m_ground.covariates);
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
