#include "model_parameters.h"

#include "../input/model/model_file.h"
#include "../input/survey/survey_reader.h"
#include "../messages.h"
#include "core/mapping/map_model.h"
#include "survey_parameters.h"

namespace ppkrige {

Form::Entry declareFamily(Form &form)
{
    QStringList labels;
    for (int family = 0; family <= static_cast<int>(Family::Empirical); ++family)
        labels << tr(labelOf(static_cast<Family>(family)).c_str());
    return form.choice(
        {"PCF_MODEL", tr("Model to fit"),
         tr("The form of the clustering. Flexible suits any; Inhibition is for points that keep apart.")},
        labels);
}

void declareSavedModel(Form &form)
{
    form.modelFile({"MODEL", tr("Saved model"), tr("A model file from an earlier run, to use instead of fitting one.")})
        .optional()
        .advanced();
}

void declareModel(Form &form)
{
    declareFamily(form).advanced();
    declareSavedModel(form);
    declareRasters(form);
    declareBarriers(form);
    form.choice({"COVARIANCE", tr("Covariance of cells"),
                 tr("The cell average is exact. The others are approximations, and are refused where they "
                    "fail.")},
                {tr("Cell average"), tr("Cell centre"), tr("Diagonal")})
        .advanced();
    form.real({"INTENSITY", tr("Known mean density (per unit of area)"),
               tr("Used instead of estimating the mean. With a saved model, it makes tiles join without seams.")})
        .optional()
        .advanced();
}

Form::Entry declarePredictor(Form &form, PredictorKind preset)
{
    const QString help = tr("How the map is worked out. Log-Gaussian suits most surveys: it is usually the more "
                            "accurate, and its errors grow with the density. Linear is quicker.");
    return form
        .choice({"PREDICTOR", tr("Kind of model"),
                 preset == PredictorKind::Linear
                     ? tr("{} Scripts get Linear by default, unless they give barriers.", help)
                     : help},
                {tr("Linear"), tr("Log-Gaussian")}, static_cast<int>(preset))
        .optional()
        .advanced()
        .startingAt(static_cast<int>(PredictorKind::LogGaussian));
}

ModelChoice::ModelChoice(const Arguments &arguments, SurveyInputs &inputs)
{
    const auto choice = [&](const char *name) { return arguments.has(name) ? arguments.choice(name) : 0; };
    if (const QString path = arguments.has("MODEL") ? arguments.file("MODEL") : QString(); !path.isEmpty()) {
        ModelFile saved = readModelFile(path);
        m_options.model = std::move(saved.model);
        m_options.trend = std::move(saved.trend);
        m_options.dispersion = saved.dispersion;
        m_options.latent = std::move(saved.latent);
        m_takesPointsAsTheyAre = saved.takesPointsAsTheyAre;
        inputs.rounding = saved.rounding;
    }
    m_options.effects = static_cast<EffectShape>(choice("EFFECTS"));
    m_options.family = static_cast<Family>(choice("PCF_MODEL"));
    m_options.covariance = static_cast<Covariance>(choice("COVARIANCE"));
    m_options.predictor = inputs.barriers && !(arguments.has("PREDICTOR") && arguments.given("PREDICTOR"))
                              ? PredictorKind::LogGaussian
                              : static_cast<PredictorKind>(choice("PREDICTOR"));
    if (!arguments.has("INTENSITY"))
        return;
    m_unit = UnitChoice(arguments);
    m_cellSize = arguments.real("CELL_SIZE");
    m_intensity = arguments.real("INTENSITY");
    if (arguments.given("INTENSITY") && m_intensity <= 0)
        refuse("A known mean INTENSITY must be above zero. Leave it out to have the mean estimated.");
}

ModelOptions ModelChoice::optionsFor(Survey &survey, const Plane &plane, const Progress &progress) const
{
    ModelOptions options = m_options;
    if (m_intensity > 0)
        options.intensity = m_intensity / m_unit.resolve(plane.metresPerUnit(), m_cellSize).squareMetres;
    if (options.trend.empty())
        return options;
    matchCovariates(options.trend, survey.covariates, progress);
    if (options.effects == EffectShape::Curved && curvesOf(options.trend).empty())
        progress.inform(say(
            "The saved model's trend is used as it is, with straight effects. Leave out MODEL to fit curved ones."));
    return options;
}

Analysis ModelChoice::analysisOf(SurveyData &data, const Progress &progress) const
{
    ModelOptions model = optionsFor(data.survey, data.plane, progress);
    if (m_takesPointsAsTheyAre || !takesPlots(model))
        data.rounding.reset();
    return {interpret(data, progress), std::move(model)};
}

double ModelChoice::margin(const SurveyInputs &inputs, double finestScale) const
{
    ModelOptions options = m_options;
    // The plane is not chosen yet. A foot is the smallest map unit in use, and so gives the widest margin.
    if (m_intensity > 0)
        options.intensity = m_intensity / m_unit.resolve(0.3, m_cellSize).squareMetres;
    return marginOfTile(options, !inputs.covariates.empty() || !inputs.categories.empty() || inputs.strata,
                        finestScale) +
           3 * m_cellSize;
}

} // namespace ppkrige
