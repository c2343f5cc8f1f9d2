#include "latent_fit.h"

#include "../loggaussian/field_fit.h"
#include "../loggaussian/field_map.h"
#include "../loggaussian/group_sizes.h"
#include "../loggaussian/plot_noise.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../survey/places.h"
#include "../trend/regression.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The cell of the grid over the whole survey. It is finer where a short longest distance would leave it no terms.
double cellFor(const Box &bounds, const FieldFitting &fitting)
{
    const double usual = gridOfAbout(square(192), bounds).cell;
    const double finest = gridOfAbout(square(512), bounds).cell;
    return std::max({finest, std::min(usual, fitting.widestScale / 4), fitting.resolution / 3});
}

/// The trend's regression on its own fine grid, whose cells the field takes several at a time.
class JointTrend {
public:
    JointTrend(const Survey &survey, const Grid &grid, double fieldCell, double dispersion, EffectShape shape,
               const Progress &progress)
        : m_survey(survey), m_grid(grid), m_factor(std::max<Index>(1, std::lround(fieldCell / grid.cell))),
          m_dispersion(dispersion), m_ground(survey, {}, grid, progress), m_progress(progress.silent())
    {
        const Observations plain = bin(survey, grid, m_ground.weight(), m_progress);
        m_intensity = plain.counts.sum() / plain.exposure.cells.sum();
        m_regression = TrendRegression::ofCounts(survey.covariates, m_ground.covariates,
                                                 atIntensity(plain, m_intensity, dispersion), shape, m_progress);
    }

    const Trend &trend() const { return m_regression->trend(); }
    double intensity() const { return m_intensity; }

    Raster weight()
    {
        m_ground.trend = trend().evaluate(m_ground.covariates);
        return m_ground.weight();
    }

    Observations observations()
    {
        const Observations fine = bin(m_survey, m_grid, weight(), m_progress);
        return atIntensity({fine.counts.merged(m_factor), fine.exposure.merged(m_factor), {}}, m_intensity,
                           m_dispersion);
    }

    void improve(Posterior &posterior)
    {
        m_regression->stepWith(posterior, m_factor, m_progress);
        posterior.setData(ObservationOperator(observations()));
    }

private:
    const Survey &m_survey;
    Grid m_grid;
    Index m_factor;
    double m_dispersion;
    double m_intensity = 0;
    Ground m_ground;
    Progress m_progress;
    std::optional<TrendRegression> m_regression;
};

/// Sets the trend and the weight of `fitted` too, if they are fitted and all goes well.
std::optional<LatentField> fitCounts(const Survey &survey, double dispersion, FieldFitting fitting,
                                     const ModelOptions &options, const Grid &trendGrid, SurveyModel &fitted,
                                     const Progress &progress)
{
    const double cell = cellFor(survey.window.bounds(), fitting);
    fitting.widestScale = std::max(fitting.widestScale, 2 * cell);
    std::optional<JointTrend> joint;
    if (options.trend.empty() && fitted.trend.effectCount() > 0) {
        joint.emplace(survey, trendGrid, cell, dispersion, options.effects, progress);
        fitting.improveRest = [&](Posterior &posterior) { joint->improve(posterior); };
    }
    const auto binOn = [&](const Grid &grid) {
        return bin(survey, grid, Ground(survey, joint ? joint->trend() : fitted.trend, grid, progress).weight(),
                   progress);
    };
    Observations whole = joint ? joint->observations() : binOn(Grid::over(survey.window.bounds(), cell));
    const double intensity = joint ? joint->intensity() : whole.counts.sum() / whole.exposure.cells.sum();
    fitting.observe = [&](const Grid &grid) { return atIntensity(binOn(grid), intensity, dispersion); };
    std::optional<LatentField> field =
        fitField(joint ? std::move(whole) : atIntensity(std::move(whole), intensity, dispersion), fitting, progress);
    if (field && joint) {
        fitted.trend = joint->trend();
        fitted.weight = joint->weight();
    }
    return field;
}

} // namespace

Survey singlyAt(PointPattern places, const Survey &survey)
{
    for (CountedPoint &place : places)
        place.count = 1;
    Survey single(std::move(places), survey.window);
    single.effort = survey.effort;
    single.covariates = survey.covariates;
    return single;
}

void adoptMeanSize(const Survey &survey, LatentModel &latent)
{
    if (!latent.groups || survey.points.empty())
        return;
    latent.groups->mean = survey.count() / static_cast<double>(placesOf(survey.points).size());
    latent.groups->least = std::min(latent.groups->least, latent.groups->mean);
}

void warnOfOtherSizes(const Survey &survey, const LatentModel &latent, const Progress &progress)
{
    constexpr double fewestPlaces = 30;
    const auto places = static_cast<double>(placesOf(survey.points).size());
    if (!latent.groups || !latent.groups->field.terms.empty() || places < fewestPlaces)
        return;
    const double size = survey.count() / places;
    if (std::abs(std::log(size / latent.groups->mean)) > std::log(1.5))
        progress.warn(text("The places near this tile hold {} each on average, but the map takes the given model's {}. "
                           "If that is of other data, save a model from a map of all of these.",
                           size, latent.groups->mean));
}

void fitLatentModel(const Survey &survey, const ModelOptions &options, const Grid &trendGrid, SurveyModel &fitted,
                    const Progress &progress)
{
    // The likelihood finds faint structure in random points too, so the pairs must show clustering first.
    if (fitted.model->flat()) {
        fitted.latent.emplace();
        return;
    }
    progress.begin(text("Fitting the log-Gaussian field"));
    LatentModel latent;
    FieldFitting fitting;
    fitting.widestScale =
        std::min(survey.window.bounds().longerSide(), options.maxDistance > 0 ? options.maxDistance : infinity) / 2;
    fitting.exponential = options.family == Family::LogGaussian;
    std::optional<Survey> units = countedAtCentres(survey);
    if (units) {
        units->effort = survey.effort;
        units->covariates = survey.covariates;
    } else if (survey.plots.empty()) {
        PointPattern places = placesOf(observable(survey, fitted.weight).points, progress);
        latent.groups = fitGroupSizes(places, fitting.widestScale, progress.part(0, 0.1));
        units = singlyAt(std::move(places), survey);
    }
    fitting.resolution = spacingOf(units ? units->plots : survey.plots, progress);
    if (fitting.resolution > 0 && fitted.dispersion > 1)
        latent.plotNoise = fitPlotNoise(units ? units->plots : survey.plots, fitting.resolution, progress);
    if (latent.plotNoise)
        units = weighedByNoise(units.value_or(survey), *latent.plotNoise, fitted.dispersion, progress);
    const Survey &counted = units ? *units : survey;
    // Finer terms would put a bump on each plot. `tools/experiments designs` measures the share.
    fitting.finestScale = 0.75 * fitting.resolution;
    const std::optional<LatentField> field = fitCounts(counted, latent.groups ? 1 : fitted.dispersion, fitting, options,
                                                       trendGrid, fitted, progress.part(0.1, 1));
    if (!field) {
        progress.warn(text("The log-Gaussian fit did not converge, so the linear predictor is used. Check the data for "
                           "wild counts or efforts."));
        return;
    }
    latent.field = *field;
    fitted.latent = std::move(latent);
}

} // namespace ppkrige
