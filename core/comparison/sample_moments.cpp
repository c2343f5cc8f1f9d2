#include "sample_moments.h"

#include "../mapping/intensity_map.h"
#include "../support/ranges.h"
#include "../survey/containing_polygons.h"
#include "../survey/grid_size.h"
#include "../survey/observations.h"

namespace ppkrige {

namespace {

/// Empty if the fit fails.
std::vector<Tally::Moments> momentsIn(const Pairing &pairing, Survey survey, const Progress &progress)
{
    // Covariates are of the ratio.
    survey.covariates.clear();
    // Their variances are about the smooth field.
    survey.plotsAreSamples = true;
    ModelOptions options;
    options.predictor = PredictorKind::LogGaussian;
    const SurveyModel fitted = fitSurvey(survey, options, progress);
    const LatentModel *latent = fitted.varyingField();
    if (!latent || !latent->samples)
        return {};
    MapOptions map;
    map.cellSize = gridOfAbout(square(200), survey.window.bounds()).cell;
    const Raster intensity = mapIntensity(survey, fitted, Window(survey.window.bounds()), map, progress).intensity;

    // Within a square the two surveys met other ground, so what the field varies by there is noise too.
    const double apart =
        pairing.basis == Pairing::Basis::Squares ? pairing.tallies.front().shape.bounds().width() / 2 : 0;
    const double unshared = latent->field.covariance(0) - latent->field.covariance(apart);

    std::vector<Tally::Moments> moments(pairing.tallies.size());
    const std::vector<Index> hosts =
        containingPolygons(placesWithin(survey.plots), shapesIn(pairing.tallies), progress);
    for (std::size_t k = 0; k < hosts.size(); ++k)
        if (const double mean = weighPlot(survey.plots[k], intensity.grid(), intensity).exposure.sum();
            hosts[k] != noPolygon) {
            moments[hosts[k]].mean += mean;
            moments[hosts[k]].variance += mean * (latent->samples->varianceOverMean(mean) + unshared * mean);
        }
    return moments;
}

} // namespace

void addSampleMoments(Pairing &pairing, const Survey &cases, const Survey &controls, const Progress &progress)
{
    if (cases.plots.empty() || controls.plots.empty())
        return;
    const std::vector<Tally::Moments> first = momentsIn(pairing, cases, progress);
    const std::vector<Tally::Moments> second = momentsIn(pairing, controls, progress);
    for (std::size_t k = 0; k < std::min(first.size(), second.size()); ++k) {
        pairing.tallies[k].ofCases = first[k];
        pairing.tallies[k].ofControls = second[k];
    }
}

} // namespace ppkrige
