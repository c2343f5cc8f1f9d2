#include "../messages.h"
#include "map_figure.h"
#include "page.h"
#include "reports.h"

namespace ppkrige {
namespace {

QString methods(const Survey &survey, const SurveyModel &fitted, const MapOptions &options, const IntensityMap &map)
{
    QStringList sentences{
        tr("The intensity of {} points{} on {} km² of surveyed ground was mapped on cells of {} m with ppkrige {}, by "
           "kriging for point processes (Gabriel et al. 2016).",
           survey.count(), survey.plots.empty() ? "" : say(", counted in {} plots", survey.plots.size()) + ",",
           survey.window.area() / 1e6, map.intensity.grid().cell, PPKRIGE_VERSION)};
    if (options.method == Method::Interpolator) {
        sentences << tr(
            "Their interpolator was used, which on surveyed ground is each cell's count over its surveyed area.");
    } else {
        sentences << (fitted.estimate
                          ? tr("The covariance of the counts came from a model fitted to the edge-corrected pair "
                               "correlation: {}.",
                               fitted.model->describe())
                          : tr("The covariance of the counts came from a given model of the pair correlation: {}.",
                               fitted.model->describe()))
                  << tr("Poisson noise was filtered out, and the mean was {}.",
                        fitted.intensityKnown ? say("taken as known") : say("estimated with the map"));
        if (options.clamp)
            sentences << tr("Negative predictions were set to zero.");
    }
    if (!fitted.trend.empty())
        sentences << tr("The kriging was around a log-linear trend in the covariates, from a Poisson regression.");
    if (fitted.dispersion != 1)
        sentences << tr("Counts were taken to vary {} times as much as those of single points would.",
                        fitted.dispersion);
    if (survey.hasEffort())
        sentences << tr("Intensities are per unit of search effort.");
    if (!map.error.empty())
        sentences << tr("Standard errors take the pair correlation as known.");
    return sentences.join(' ');
}

} // namespace

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map,
                     const std::optional<CorrelationTable> &correlation)
{
    Page page(tr("Intensity of {}", context.subject));
    page.figure(mapFigure(map.intensity, {tr("Points {}", context.unit), Palette::Intensity, context.squareMetres},
                          survey.window, survey.points),
                tr("The intensity. Grey lines bound the surveyed ground, where it averages {} {}.",
                   fitted.intensity * context.squareMetres, context.unit));
    if (!map.error.empty())
        page.figure(mapFigure(map.error, {tr("Standard error {}", context.unit), Palette::Error, context.squareMetres},
                              survey.window),
                    tr("How far the map is likely to be from the true intensity."));
    if (correlation) {
        page.heading(tr("Pair correlation"));
        addCorrelationFigure(page, *correlation);
    }
    addEffects(page, fitted.trend);
    addLog(page, context);
    page.heading(tr("Methods"));
    page.paragraph(methods(survey, fitted, options, map));
    page.paragraph("Gabriel, E., Bonneu, F., Monestiez, P. and Chadœuf, J. (2016). Predicting the intensity of "
                   "partially observed data from a revisited kriging for point processes. arXiv:1604.05868.");
    return page.html();
}

} // namespace ppkrige
