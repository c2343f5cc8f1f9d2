#include "stack.h"

#include "../correlation/families.h"
#include "../fitting/first_order.h"
#include "../loggaussian/sample_fit.h"
#include "../observations/observed.h"
#include "../observations/spacing.h"
#include "../support/ranges.h"
#include "../survey/barrier_grid.h"
#include "../survey/grid_size.h"
#include "../survey/places.h"
#include "../survey/row.h"
#include "../trend/ground.h"
#include "../trend/trend_error.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

Grid cellsFor(const Series &series, const Box &region, double spacing)
{
    const Box &surveyed = series.survey().window.bounds();
    const Box box = surveyed.joined(region.intersected(surveyed.grown(surveyed.longerSide() / 4)));
    const auto records = static_cast<double>(series.survey().points.size() + series.survey().plots.size());
    const double cells =
        std::clamp(records, tuning::mostStackCells, 1.5 * tuning::mostStackCells) / static_cast<double>(series.size());
    // Plots show nothing much finer than their spacing.
    return gridOfAbout(std::min(square(tuning::layerSide), cells), box,
                       tuning::finestPerSpacing * spacing / tuning::cellsPerLayerScale);
}

std::vector<Sample> addCells(Stack &stack, const Series &series, const Raster &weight, const Progress &progress)
{
    StackLayout &layout = stack.layout;
    Raster area = coverage(series.survey().window, layout.cells, progress);
    if (layout.barriers)
        area = layout.barriers->settled(series.survey().window, area);
    stack.areas.assign(area.begin(), area.end());
    for (Index cell = 0; cell < area.size(); ++cell)
        layout.sites.push_back({{cell, 1}});
    layout.columns = stack.columnsOnCells;

    std::vector<Observations> seen;
    PointPattern groups;
    for (Index period = 0; period < series.size(); ++period) {
        seen.push_back(series.bin(period, layout.cells, weight, progress));
        const PointPattern places = placesOf(series.pointsIn(period), progress);
        groups.insert(groups.end(), places.begin(), places.end());
    }
    // In the order that the covariance keeps them in.
    std::vector<Sample> samples;
    for (Index cell = 0; cell < area.size(); ++cell)
        for (Index period = 0; period < series.size(); ++period)
            if (const double exposure = seen[period].exposure.cells[cell]; exposure > 0) {
                layout.nodes.push_back({cell, period});
                samples.push_back({nullptr, seen[period].counts[cell], exposure});
            }
    stack.noise = {SampleNoise::Distribution::NegativeBinomial, tuning::firstLayerVariance, 1.5, dispersionOf(groups)};
    return samples;
}

std::vector<Sample> addPlots(Stack &stack, const Series &series, const std::vector<Sample> &sites,
                             const Progress &progress)
{
    const std::vector<Plot> &plots = series.survey().plots;
    StackLayout &layout = stack.layout;
    layout.columns = MatrixXd::Zero(length(plots), stack.columnsOnCells.cols());
    std::vector<Sample> samples;
    auto site = sites.begin();
    for (Index k = 0; k < length(plots); ++k) {
        progress.check();
        const Plot &plot = plots[k];
        const Raster area =
            layout.barriers ? layout.barriers->areaOfPlot(plot.shape) : coverageNear(plot.shape, layout.cells);
        layout.sites.push_back(cellSharesOf(area, layout.cells));
        stack.areas.push_back(plot.shape.area());
        if (site == sites.end() || site->shape != &plot.shape)
            continue;
        layout.columns.row(k) = VectorXd::Map(site->columns.data(), layout.columns.cols());
        for (const auto &[period, count, effort] : plot.visits) {
            layout.nodes.push_back({k, period});
            samples.push_back(
                {&plot.shape, count, site->expected * effort / plot.effort * series.periods()[period].duration});
        }
        ++site;
    }
    return samples;
}

} // namespace

Stack::Stack(const Series &series, const Box &region, EffectShape effects, const Progress &progress)
    : spacing(spacingAcross(series.survey().plots, progress)), layout{cellsFor(series, region, spacing),
                                                                      series.times(),
                                                                      {},
                                                                      {}}
{
    const Survey &survey = series.survey();
    layout.barriers = barriersOn(layout.cells, survey.barriers.get(), progress);
    FirstOrder first(survey, {}, {Family::Mixture, 0, Covariance::CellAverage, true, effects, {}, {}, false}, progress);
    const Trend trend = first.trendUnder(MixtureModel(), 1, progress);
    const Ground onCells(survey, trend, layout.cells, progress);
    const std::vector<Raster> columns = priorColumns(trend, onCells.covariates);
    columnsOnCells = MatrixXd::NullaryExpr(layout.cells.size(), length(columns),
                                           [&](Index cell, Index effect) { return columns[effect][cell]; });

    const auto sites = [&] {
        return samplesOf(survey.plots, first.weight,
                         priorColumns(trend, Ground(survey, trend, first.grid, progress).covariates));
    };
    std::vector<Sample> samples = survey.plots.empty() ? addCells(*this, series, onCells.weight(), progress)
                                                       : addPlots(*this, series, sites(), progress);
    scaleToTotal(samples);
    if (!survey.plots.empty())
        noise = firstGuessOfNoise(samples, countingOf(Observed(survey, progress)));
    values = Raster::of(gridOfRow(length(samples)), [&](Index k) { return samples[k].value / noise.unit; });
    expected = Raster::of(values.grid(), [&](Index k) { return samples[k].expected / noise.unit; });
}

} // namespace ppkrige
