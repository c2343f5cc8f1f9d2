#include "log_predictor.h"

#include "../loggaussian/group_sizes.h"
#include "../loggaussian/plot_noise.h"
#include "../survey/gap_depth.h"
#include "../survey/grid_size.h"
#include "../survey/places.h"
#include "latent_fit.h"
#include "work_area.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The geometric mean of the scales that the map shows, by their variance.
double typicalScale(const LatentModel &latent, double finestScale)
{
    double variance = 0;
    double logarithms = 0;
    for (const Gaussian &term : latent.outline()->gaussians())
        if (term.scale >= finestScale) {
            variance += term.weight;
            logarithms += term.weight * std::log(term.scale);
        }
    return std::exp(logarithms / variance);
}

} // namespace

Observations LogPredictor::weighedCounts(const Observations &observations, const Raster &weight,
                                         const Progress &progress) const
{
    if (!m_latent.plotNoise)
        return observations;
    std::optional<Survey> plots = m_survey.plots.empty() ? countedAtCentres(m_survey) : m_survey;
    if (!plots)
        return observations;
    return bin(weighedByNoise(std::move(*plots), *m_latent.plotNoise, m_fitted.dispersion, progress),
               observations.grid(), weight, progress);
}

std::optional<FieldMap> LogPredictor::mapIndividuals(const Observations &observations, const Raster &weight,
                                                     const MapOptions &options, const Progress &progress) const
{
    const Grid &grid = observations.grid();
    const Box whole = options.bounds.value_or(grid.bounds());
    const Phase phase{std::llround((whole.top - grid.top) / grid.cell),
                      std::llround((grid.left - whole.left) / grid.cell)};
    const auto solve = [&](Observations data, const LatentField &field, const Progress &part) {
        return mapField(std::move(data), field, options.finestScale, phase, part);
    };
    if (!m_latent.groups)
        return solve(
            atIntensity(weighedCounts(observations, weight, progress), m_fitted.intensity, m_fitted.dispersion),
            m_latent.field, progress);

    const PointPattern places = placesOf(observable(m_survey, weight).points);
    const GroupSizes &sizes = *m_latent.groups;
    const bool sizesVary = !sizes.field.terms.empty() && sizes.mean > sizes.least;
    const bool single =
        std::all_of(places.begin(), places.end(), [](const CountedPoint &place) { return place.count == 1; });
    std::optional<FieldMap> map =
        solve(atIntensity(single ? observations : bin(singlyAt(places, m_survey), grid, weight, progress),
                          m_fitted.intensity / sizes.mean, 1),
              m_latent.field, progress.part(0, sizesVary ? 0.7 : 1));
    if (!map || !sizesVary)
        return map;
    const std::optional<FieldMap> ofSizes =
        solve(observeSizes(places, sizes, grid), sizes.field, progress.part(0.7, 1));
    if (!ofSizes)
        return {};
    const double varying = 1 - sizes.least / sizes.mean;
    const auto relativeSize = [&](Index cell) { return 1 + varying * (ofSizes->ratio[cell] - 1); };
    map->ratio.assign([&](Index cell) { return map->ratio[cell] * relativeSize(cell); });
    map->variance.assign([&](Index cell) { return map->variance[cell] + square(varying) * ofSizes->variance[cell]; });
    map->priorVariance += square(varying) * ofSizes->priorVariance;
    return map;
}

/// Real patterns are not log-normal, and where much of the field is unknown its exponential is fragile. The linear map
/// is not, but has rings and shows the window's outline. So it has a bounded say, which grows from nothing at the
/// edge of seen ground. `tools/experiments accuracy designs` measures the constants.
void LogPredictor::drawGapsToLinear(FieldMap &map, const Observations &observations, double finestScale,
                                    const Progress &progress) const
{
    constexpr double mostSay = 0.7;
    constexpr double widestRatio = 3;
    constexpr double stiffness = 2;
    constexpr double fadePerScale = 0.25;
    const Raster depth = depthInGaps(observations);
    if (depth.largest() <= 0 || map.priorVariance <= 0)
        return;
    const double fade = fadePerScale * typicalScale(m_latent, finestScale);
    const double mean = m_fitted.intensity;
    const Raster linear =
        Kriging(observations, m_fitted.model,
                {Covariance::CellAverage, GivenMean{mean}, m_fitted.dispersion, finestScale}, progress)
            .intensity();
    map.ratio.assign([&](Index cell) {
        // A gap narrower than the finest scale must not show in the map.
        const double shown = finestScale > 0 ? -std::expm1(-square(depth[cell] / finestScale)) : 1;
        const double unseen = -shown * std::expm1(-depth[cell] / fade);
        const double unknown = map.variance[cell] / map.priorVariance;
        const double towards = std::clamp(linear[cell] / (mean * map.ratio[cell]), 1 / widestRatio, widestRatio);
        const double drawn = map.ratio[cell] * std::pow(towards, mostSay * unseen * unknown);
        // A steep slope, carried on into a gap, would raise a hotspot that nothing has seen.
        const double plausible = std::max(1.0, linear[cell] / mean);
        const double excess = std::log(drawn / plausible);
        return excess > 0 ? plausible * std::exp(excess / (1 + stiffness * unseen * std::sqrt(unknown) * excess))
                          : drawn;
    });
}

Raster LogPredictor::relativeSquaredError(const FieldMap &map, const Prediction &prediction, const Block &wanted) const
{
    // A log-normal's variance is ruled by a tail that no data show, so the pair correlation bounds it.
    const double highest = Kernel(*m_fitted.model, Covariance::CellAverage, map.ratio.grid().cell, 1, 1).atZero();
    const double ofMean = m_fitted.intensityKnown ? 0 : m_fitted.dispersion / m_survey.count();
    Raster error = map.variance.part(wanted);
    const Trend &trend = m_fitted.trend;
    forEachRun(error.size(), 1 + trend.effectCount(), {}, [&](Index begin, Index end) {
        std::vector<double> columns;
        for (Index cell = begin; cell < end; ++cell) {
            columns.clear();
            for (std::size_t k = 0; k < trend.terms.size(); ++k)
                for (const Effect &effect : trend.terms[k].effects)
                    columns.push_back(trend.terms[k].column(effect, prediction.covariates[k][cell]));
            // The field makes up for an error in the trend as far as it is known itself.
            const double unknown = map.priorVariance > 0 ? error[cell] / map.priorVariance : 1;
            error[cell] = std::min(std::expm1(error[cell]), highest) + unknown * trend.varianceOf(columns) + ofMean;
        }
    });
    return error;
}

Prediction LogPredictor::predict(const Grid &grid, const MapOptions &options, const Progress &progress) const
{
    const WorkArea area(m_survey, m_fitted, grid, options.finestScale);
    // The observations twice, ten vectors of the solver, the local rule's and the spectra.
    requireAffordable(area.grid, 190 + 3 * bytesOfGround(m_survey) / 2, options.memory);
    const Ground ground(m_survey, m_fitted.trend, area.grid, progress);
    const Raster weight = ground.weight();
    const Observations observations = bin(m_survey, area.grid, weight, progress);
    requirePoints(m_fitted.intensity);
    std::optional<FieldMap> field = mapIndividuals(observations, weight, options, progress.part(0.05, 0.8));
    if (!field) {
        progress.warn("The log-Gaussian map did not converge, so the linear predictor is used. Check that the model "
                      "is one for these data.");
        return m_linear.predict(grid, options, progress.silent());
    }
    drawGapsToLinear(*field, observations, options.finestScale, progress.part(0.8, 1));

    const bool holdsCount = area.complete && observations.counts.sum() > 0;
    const double level = holdsCount ? observations.counts.sum() / dot(observations.exposure.cells, field->ratio)
                                    : m_fitted.level.value_or(m_fitted.intensity);
    Prediction prediction{{field->ratio.part(area.wanted), {}, {}, {}, level, PredictorKind::LogGaussian}, {}, {}};
    prediction.setTerrain(ground, area.wanted);
    IntensityMap &map = prediction.map;
    map.intensity.assign([&](Index cell) { return level * map.intensity[cell]; });
    if (options.wantError) {
        map.error = relativeSquaredError(*field, prediction, area.wanted);
        map.error.assign([&](Index cell) { return map.error[cell] * square(map.intensity[cell]); });
    }
    return prediction;
}

} // namespace ppkrige
