#include "stages.h"

#include "../loggaussian/field_fit.h"
#include "../loggaussian/field_map.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../trend/regression.h"
#include "../tuning.h"
#include "effective_counts.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The cell of the grid over the whole survey. It is finer where a short longest distance would leave it no terms.
double cellFor(const Box &bounds, const FieldFitting &fitting)
{
    const double usual = gridOfAbout(square(tuning::usualFitSide), bounds).cell;
    const double finest = gridOfAbout(square(tuning::mostFitSide), bounds).cell;
    return std::max({finest, std::min(usual, fitting.widestScale / 4), fitting.resolution / 3});
}

/// The trend's regression on its own fine grid, whose cells the field takes several at a time.
class JointTrend {
public:
    JointTrend(const Survey &survey, const EffectiveCounts &counts, const Grid &grid, double fieldCell,
               EffectShape shape, const Progress &progress)
        : m_counts(counts), m_grid(grid), m_factor(std::max<Index>(1, std::lround(fieldCell / grid.cell))),
          m_ground(survey, {}, grid, progress), m_progress(progress.silent())
    {
        const Observations plain = bin(counts.survey(), grid, m_ground.weight(), m_progress);
        m_intensity = plain.counts.sum() / plain.exposure.cells.sum();
        m_regression = TrendRegression::ofCounts(survey.covariates, m_ground.covariates,
                                                 counts.atIntensity(plain, m_intensity), shape, m_progress);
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
        const Observations fine = bin(m_counts.survey(), m_grid, weight(), m_progress);
        return m_counts.atIntensity({fine.counts.merged(m_factor), fine.exposure.merged(m_factor), {}}, m_intensity);
    }

    void improve(Posterior &posterior)
    {
        m_regression->stepWith(posterior, m_factor, m_progress);
        posterior.setData(ObservationOperator(observations()));
    }

private:
    const EffectiveCounts &m_counts;
    Grid m_grid;
    Index m_factor;

    double m_intensity = 0;
    Ground m_ground;
    Progress m_progress;
    std::optional<TrendRegression> m_regression;
};

} // namespace

SurveyModel withLatentModel(SurveyModel linear, const Observed &observed, const ModelRequest &request,
                            const std::optional<Grid> &trendGrid, const Progress &progress)
{
    // The likelihood finds faint structure in random points too, so the pairs must show clustering first.
    if (linear.model->flat()) {
        linear.latent.emplace();
        return linear;
    }
    progress.begin(text("Fitting the log-Gaussian field"));
    const Survey &survey = observed.survey();
    const Observed seen = observed.within(linear.weight);
    FieldFitting fitting;
    fitting.widestScale =
        std::min(survey.window.bounds().longerSide(), request.maxDistance > 0 ? request.maxDistance : infinity) / 2;
    fitting.exponential = request.family == Family::LogGaussian;
    fitting.resolution = spacingOf(seen.units().plots, progress);
    // Finer terms would put a bump on each plot.
    fitting.finestScale = tuning::finestPerSpacing * fitting.resolution;

    LatentModel latent;
    if (seen.isLocated())
        latent.groups = fitGroupSizes(seen.places(), fitting.widestScale, progress.part(0, 0.1));
    else if (linear.dispersion > 1)
        latent.plotNoise = fitPlotNoise(seen.units().plots, fitting.resolution, progress);
    const EffectiveCounts counts(seen, latent, linear.dispersion, progress);

    const Progress rest = progress.part(0.1, 1);
    const double cell = cellFor(survey.window.bounds(), fitting);
    fitting.widestScale = std::max(fitting.widestScale, 2 * cell);
    std::optional<JointTrend> joint;
    if (trendGrid && linear.trend.effectCount() > 0) {
        joint.emplace(survey, counts, *trendGrid, cell, request.effects, rest);
        fitting.improveRest = [&](Posterior &posterior) { joint->improve(posterior); };
    }
    const auto binOn = [&](const Grid &grid) {
        return bin(counts.survey(), grid, Ground(survey, joint ? joint->trend() : linear.trend, grid, rest).weight(),
                   rest);
    };
    Observations whole = joint ? joint->observations() : binOn(Grid::over(survey.window.bounds(), cell));
    const double intensity = joint ? joint->intensity() : whole.counts.sum() / whole.exposure.cells.sum();
    fitting.observe = [&](const Grid &grid) { return counts.atIntensity(binOn(grid), intensity); };
    const std::optional<LatentField> field =
        fitField(joint ? std::move(whole) : counts.atIntensity(std::move(whole), intensity), fitting, rest);
    if (!field) {
        progress.warn(text("The log-Gaussian fit did not converge, so the linear predictor is used. Check the data for "
                           "wild counts or efforts."));
        return linear;
    }
    SurveyModel fitted = std::move(linear);
    latent.field = *field;
    fitted.latent = std::move(latent);
    if (joint) {
        fitted.trend = joint->trend();
        fitted.weight = joint->weight();
    }
    return fitted;
}

/// The next octave has half the variance of the finest term, as an exponential covariance would have, or two
/// standard errors of a count of close pairs if that is less.
Gaussian unresolvedTerm(const LatentModel &latent, const Model &model, const Survey &survey)
{
    // Counts in plots hold no pairs.
    if (!latent.groups || latent.field.terms.empty())
        return {0, 1};
    const LatentField::Term &finest = latent.field.terms.front();
    const double scale = finest.scale / 2;
    const double places = survey.count() / latent.groups->mean;
    const double pairs =
        square(places) * (1 + std::max(0.0, model.excess(scale))) * pi * square(scale) / (4 * survey.window.area());
    return {std::min(finest.variance / tuning::unresolvedFall, tuning::unresolvedBound / std::sqrt(pairs)), scale};
}

} // namespace ppkrige
