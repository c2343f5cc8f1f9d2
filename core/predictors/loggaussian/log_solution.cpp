#include "log_solution.h"

#include "../../correlation/families.h"
#include "../../loggaussian/covariances/graph.h"
#include "../../loggaussian/districts.h"
#include "../../loggaussian/field_fit.h"
#include "../../support/errors.h"
#include "../../support/text.h"
#include "../../survey/barrier_grid.h"
#include "../../survey/gap_depth.h"
#include "../../survey/grid_size.h"
#include "../../tuning.h"

#include <cmath>
#include <map>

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

/// Where the fitted pair correlation will not do, one like the field's. Its exp(C) - 1 has the tails of C, and a peak
/// that is narrower by the root of the variance, and so carries a slope less far into a gap. The peak's height is taken
/// to the second order only.
ModelPtr blendedModel(const SurveyModel &fitted)
{
    ModelPtr correlation = fitted.correlation();
    if (correlation == fitted.model)
        return correlation;
    const double whole = correlation->excess(0);
    std::vector<Gaussian> terms;
    for (const auto &[variance, scale] : correlation->gaussians())
        terms.insert(terms.end(), {{variance * whole / 2, scale / std::sqrt(1 + whole)}, {variance, scale}});
    return std::make_shared<MixtureModel>(terms);
}

/// Shares each term between the nearest octaves of a field, whose bumps are there already.
LatentField onOctaves(const std::vector<Gaussian> &terms, const LatentField &field, double cell)
{
    const double origin = field.terms.empty() ? cell : field.terms.front().scale;
    std::map<int, double> variances;
    for (const auto &[weight, scale] : terms) {
        const double octave = std::log2(scale / origin);
        const auto below = static_cast<int>(std::floor(octave));
        variances[below] += weight * (below + 1 - octave);
        variances[below + 1] += weight * (octave - below);
    }
    LatentField shared;
    for (const auto &[octave, variance] : variances)
        if (variance > 1e-6)
            shared.terms.push_back({variance, std::ldexp(origin, octave), 0});
    return shared;
}

WorkArea affordableArea(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, const MapOptions &options)
{
    const WorkArea area(survey, fitted, wanted, options.finestScale);
    // The observations twice, ten vectors of the solver, the spectral approximation's and the spectra. Errors keep the
    // posteriors, and add the kernel, its sums and the pyramid.
    const double forErrors = options.needsErrors() ? 130 + 8 * static_cast<double>(fitted.trend.effectCount()) : 0;
    const double bytes = 190 + 3 * bytesOfGround(survey) / 2 + forErrors;
    if (!survey.barriers)
        requireAffordable(area.grid, bytes, options.memory);
    else // The ways between the cells are numbered in 32 bits, which this much memory would outgrow.
        requireAffordable(area.grid, bytes + 1000, std::min(options.memory, 3e10));
    return area;
}

} // namespace

LogSolution::LogSolution(const Observed &observed, const SurveyModel &fitted, const Grid &wanted,
                         const MapOptions &options, const Progress &progress)
    : m_observed(observed), m_fitted(fitted), m_latent(*fitted.varyingField()),
      m_area(affordableArea(survey(), fitted, wanted, options)),
      m_routes(routesOn(m_area.grid, survey().barriers.get(), progress)),
      m_ground(survey(), fitted.trend, m_area.grid, progress), m_weight(m_ground.weight()),
      m_seen(observed.within(m_weight)), m_counts(m_seen, m_latent, fitted.dispersion, progress),
      m_finestScale(options.finestScale)
{
    requirePoints(fitted.intensity);
    std::optional<FieldMap> field = mapIndividuals(options, progress.part(0.05, 0.8));
    if (!field && m_routes)
        throw InputError(
            text("The map among the {barriers} did not converge. Check that the model is one for these data."));
    if (!field) {
        progress.warn(
            text("The log-Gaussian map did not converge, so the linear predictor is used. Check that the model "
                 "is one for these data."));
        return;
    }
    // Binning again is quicker than holding these through the solve.
    Observations observations = binAmong(survey().barriers.get(), survey(), m_area.grid, m_weight, false, progress);
    const double count = observations.counts.sum();
    const bool holdsCount = m_area.complete && count > 0;
    const Raster depth = depthInGaps(observations);
    Raster exposure;
    if (depth.empty() || field->priorVariance <= 0) {
        exposure = std::move(observations.exposure.cells);
    } else {
        exposure = holdsCount ? observations.exposure.cells : Raster();
        drawGapsToLinear(*field, depth, linearMap(std::move(observations), progress.part(0.8, 1)));
    }
    if (!holdsCount)
        m_level = fitted.level.value_or(fitted.intensity);
    else if (m_districts.plots.empty())
        m_level = count / dot(exposure, field->ratio);
    else
        m_level = levelOfDistricts(m_latent, m_districts.plots, field->ratio);
    m_intensity = std::move(field->ratio);
    m_intensity.assign([&](Index cell) { return m_level * m_intensity[cell]; });
    if (m_districts.plots.empty())
        return;
    addDistrictEffects(m_latent, m_districts, m_routes.get(), options.finestScale, m_intensity, progress.silent());
    m_layers.front().field = withDistrictEffects(m_latent);
}

double LogSolution::dispersionAt(Index cell) const
{
    return m_counts.dispersionAt(m_intensity[cell] * m_ground.trendOrMeanAt(cell), m_sizes.empty() ? 0 : m_sizes[cell]);
}

std::optional<FieldMap> LogSolution::mapIndividuals(const MapOptions &options, const Progress &progress)
{
    const Grid &grid = m_area.grid;
    const Box whole = options.bounds.value_or(grid.bounds());
    m_phase = {std::llround((whole.top - grid.top) / grid.cell), std::llround((grid.left - whole.left) / grid.cell)};
    const auto solve = [&](ObservationOperator data, const LatentField &field, const Progress &part) {
        std::optional<FieldMap> map = mapField(
            std::move(data), field,
            {options.finestScale, m_phase, options.needsErrors(), whole.area() / grid.cellArea(), m_routes}, part);
        if (map)
            m_layers.push_back({field, std::move(map->posterior), {}});
        return map;
    };
    const GroupSizes sizes = m_latent.groups.value_or(GroupSizes());
    const bool sizesVary = !sizes.field.terms.empty() && sizes.mean > sizes.least;
    Observations counts = m_counts.bin(grid, m_weight, progress);
    if (m_latent.districts.ofEffects > 0)
        m_districts = counts.exposure;
    std::optional<FieldMap> map = solve(m_counts.atIntensity(std::move(counts), m_fitted.intensity / sizes.mean),
                                        m_latent.field, progress.part(0, sizesVary ? 0.7 : 1));
    if (!map || !sizesVary)
        return map;

    const std::optional<FieldMap> ofSizes =
        solve(ObservationOperator(observeSizes(m_seen.places(), sizes, grid, survey().barriers.get())),
              m_latent.groups.value().field, progress.part(0.7, 1));
    if (!ofSizes)
        return {};
    const double varying = 1 - sizes.least / sizes.mean;
    const auto relativeSize = [&](Index cell) { return 1 + varying * (ofSizes->ratio[cell] - 1); };
    map->ratio.assign([&](Index cell) { return map->ratio[cell] * relativeSize(cell); });
    m_sizes = Raster::of(grid, [&](Index cell) { return sizes.mean * relativeSize(cell); });
    m_layers.back().sensitivity =
        Raster::of(grid, [&](Index cell) { return varying * ofSizes->ratio[cell] / relativeSize(cell); });
    map->addVarianceOf(*ofSizes, varying);
    return map;
}

Raster LogSolution::linearMap(Observations observations, const Progress &progress) const
{
    const double mean = m_fitted.intensity;
    const double noise = m_counts.areSamples() ? dispersion() : m_fitted.dispersion;
    const ModelPtr model = blendedModel(m_fitted);
    if (!m_routes)
        return Kriging(std::move(observations), model, {Covariance::CellAverage, GivenMean{mean}, noise, m_finestScale},
                       progress)
            .intensity();
    // The first Newton step from an even field is that kriging.
    const LatentField field = onOctaves(model->gaussians(), m_layers.front().field, m_area.grid.cell);
    Posterior even(ObservationOperator(atIntensity(std::move(observations), mean, noise)),
                   std::make_shared<GraphCovariance>(field, m_routes, progress), Mean::Known);
    Raster map =
        even.covariance().surfaceOf(even.respond(even.score(), progress, 1e-4).weights, m_finestScale, progress);
    map.assign([&](Index cell) { return mean * (1 + map[cell]); });
    return map;
}

/// Real patterns are not log-normal, and where much of the field is unknown its exponential is fragile. The linear map
/// is not, but has rings and shows the window's outline. So it is blended in, with a bounded weight that grows from
/// nothing at the edge of seen ground.
void LogSolution::drawGapsToLinear(FieldMap &map, const Raster &depth, const Raster &linear) const
{
    const double fade = tuning::fadePerScale * typicalScale(m_latent, m_finestScale);
    const double mean = m_fitted.intensity;
    const Raster variance = map.variance();
    map.ratio.assign([&](Index cell) {
        if (depth[cell] == 0)
            return map.ratio[cell];
        // A gap narrower than the finest scale must not show in the map.
        const double shown = m_finestScale > 0 ? -std::expm1(-square(depth[cell] / m_finestScale)) : 1;
        const double unseen = -shown * std::expm1(-depth[cell] / fade);
        const double unknown = variance[cell] / map.priorVariance;
        const double towards = std::clamp(linear[cell] / (mean * map.ratio[cell]), 1 / tuning::widestBlendedRatio,
                                          tuning::widestBlendedRatio);
        const double drawn = map.ratio[cell] * std::pow(towards, tuning::mostBlendingWeight * unseen * unknown);
        // A steep slope, carried on into a gap, would raise a hotspot that nothing has seen.
        const double plausible = std::max(1.0, linear[cell] / mean);
        if (drawn <= plausible)
            return drawn;
        const double excess = std::log(drawn / plausible);
        return plausible * std::exp(excess / (1 + tuning::slopeDamping * unseen * std::sqrt(unknown) * excess));
    });
}

} // namespace ppkrige
