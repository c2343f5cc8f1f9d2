#include "ground.h"

#include "../support/ranges.h"
#include "../survey/resample.h"

#include <cmath>

namespace ppkrige {
namespace {

/// A cell larger than the pixels holds the mean of their trends. The trend of their mean, or of one class among them,
/// would miss rich ground that is finely scattered.
void averageWithinCells(Raster &values, const Survey &survey, const Trend &trend, const Progress &progress)
{
    const Grid &grid = values.grid();
    const auto parts = static_cast<Index>(std::min(std::ceil(grid.cell / finestPixel(survey.covariates) - 0.01), 8.0));
    const Index band = std::max<Index>(1, 2000000 / std::max<Index>(1, grid.cols * parts * parts));
    for (Index top = 0; parts > 1 && top < grid.rows; top += band) {
        const Grid strip = grid.part({top, 0, std::min(band, grid.rows - top), grid.cols});
        const Grid fine{strip.left, strip.top, grid.cell / static_cast<double>(parts), strip.rows * parts,
                        strip.cols * parts};
        const Raster means =
            meanOver(trend.evaluate(sampleCovariates(survey.covariates, fine, progress)), strip, progress);
        std::transform(means.begin(), means.end(), values.row(top), values.row(top),
                       [](double mean, double whole) { return std::isnan(mean + whole) ? whole : mean; });
    }
}

} // namespace

double finestPixel(const std::vector<Covariate> &covariates)
{
    double finest = infinity;
    for (const Covariate &covariate : covariates)
        finest = std::min(finest, covariate.field->resolution());
    return finest;
}

Ground::Ground(const Survey &survey, const Trend &fitted, const Grid &grid, const Progress &progress)
    : covariates(sampleCovariates(survey.covariates, grid, progress))
{
    if (!fitted.empty()) {
        trend = fitted.evaluate(covariates);
        averageWithinCells(trend, survey, fitted, progress);
    }
    if (survey.effort)
        effort = survey.effort->sample(grid, progress.silent());
}

double Ground::trendOrMeanAt(Index cell) const { return std::isnan(trendAt(cell)) ? 1 : trendAt(cell); }

Raster Ground::weight() const
{
    if (effort.empty() && covariates.empty())
        return {};
    return Raster::of(effort.empty() ? covariates.front().grid() : effort.grid(), [&](Index cell) {
        const auto unknown = [&](const Raster &values) { return std::isnan(values[cell]); };
        if (anyOf(covariates, unknown))
            return noData;
        return effort.empty() ? trendAt(cell) : effort[cell] > 0 ? effort[cell] * trendAt(cell) : 0;
    });
}

} // namespace ppkrige
