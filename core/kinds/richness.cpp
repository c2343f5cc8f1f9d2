#include "richness.h"

#include "../support/ranges.h"
#include "../survey/containing_polygons.h"
#include "kind_surveys.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Of the cells with data, up to `reach` away along each axis.
Raster meanAround(const Raster &values, Index reach)
{
    if (reach < 1)
        return values;
    const Grid &grid = values.grid();
    // From the top left corner, with a row and a column of zeros before.
    const Grid corners = grid.part({0, 0, grid.rows + 1, grid.cols + 1});
    Raster sums(corners);
    Raster known(corners);
    for (Index row = 0; row < grid.rows; ++row) {
        double sum = 0;
        double count = 0;
        for (Index col = 0; col < grid.cols; ++col) {
            const bool hasData = !std::isnan(values(row, col));
            sums(row + 1, col + 1) = sums(row, col + 1) + (sum += hasData ? values(row, col) : 0);
            known(row + 1, col + 1) = known(row, col + 1) + (count += hasData ? 1 : 0);
        }
    }
    return Raster::of(grid, [&](Index cell) {
        const Block near = Block{cell / grid.cols, cell % grid.cols, 1, 1}.grown(reach).intersected(grid.whole());
        const auto within = [&](const Raster &from) {
            return from(near.endRow(), near.endCol()) - from(near.row, near.endCol()) - from(near.endRow(), near.col) +
                   from(near.row, near.col);
        };
        return std::isnan(values[cell]) ? noData : std::max(0.0, within(sums) / within(known));
    });
}

/// Of the independent things that make up what is found: groups, or the lumps of a catch.
double lumpsPerSquareMetre(double intensity, const LatentModel &latent, double plotArea)
{
    if (!latent.samples)
        return latent.groups ? intensity / latent.groups->mean : intensity;
    const SampleNoise &noise = *latent.samples;
    if (noise.ofCounts())
        return intensity / noise.unit;
    // A Tweedie amount is the sum of a Poisson number of lumps.
    return std::pow(intensity * plotArea / noise.unit, 2 - noise.power) /
           (noise.dispersion * (2 - noise.power) * plotArea);
}

double chanceIn(double area, double intensity, const Patchiness &patchiness)
{
    const LatentModel &latent = patchiness.latent;
    const double ofPlot = latent.samples && latent.samples->ofCounts() ? latent.samples->dispersion : 0;
    const double lumps = lumpsPerSquareMetre(intensity, latent, patchiness.plotArea);
    const double information = patchiness.cover * lumps / (1 + ofPlot * lumps * patchiness.plotArea);
    // Each term is averaged over the area, and known as far as the finds within its reach tell.
    const double unknown = sumOf(latent.field.terms, [&](const LatentField::Term &term) {
        const double reach = pi * square(term.scale);
        return term.variance * reach / ((reach + area) * (1 + term.variance * reach * information));
    });
    const double variance = 1e-9 + unknown + ofPlot * std::min(1.0, patchiness.plotArea / area);
    return -std::expm1(-std::log1p(variance * patchiness.factor * lumps * area) / variance);
}

/// The visits to one plot.
struct Visits {
    double number;
    double finding;
    double area;
    double intensity;
};

/// Only a visit that found the kind has left its effort, so the others are taken to have had the same.
std::vector<Visits> visitsOn(const Raster &intensity, const Survey &survey, const Progress &progress)
{
    const double each = sumOf(survey.plots, [](const Plot &plot) { return sumOf(plot.visits, &PlotVisit::effort); }) /
                        sumOf(survey.plots, [](const Plot &plot) { return static_cast<double>(plot.visits.size()); });
    const Grid &grid = intensity.grid();
    const Raster effort = survey.effort ? survey.effort->sample(grid, progress) : Raster(grid, 1);
    std::vector<Visits> all;
    for (const Plot &plot : survey.plots) {
        const Point place = placeWithin(plot.shape);
        if (const Index cell = grid.cellAt(place); grid.bounds().contains(place) && intensity[cell] * effort[cell] > 0)
            all.push_back({plot.effort / each, std::min(plot.effort, sumOf(plot.visits, &PlotVisit::effort)) / each,
                           plot.shape.area(), intensity[cell] * effort[cell] * each});
    }
    return all;
}

} // namespace

Patchiness patchinessOf(const Observed &own, const std::optional<LatentModel> &latent, const Raster &intensity,
                        double mappedArea, const Progress &progress)
{
    const Survey &survey = own.survey();
    Patchiness patchiness{latent.value_or(LatentModel()), meanPlotArea(own.units()),
                          survey.searchedArea() / std::max(survey.window.area(), mappedArea)};
    if (survey.plots.empty())
        return patchiness;
    const std::vector<Visits> plots = visitsOn(intensity, survey, progress.silent());
    // The model's own answer counts as one find more, which keeps the factor in bounds where all visits found the kind.
    const auto expected = [&] {
        return sumOf(plots,
                     [&](const Visits &plot) { return plot.number * chanceIn(plot.area, plot.intensity, patchiness); });
    };
    const double found = sumOf(plots, &Visits::finding);
    const double target = found + (expected() - found) / (1 + found);
    double lowest = 1e-2;
    double highest = 1e2;
    while (found > 0 && highest > 1.001 * lowest) {
        patchiness.factor = std::sqrt(lowest * highest);
        (expected() < target ? lowest : highest) = patchiness.factor;
    }
    return patchiness;
}

Raster chanceOfPresence(const Raster &intensity, const Patchiness &patchiness, double area)
{
    Raster chance = meanAround(intensity, std::lround((std::sqrt(area) / intensity.grid().cell - 1) / 2));
    chance.assign([&](Index cell) { return chanceIn(area, chance[cell], patchiness); });
    return chance;
}

Raster chanceAmongRecords(const Raster &share, double records)
{
    return Raster::of(share.grid(), [&](Index cell) { return 1 - std::pow(1 - share[cell], records); });
}

} // namespace ppkrige
