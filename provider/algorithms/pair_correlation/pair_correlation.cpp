#include "../../framework/algorithm.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../../input/model/model_file.h"
#include "correlation_report.h"

namespace ppkrige {
namespace {

class PairCorrelationAlgorithm : public Algorithm {
public:
    PairCorrelationAlgorithm()
        : Algorithm({"paircorrelation", tr("Pair correlation"), Group::Checks,
                     tr("Tells whether points cluster or repel, and fits a model of that."),
                     tr("cluster,ripley,pcf,randomness,envelope,variogram,model"), makePairCorrelation, "checking"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Points);
        declareFamily(form);
        form.real({"MAX_DISTANCE", tr("Maximum distance (metres)"),
                   tr("The longest distance in the table and in the fit, which also bounds the model's range. Leave it "
                      "empty to follow the pattern.")})
            .optional();
        declareAreaUnit(form).advanced();
        form.whole({"STEPS", tr("Steps"), tr("The rows of the table, at even steps up to the maximum distance.")}, 100,
                   1, 100000)
            .advanced();
        form.real({"BANDWIDTH", tr("Half-width of the kernel (metres)"),
                   tr("Smooths the table. Leave it empty for Stoyan's 0.15 / √intensity.")})
            .optional()
            .advanced();
        form.whole({"SIMULATIONS", tr("Simulations"),
                    tr("Random patterns for the report's envelope. Leave it empty for 39, or fewer beyond 500,000 "
                       "points.")},
                   {}, 0, 9999)
            .optional()
            .advanced();
        declareSeed(form).advanced();
        declareRasters(form);
        form.featureOutput(
            {"OUTPUT", tr("Pair correlation"), tr("A table of r in metres, the estimate g and the model's g_model.")},
            Form::Shapes::Table);
        form.modelOutput(
                {"OUTPUT_MODEL", tr("Model"), tr("The fitted model, as a file that the other algorithms take.")})
            .optional();
        form.report();
        form.numberResult("INTENSITY", tr("Mean intensity"));
        form.numberResult(
            "RANGE",
            tr("Distance at which the fitted curve is level with 1, far beyond any clustering that shows (metres)"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Points);
        m_model = ModelChoice::ofFamily(arguments);
        m_unit = UnitChoice(arguments);
        m_options.maxDistance = arguments.real("MAX_DISTANCE");
        m_options.halfWidth = arguments.real("BANDWIDTH");
        m_options.steps = arguments.whole("STEPS");
        m_options.seed = arguments.whole("SEED");
        if (arguments.given("SIMULATIONS"))
            m_simulations = arguments.whole("SIMULATIONS");
    }

    void compute(Run &run) override
    {
        FeatureLayout layout;
        layout.fields = realFields({"r", "g", "g_model"});
        run.expectFeatures("OUTPUT", layout, {QgsGeometry()}, run.progress());
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.15));
        const AreaUnit unit = m_unit.resolve(data.plane.metresPerUnit(), 0);
        Analysis analysis = m_model.analysisOf(data, run.progress());
        analysis.model.maxDistance = m_options.maxDistance;
        const SurveyModel fitted = fitSurvey(analysis.observed, analysis.model, run.progress(0.15, 0.3));
        if (run.wants("OUTPUT_HTML"))
            m_options.simulations = m_simulations.value_or(affordableSimulations(data.survey));
        const CorrelationTable table = tabulateCorrelation(data.survey, fitted, m_options, run.progress(0.3, 0.98));
        run.progress().inform(say("Mean intensity: {} {}. Maximum distance: {} m. Half-width: {} m.",
                                  fitted.intensity * unit.squareMetres, unit.label(), table.r.back(), table.halfWidth));

        run.write("OUTPUT_MODEL", [&] { return modelFileText(fitted, data.rounding); });
        run.writeReport(
            [&] { return correlationReport(run.reportContext(m_inputs, unit), fitted, table, m_options.simulations); });
        if (table.tendency != Tendency::Untested)
            run.progress().inform(describeTendency(table).toStdString());
        const auto row = [&](Index k) { return featureOf({}, {table.r[k], table.g[k], table.model[k]}); };
        run.write("OUTPUT", {length(table.r), row}, run.progress(0.98, 1));
        run.result("INTENSITY", fitted.intensity * unit.squareMetres);
        run.result("RANGE", fitted.model->range());
    }

    SurveyInputs m_inputs;
    ModelChoice m_model;
    UnitChoice m_unit;
    TableOptions m_options;
    std::optional<int> m_simulations;
};

} // namespace

QgsProcessingAlgorithm *makePairCorrelation() { return new PairCorrelationAlgorithm; }

} // namespace ppkrige
