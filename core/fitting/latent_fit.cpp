#include "stages.h"

#include "../loggaussian/districts.h"
#include "../loggaussian/field_fit.h"
#include "../loggaussian/field_map.h"
#include "../loggaussian/sample_fit.h"
#include "../observations/spacing.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../survey/merged_cells.h"
#include "../trend/regression.h"
#include "../trend/trend_error.h"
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
        : m_counts(counts), m_grid(grid),
          m_squares(grid, std::max<Index>(1, std::lround(fieldCell / grid.cell)), survey.barriers.get()),
          m_ground(survey, {}, grid, progress), m_progress(progress.silent())
    {
        const Observations plain = counts.bin(grid, m_ground.weight(), m_progress);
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

    ObservationOperator observations()
    {
        return m_counts.atIntensity(m_squares.sumsOf(m_counts.bin(m_grid, weight(), m_progress)), m_intensity);
    }

    void improve(Posterior &posterior)
    {
        m_regression->stepWith(posterior, m_squares, m_progress);
        posterior.setData(observations());
    }

private:
    const EffectiveCounts &m_counts;
    Grid m_grid;
    MergedCells m_squares;

    double m_intensity = 0;
    Ground m_ground;
    Progress m_progress;
    std::optional<TrendRegression> m_regression;
};

FieldFitting fittingFor(const Observed &seen, const ModelRequest &request, const Progress &progress)
{
    // Samples are often too few to pin down a gradient across the survey by any narrower term.
    const double longest = std::min((seen.isLocated() ? 1 : 2) * seen.survey().window.bounds().longerSide(),
                                    request.maxDistance > 0 ? request.maxDistance : infinity);
    FieldFitting fitting = fittingBetween(spacingAcross(seen.units().plots, progress), longest / 2);
    fitting.exponential = request.family == Family::LogGaussian;
    fitting.barriers = seen.survey().barriers.get();
    if (request.usualField)
        fitting.known = {request.usualField->terms, {}, fitting.resolution, {}};
    return fitting;
}

/// With the columns of a trend that is to be fitted on this grid, or else under the model's.
std::vector<Sample> samplesFor(const Survey &units, const SurveyModel &linear, const std::optional<Grid> &trendGrid,
                               const Progress &progress)
{
    if (!trendGrid)
        return samplesOf(units.plots, linear.weight);
    const Ground ground(units, {}, *trendGrid, progress);
    return samplesOf(units.plots, ground.weight(), priorColumns(linear.trend, ground.covariates));
}

/// Fits the field, unless it is known, and any trend together with it. False if that does not converge.
bool fitOnGrid(SurveyModel &fitted, const Observed &seen, std::optional<FittedField> known, FieldFitting fitting,
               const ModelRequest &request, const std::optional<Grid> &trendGrid, const Progress &progress)
{
    const Survey &survey = seen.survey();
    LatentModel &latent = fitted.latent.value();
    const EffectiveCounts counts(seen, latent, fitted.dispersion, progress);
    const double cell = cellFor(survey.window.bounds(), fitting);
    fitting.widestScale = std::max(fitting.widestScale, 2 * cell);
    std::optional<JointTrend> joint;
    if (trendGrid && fitted.trend.effectCount() > 0) {
        joint.emplace(survey, counts, *trendGrid, cell, request.effects, progress);
        fitting.improveRest = [&](Posterior &posterior) { joint->improve(posterior); };
    }
    const auto binOn = [&](const Grid &grid) {
        return counts.bin(grid, Ground(survey, joint ? joint->trend() : fitted.trend, grid, progress).weight(),
                          progress);
    };
    const Observations plain = joint ? Observations() : binOn(Grid::over(survey.window.bounds(), cell));
    const double intensity = joint ? joint->intensity() : plain.counts.sum() / plain.exposure.cells.sum();
    const auto whole = [&] { return joint ? joint->observations() : counts.atIntensity(plain, intensity); };
    fitting.observe = [&](const Grid &grid) { return counts.atIntensity(binOn(grid), intensity); };

    if (!known)
        known = fitOrAverageField(whole(), fitting, progress.part(0, 0.9));
    if (!known || (known->isAveraged && joint && !fitRestUnder(known->field, whole(), fitting, progress)))
        return false;
    latent.field = known->field;
    // For points the test on their pairs says so, whose false alarms are known.
    if (latent.samples)
        fitted.showsClustering = known->showsClustering;
    else if (!latent.hasBarriers && known->isAveraged && known->field.covariance(0) < tuning::evenVariance)
        latent.field = {};
    if (joint) {
        fitted.trend = joint->trend();
        fitted.weight = joint->weight();
    }
    return true;
}

} // namespace

SurveyModel withLatentModel(SurveyModel linear, const Observed &observed, const ModelRequest &request,
                            const std::optional<Grid> &trendGrid, const Progress &progress)
{
    progress.begin(text("Fitting the log-Gaussian field"));
    const Observed seen = observed.within(linear.weight);
    const FieldFitting fitting = fittingFor(seen, request, progress);
    SurveyModel fitted = linear;
    LatentModel &latent = fitted.latent.emplace();
    latent.hasBarriers = fitting.barriers != nullptr;
    const auto fitsOnGrid = [&](std::optional<FittedField> known, double from) {
        return fitOnGrid(fitted, seen, std::move(known), fitting, request, trendGrid, progress.part(from, 1));
    };
    if (seen.isLocated()) {
        latent.groups = fitGroupSizes(seen.places(), fitting.widestScale, progress.part(0, 0.1));
        if (fitsOnGrid(fitting.known ? std::optional(FittedField{*fitting.known, true}) : std::nullopt, 0.1))
            return fitted;
    } else if (const std::optional<SampleFit> samples =
                   fitSamples(samplesFor(seen.units(), linear, trendGrid, progress), fitting, progress.part(0, 0.5),
                              countingOf(seen))) {
        latent.samples = samples->noise;
        latent.districts = seen.districtWeights();
        // Many squares that cover their ground are nearly as good as located points, and patches would use few of them.
        const bool areLikePoints =
            !fitting.known && seen.areDistricts() && length(seen.units().plots) > tuning::mostExactSamples;
        if (fitsOnGrid(areLikePoints ? std::nullopt : std::optional(samples->field), 0.5))
            return fitted;
    }
    if (latent.hasBarriers)
        throw InputError(
            text("The fit among the {barriers} did not converge. Check the data for wild counts or efforts."));
    progress.warn(text("The log-Gaussian fit did not converge, so the linear predictor is used. Check the data for "
                       "wild counts or efforts."));
    return linear;
}

/// The next octave has half the variance of the finest term, as an exponential covariance would have, or two
/// standard errors of a count of close pairs if that is less.
Gaussian unresolvedTerm(const LatentModel &latent, const Model &model, const Survey &survey)
{
    if (latent.districts.ofEffects > 0)
        return detailOfDistricts(latent);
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
