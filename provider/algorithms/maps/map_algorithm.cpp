#include "map_algorithm.h"

#include "../../framework/free_memory.h"
#include "../../framework/map_outputs.h"
#include "../../messages.h"
#include "core/correlation/families.h"
#include "core/correlation/fit.h"
#include "core/survey/places.h"
#include "map_report.h"

#include <cmath>

namespace ppkrige {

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
    m_model = ModelChoice::ofModel(arguments);
    m_model.readPredictor(arguments);
    m_model.prepare(m_inputs);
    m_unit = UnitChoice(arguments);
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
    m_creationOptions = readCreationOptions(arguments);
}

ModelOptions MapAlgorithm::modelOptions(SurveyData &data, const Progress &progress) const
{
    ModelOptions options = m_model.optionsFor(data.survey, data.plane, progress);
    options.maxDistance = m_maxDistance;
    options.partial = m_tile && std::isfinite(m_tile->margin);
    if (m_options.method == Method::Interpolator && options.predictor == PredictorKind::LogGaussian) {
        progress.inform(say("The linear predictor is used, since count over area belongs to it. Choose filtered "
                            "kriging (METHOD=0) for the log-Gaussian one."));
        options.predictor = PredictorKind::Linear;
    }
    if (m_level)
        options.level = *m_level / m_unit.resolve(data.plane.metresPerUnit(), m_options.cellSize).squareMetres;
    return options;
}

SurveyModel MapAlgorithm::fit(const Survey &survey, ModelOptions options, Run &run) const
{
    // Count over area needs no model, so a few points will do.
    const bool needsModel = m_options.method == Method::Filtered || run.wants("OUTPUT_VARIANCE") ||
                            run.wants("OUTPUT_MODEL") || !survey.covariates.empty();
    if (needsModel || options.model)
        return fitSurvey(survey, options, run.progress(0.2, 0.4));
    // Its errors allow for groups, which only a fit can tell from rounded positions.
    const bool wantsErrors = run.wants("OUTPUT_ERROR") || run.wants("OUTPUT_LOWER") || run.wants("OUTPUT_UPPER");
    const double dispersion = wantsErrors && survey.count() > 0 ? dispersionOf(placesOf(survey.points)) : 1;
    if ((run.wants("OUTPUT_HTML") || dispersion != 1) && survey.countToFit() >= fewestPointsToFit)
        return fitSurvey(survey, options, run.progress(0.2, 0.4));
    options.model = std::make_shared<MixtureModel>();
    options.dispersion = dispersion;
    return fitSurvey(survey, options, run.progress().silent());
}

void MapAlgorithm::compute(Run &run)
{
    if (m_tile) {
        m_tile->margin = m_model.margin(m_inputs, m_options.finestScale);
        m_tile->needsAllPlots = m_model.hasPlotNoise();
    }
    SurveyData data = readSurvey(m_inputs, m_tile, run.progress(0, 0.2));
    run.expectRasters(data.plane, data.bounds);
    const Window box(data.bounds);
    const Window &region = keepsToWindow() ? data.survey.window : data.region ? *data.region : box;
    MapOptions options = m_options;
    options.bounds = data.bounds;
    options.extent = data.extent;
    options.memory = freeMemory();
    askForWantedRasters(run, m_confidence, options);
    // An absurd grid is refused before the fit, not after it.
    if (options.cellSize > 0)
        mapGrid(region, options, options.cellSize);

    const ModelOptions model = modelOptions(data, run.progress());
    requireOutputsOf(model.possiblePredictor(), options);
    // The interpolator is the count in each cell, wherever the points were recorded.
    if (options.method == Method::Interpolator)
        data.rounding.reset();
    const std::optional<Survey> squares = m_model.squaresFor(data, run.progress());
    const Survey &survey = squares ? *squares : data.survey;
    const SurveyModel fitted = fit(survey, model, run);
    const IntensityMap map = mapIntensity(survey, fitted, region, options, run.progress(0.4, 0.88));

    AreaUnit unit = m_unit.resolve(data.plane.metresPerUnit(), map.intensity.grid().cell);
    unit.perEffort = data.survey.hasEffort();
    const QString cover =
        keepsToWindow() || m_tile ? QString() : describeCover(region, data.survey.window, run.progress().silent());
    if (!cover.isEmpty())
        run.progress().inform(cover.toStdString());
    writeMapOutputs(run, {fitted, data.rounding, options, map, unit}, run.progress(0.88, 0.98));
    run.writeReport([&] {
        std::optional<CorrelationTable> correlation;
        TableOptions table;
        table.simulationsOfField = 39;
        if (data.survey.countToFit() >= fewestPointsToFit)
            correlation = tabulateCorrelation(data.survey, fitted, table, run.progress(0.98, 1));
        return mapReport(run.reportContext(m_inputs, unit), data.survey, fitted, options, map, cover, correlation);
    });
}

} // namespace ppkrige
