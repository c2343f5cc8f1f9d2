#include "series_map.h"

#include "../loggaussian/districts.h"
#include "../support/text.h"
#include "../survey/barrier_grid.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "departures.h"

#include <cmath>

namespace ppkrige {
namespace {

std::unique_ptr<Departures> fitDepartures(const Series &series, const Window &region, EffectShape effects,
                                          const Progress &progress)
{
    progress.begin(text("Fitting how the periods differ"));
    return std::make_unique<Departures>(series, region.bounds(), effects, progress);
}

bool covers(const Window &region, const Grid &grid, const Window &ground, const Progress &progress)
{
    const Raster mapped = coverage(region, grid, progress);
    Raster searched = coverage(ground, grid, progress);
    searched.assign([&](Index cell) { return mapped[cell] > 0 ? searched[cell] : 0; });
    return searched.sum() > (1 - 1e-9) * ground.area();
}

} // namespace

SeriesMap::SeriesMap(const Series &series, const Window &region, const SeriesOptions &options, const Progress &progress)
    : m_series(series), m_departures(fitDepartures(series, region, options.model.effects, progress.part(0, 0.6))),
      m_pooled(m_departures->pooled()), m_levels(series.size(), 1)
{
    const Observed observed = options.interpret ? options.interpret(m_pooled) : Observed(m_pooled, progress);
    m_fitted = fitSurvey(observed, options.model, progress.part(0.6, 0.75));
    MapOptions map;
    map.cellSize = options.cellSize;
    map.memory = options.memory;
    map.clamp = false;
    const auto mapOn = [&](const Window &ground, const Progress &part) {
        Raster intensity = mapIntensity(observed, m_fitted, ground, map, part).intensity;
        const Grid cells = intensity.grid();
        return Whole{std::move(intensity), m_departures->sharesOn(cells)};
    };
    m_onRegion = mapOn(region, progress.part(0.75, 0.9));

    const Survey &survey = series.survey();
    if (!covers(region, grid(), survey.window, progress.silent())) {
        const Box &bounds = survey.window.bounds();
        map.cellSize = gridOfAbout(std::max(2.5e5, static_cast<double>(grid().size())), bounds, grid().cell).cell;
        m_onGround = mapOn(Window(bounds), progress.silent());
    }
    const Grid &ground = onGround().intensity.grid();
    m_effort = survey.effort ? survey.effort->sample(ground, progress.silent()) : Raster(ground, 1);
    forEachTask(series.size(), progress.part(0.9, 1), [&](Index period) {
        const double expected = expectedIn(period, progress.silent()).exposure.cells.sum();
        m_levels[period] = expected > 0 ? m_departures->held(period) / expected : 1;
    });
}

SeriesMap::~SeriesMap() = default;

Raster SeriesMap::Whole::in(Index period) const
{
    Raster own = shareIn(period);
    // The linear predictor stands in for a map that does not converge, and can dip below zero.
    own.assign([&](Index cell) { return std::max(intensity[cell], 0.0) * own[cell]; });
    return own;
}

Observations SeriesMap::expectedIn(Index period, const Progress &progress) const
{
    Raster weight = onGround().in(period);
    weight.assign([&](Index cell) { return m_levels[period] * weight[cell] * m_effort[cell]; });
    return m_series.bin(period, weight.grid(), weight, progress);
}

Raster SeriesMap::intensity(Index period, const Progress &progress) const
{
    Raster intensity = m_onRegion.in(period);
    intensity.assign([&](Index cell) { return m_levels[period] * intensity[cell]; });
    if (m_series.size() == 1 || m_series.survey().plots.empty() || !m_fitted.isOfDistricts())
        return intensity;

    // What a district holds in one period, beyond its lasting effect, is no noise either.
    LatentModel latent = m_fitted.latent.value();
    latent.samples = m_departures->noise();
    Raster bend(m_effort.grid(), 1);
    const std::shared_ptr<const Routes> routes = routesOn(bend.grid(), m_series.survey().barriers.get(), progress);
    addDistrictEffects(latent, expectedIn(period, progress).exposure, routes.get(), 0, bend, progress);
    bend = resampled(bend, grid(), progress);
    intensity.assign([&](Index cell) { return intensity[cell] * bend[cell]; });
    return intensity;
}

} // namespace ppkrige
