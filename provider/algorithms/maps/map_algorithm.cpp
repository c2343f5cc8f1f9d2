#include "map_algorithm.h"

#include "../../framework/map_outputs.h"
#include "../../messages.h"
#include "../../report/fit_sections.h"
#include "../../report/page.h"
#include "../../report/sections.h"
#include "core/mapping/map_model.h"

#include <cmath>

namespace ppkrige {
namespace {

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map, const QString &cover,
                     const std::optional<CorrelationTable> &correlation, const FitSections &checks)
{
    const QString mean = tr("{} {}", fitted.intensity * context.unit.squareMetres, context.unit.label());
    const QString found = fitted.intensityKnown ? tr("The mean density was given as {}.", mean)
                                                : tr("From {}{}, the mean density is {}.",
                                                     describeData(survey, context.presentation.quantity),
                                                     context.groundIsHull ? say(" (a guessed hull)") : "", mean);
    Page page = pageFor(context, tr("Density of {}", context.presentation.title()), (found + " " + cover).trimmed());
    addMapFigures(page, context, map,
                  {tr("The density. {}", describeOutline(context)), survey.window, survey.points, options.confidence,
                   tr(R"(For the number in an area, use "Totals by zone".)")});
    if (correlation) {
        page.heading(tr("How the points cluster"));
        addCorrelationFigure(page, *correlation);
    }
    checks.addTo(page);
    addEffects(page, fitted);
    return finished(page, context, mapMethods(context, survey, fitted, options, map));
}

} // namespace

void MapAlgorithm::declare(Form &form) const
{
    declareFindings(form, m_findings);
    declareOwn(form);
    declareCellSize(form, tr("Leave it empty for a size that resolves the pattern.")).advanced();
    declareFinestScale(form);
    declareQuantity(form);
    declareAreaUnit(form);
    declareColourLimit(form);
    declarePredictor(form);
    declareModel(form);
    declareConfidence(form, tr("How often the lower and upper limits should hold a cell's true density."))
        .optional()
        .advanced();
    declareClamp(form);
    form.real({"MEAN_INTENSITY", tr("Level far from data (per unit of area)"),
               tr("For tiles, with a known mean density: the level that the map tends to, if it is another. A map's "
                  "metadata give the two as SURVEY_INTENSITY and MEAN_INTENSITY.")})
        .optional()
        .advanced();
    form.real({"MAX_DISTANCE", tr("Longest distance to fit (metres)"),
               tr("Bounds the model's range, and with it the data that a tile needs. Leave it empty to follow the "
                  "survey's size.")})
        .optional()
        .advanced();
    form.extent({"EXTENT", tr("Tile extent"),
                 tr("Makes only this part of the map, on the same grid. With a saved model and a known mean, only the "
                    "data within reach are read.")})
        .optional()
        .advanced();
    declareCreationOptions(form);

    declareMapOutputs(form);
}

void MapAlgorithm::read(const Arguments &arguments)
{
    m_inputs = surveyInputs(arguments, m_findings);
    readOwn(arguments, m_inputs, m_options);
    m_model = ModelChoice(arguments, m_inputs);
    m_options.cellSize = arguments.real("CELL_SIZE");
    m_options.finestScale = arguments.real("FINEST_SCALE");
    m_confidence = readConfidence(arguments);
    m_options.clamp = arguments.flag("CLAMP");
    if (arguments.given("MEAN_INTENSITY") && !arguments.given("INTENSITY"))
        refuse("MEAN_INTENSITY is used only beside a known INTENSITY. Give that too, or leave both out.");
    if (arguments.given("MEAN_INTENSITY"))
        m_level = arguments.real("MEAN_INTENSITY");
    m_maxDistance = arguments.real("MAX_DISTANCE");
    m_tile = arguments.tile("EXTENT");
    if (m_tile && m_inputs.barriers)
        refuseTilesAmongBarriers();
    if (m_options.method == Method::Interpolator && m_inputs.barriers)
        refuse("Count over area (METHOD=1) does no smoothing, so BARRIERS have no part in it. Leave out one of them.");
}

void MapAlgorithm::compute(Run &run)
{
    if (m_tile) {
        m_tile->margin = m_model.margin(m_inputs, m_options.finestScale);
        m_tile->needsAllPlots = m_model.hasPlotNoise();
    }
    SurveyData data = readSurvey(m_inputs, m_tile, run.progress(0, 0.2));
    run.expectRasters(data.plane, data.bounds);
    const Window box = data.region ? Window() : data.coast.region(Window(data.bounds), run.progress());
    const Window &region = keepsToWindow() ? data.survey.window : data.region ? *data.region : box;
    MapOptions options = m_options;
    options.bounds = data.bounds;
    options.extent = data.extent;
    options.memory = freeMemory();
    askForWantedRasters(run, m_confidence, options);
    // An absurd grid is refused before the fit, not after it.
    if (options.cellSize > 0)
        mapGrid(region, options, options.cellSize);

    // The interpolator is the count in each cell, wherever the points were recorded.
    if (options.method == Method::Interpolator)
        data.rounding.reset();
    const Analysis analysis = m_model.analysisOf(data, run.progress());
    ModelOptions model = suitedTo(options.method, analysis.model, run.progress());
    model.maxDistance = m_maxDistance;
    model.partial = m_tile && std::isfinite(m_tile->margin);
    if (m_level)
        model.level = *m_level / areaUnit(data.plane, m_options.cellSize).squareMetres;
    requireOutputsOf(model.possiblePredictor(), options);

    const ModelUse use = run.wants("OUTPUT_MODEL")  ? ModelUse::Saved
                         : run.wants("OUTPUT_HTML") ? ModelUse::Described
                                                    : ModelUse::None;
    const SurveyModel fitted = fitForMap(analysis.observed, model, options, use, run.progress(0.2, 0.4));
    const IntensityMap map = mapIntensity(analysis.observed, fitted, region, options, run.progress(0.4, 0.88));
    AreaUnit unit = areaUnit(data.plane, map.intensity.grid().cell);
    unit.perEffort = data.survey.hasEffort();
    const QString cover =
        keepsToWindow() || m_tile ? QString() : describeCover(region, data.survey.window, run.progress().silent());
    if (!cover.isEmpty())
        run.progress().inform(cover.toStdString());
    writeMapOutputs(run, {fitted, data.rounding, options, map, unit}, run.progress(0.88, 0.98));
    run.writeReport([&] {
        std::optional<CorrelationTable> correlation;
        TableOptions table;
        table.simulationsOfField = usualSimulations;
        // Samples have their residuals instead.
        if (data.survey.countToFit() >= fewestPointsToFit && !(fitted.latent && fitted.latent->samples))
            correlation = tabulateCorrelation(data.survey, fitted, table, run.progress(0.98, 1));
        return mapReport(run.reportContext(m_inputs, unit), data.survey, fitted, options, map, cover, correlation,
                         {data, analysis.observed, fitted, run.progress()});
    });
}

} // namespace ppkrige
