#include "../../crs/to_layer_crs.h"
#include "../../framework/algorithm.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../../input/survey/zones.h"
#include "core/support/ranges.h"
#include "plan_report.h"

namespace ppkrige {
namespace {

/// `numbers` gets the feature's id, or the table's line, of each polygon and then of each path.
Candidates candidatesIn(const Searches &searches, const Plane &plane, std::vector<qint64> &numbers,
                        const Progress &progress)
{
    const Footprint &layer = searches.footprint;
    std::vector<QgsGeometry> polygons = mapped(searches.all, &Search::polygons);
    plane.project(polygons, layer.crs, layer.layer, progress);
    repair(polygons, layer.layer, progress);
    Candidates candidates{{}, mapped(pathsOf(searches, plane, progress), verticesOf)};
    for (std::size_t k = 0; k < polygons.size(); ++k)
        if (!polygons[k].isNull()) {
            candidates.polygons.push_back(windowOf(polygons[k]));
            numbers.push_back(searches.all[k].number);
        }
    for (const Search &search : searches.all)
        numbers.resize(numbers.size() + search.paths.size(), search.number);
    if (numbers.empty())
        refuse(R"(The polygons of {} enclose no ground. Check them with "Check validity".)", layer.layer);
    return candidates;
}

class PlanSurvey : public Algorithm {
public:
    PlanSurvey()
        : Algorithm({"plansurvey", tr("Where to survey next"), Group::Checks,
                     tr("Chooses the next plots in order of worth, and says how far they will lower the error."),
                     tr("plan,design,sample size,adaptive,fieldwork,waypoints,precision"), makePlanSurvey, "planning"})
    {
    }

private:
    static constexpr int usualPlots = 20;

    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Either);
        form.features({"REGION", tr("Region"),
                       tr("Polygons to plan for, and to give the total of. Without them, the survey's outline.")},
                      Form::Shapes::Polygons)
            .optional();
        form.whole({"NEW_PLOTS", tr("Number of new plots"),
                    tr("Leave it empty for as many as reach the target error, or without one for {}.", usualPlots)},
                   {}, 1, mostPlannedPlots)
            .optional();
        form.real({"TARGET_ERROR", tr("Target error (0.1 is 10 %)"),
                   tr("The total's standard error as a share of it. The plan ends once that is reached.")})
            .optional();
        form.real({"NEW_RADIUS", tr("Radius of the new plots (metres)"),
                   tr("Leave it empty for plots as large as those so far.")})
            .optional();
        form.choice({"GOAL", tr("What to make surer"),
                     tr("For the total, plots go where much is expected and little is known. For the map, they fill "
                        "its gaps. For hotspots, they go where it is unsure whether there is one.")},
                    {tr("The total"), tr("The whole map"), tr("Where the hotspots are")})
            .optional();
        form.features(
                {"CANDIDATES", tr("Places that can be reached"),
                 tr("Points or plots to choose among, tracks to keep to, or polygons for their centres to lie in.")},
                Form::Shapes::Any)
            .optional();
        form.real({"THRESHOLD", tr("Threshold (per unit of area)"),
                   tr("The density that makes a place a hotspot. Leave it empty for twice the mean.")})
            .optional()
            .advanced();
        declareQuantity(form).advanced();
        declareAreaUnit(form).advanced();
        declareCellSize(
            form, tr("Of the map that the plan starts from. Leave it empty for a size that resolves the pattern."))
            .advanced();
        declareSavedModel(form);
        declareRasters(form);
        declareBarriers(form);
        form.featureOutput({"OUTPUT", tr("New plots"),
                            tr("Their centres, with the fields name, rank, error (of the total once that plot is done, "
                               "as a share), expected (the count there) and candidate (the id of the place that was "
                               "chosen). For a GPS, save them as GPX.")},
                           Form::Shapes::Points);
        form.report();
        form.numberResult("COUNT", tr("Number of new plots"));
        form.numberResult("ERROR_NOW", tr("Standard error of the total now, as a share"));
        form.numberResult("ERROR_AFTER", tr("The same after all new plots"));
        form.textResult("VERDICT", tr("Verdict"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Either);
        m_inputs.region = arguments.features("REGION");
        m_inputs.coversOutline = !m_inputs.region;
        m_inputs.mayFindNothing = m_inputs.countsInPlots || m_inputs.window;
        m_candidates = arguments.searches("CANDIDATES");
        m_model = ModelChoice(arguments, m_inputs);
        if (arguments.given("TARGET_ERROR"))
            m_options.targetError = arguments.real("TARGET_ERROR");
        if (m_options.targetError && !(*m_options.targetError > 0 && *m_options.targetError < 1))
            refuse("TARGET_ERROR is a share of the total, above 0 and under 1. For 10 %, give 0.1.");
        if (arguments.given("NEW_PLOTS") || !m_options.targetError)
            m_options.plots = arguments.given("NEW_PLOTS") ? arguments.whole("NEW_PLOTS") : usualPlots;
        m_options.goal = static_cast<Goal>(arguments.choice("GOAL"));
        m_options.radius = arguments.real("NEW_RADIUS");
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_threshold = arguments.real("THRESHOLD");
        if (m_threshold > 0 && m_options.goal != Goal::Hotspots)
            refuse("THRESHOLD is for hotspots. Choose those as the goal (GOAL=2), or leave it out.");
    }

    void compute(Run &run) override
    {
        Searches reachable;
        if (m_candidates) {
            reachable = readPathsBeside(m_candidates, {}, m_inputs, run.progress(0, 0));
            m_inputs.others.push_back(reachable.footprint);
            m_inputs.others.back().anchors = false;
        }
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.1));
        const ToLayerCrs toLayer(data.plane, data.inputCrs);
        FeatureLayout layout = layoutOf(compat::WkbType::Point, toLayer.crs(), {}, {"name", compat::textField});
        layout.fields.append({"rank", compat::integerField});
        layout.fields.extend(realFields({"error", "expected", "candidate"}));
        layout.carried = 1;
        run.expectFeatures("OUTPUT", layout, {toLayer.point(data.bounds.centre())}, run.progress());
        AreaUnit unit = areaUnit(data.plane, m_options.cellSize);
        unit.perEffort = data.survey.hasEffort();
        if (m_threshold > 0)
            m_options.threshold = m_threshold / unit.squareMetres;
        std::vector<qint64> numbers;
        if (m_candidates)
            m_options.candidates = candidatesIn(reachable, data.plane, numbers, run.progress());
        m_options.memory = freeMemory();

        Analysis analysis = m_model.analysisOf(data, run.progress());
        analysis.model.predictor = PredictorKind::LogGaussian;
        if (analysis.model.possiblePredictor() != PredictorKind::LogGaussian)
            refuse("A plan needs a log-Gaussian fit, and the MODEL holds none. Leave it out, or save one with "
                   "PREDICTOR=1.");
        const Zone region =
            zonesOf({geometryOf(data.region.value_or(Window()))}, data, analysis.observed, run.progress()).back();
        std::optional<SurveyModel> fitted;
        if (data.survey.count() > 0)
            fitted = fitSurvey(analysis.observed, analysis.model, run.progress(0.1, 0.4));
        const SurveyPlan plan = planSurvey(analysis.observed, fitted, region, m_options, run.progress(0.4, 0.95));

        if (!data.survey.plotsAreNominal)
            run.progress().inform(say(
                "A new plot has {}, which is a radius of {} m.{}", areaInWords(pi * square(plan.radius)),
                toDigits(plan.radius, 3),
                m_options.candidates.polygons.empty() ? "" : say(" A candidate of about that size keeps its own.")));
        if (m_options.goal == Goal::Hotspots)
            run.progress().inform(say("A hotspot is taken to exceed {}.", densityInWords(plan.threshold, unit)));
        run.writeReport(
            [&] { return planReport(run.reportContext(m_inputs, unit), data.survey, fitted, plan, m_options.goal); });
        const auto feature = [&](Index k) {
            const SurveyPlan::Step &step = plan.steps[k];
            return featureOf(toLayer.point(step.place),
                             {step.after.error, data.survey.plotsAreNominal ? noData : step.expected,
                              step.candidate ? static_cast<double>(numbers[*step.candidate]) : noData},
                             QgsAttributes() << QString::number(k + 1) << static_cast<int>(k + 1));
        };
        run.write("OUTPUT", {length(plan.steps), feature}, run.progress(0.95, 1), planStyle());
        run.giveVerdict(verdictOn(plan));
        run.result("COUNT", static_cast<int>(plan.steps.size()));
        run.result("ERROR_NOW", variantOf(plan.errorNow));
        run.result("ERROR_AFTER", variantOf(plan.steps.empty() ? plan.errorNow : plan.steps.back().after.error));
    }

    SurveyInputs m_inputs;
    VectorInput m_candidates;
    ModelChoice m_model;
    PlanOptions m_options;
    /// Per unit of area; zero is automatic.
    double m_threshold = 0;
};

} // namespace

QgsProcessingAlgorithm *makePlanSurvey() { return new PlanSurvey; }

} // namespace ppkrige
