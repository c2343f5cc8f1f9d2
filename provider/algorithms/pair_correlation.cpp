#include "../framework/algorithm.h"
#include "../framework/model_parameters.h"
#include "../framework/survey_parameters.h"
#include "../input/model/model_file.h"
#include "../report/page.h"
#include "../report/sections.h"

namespace ppkrige {
namespace {

/// Whether the points cluster or repel, and over what distance, in a sentence.
QString describeTendency(const CorrelationTable &table)
{
    const auto upTo = [&](double distance) {
        return tr(distance < table.r.back() ? "about {} m" : "at least {} m", toText(distance, 2));
    };
    switch (table.tendency) {
    case Tendency::Clustered:
        return tr("The points cluster, over distances up to {}.", upTo(table.clustersUpTo));
    case Tendency::Regular:
        return tr("The points repel each other, over distances up to {}.", upTo(table.repelsUpTo));
    case Tendency::RegularThenClustered:
        return tr("The points repel each other up to {}, and cluster beyond that, up to {}.", upTo(table.repelsUpTo),
                  upTo(table.clustersUpTo));
    case Tendency::Random:
        return tr("The points neither cluster nor repel more than chance would make them, at distances up to {} m.",
                  toText(table.r.back(), 2));
    case Tendency::Untested:
        break;
    }
    return tr("No simulations were run, so clustering and repulsion were not tested.");
}

QByteArray correlationReport(const ReportContext &context, const SurveyModel &fitted, const CorrelationTable &table,
                             int simulations)
{
    Page page = pageFor(context, tr("Pair correlation of {}", context.presentation.title()), describeTendency(table));
    addCorrelationFigure(page, table);
    if (!table.lower.empty())
        page.paragraph(
            tr("The envelope spans {} simulations of as many points, placed completely at random in the same surveyed "
               "area. Chance takes a curve outside it here and there, so the finding above rests on the "
               "number of pairs within each distance, tested over all distances at once.",
               simulations));
    addEffects(page, fitted);
    return finished(page, context);
}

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
        m_model = ModelChoice(arguments, m_inputs);
        m_options.maxDistance = arguments.real("MAX_DISTANCE");
        m_options.halfWidth = arguments.real("BANDWIDTH");
        m_options.steps = arguments.whole("STEPS");
        m_options.seed = arguments.whole("SEED");
        if (arguments.given("SIMULATIONS"))
            m_simulations = arguments.whole("SIMULATIONS");
    }

    void compute(Run &run) override
    {
        run.expectFeatures("OUTPUT", layoutOf(compat::WkbType::NoGeometry, {}, {"r", "g", "g_model"}), {QgsGeometry()},
                           run.progress());
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.15));
        const AreaUnit unit = areaUnit(data.plane, 0);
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
    TableOptions m_options;
    std::optional<int> m_simulations;
};

} // namespace

QgsProcessingAlgorithm *makePairCorrelation() { return new PairCorrelationAlgorithm; }

} // namespace ppkrige
