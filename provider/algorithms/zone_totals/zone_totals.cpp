#include "../../framework/algorithm.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../../input/survey/zones.h"
#include "core/totals/few_finds.h"
#include "totals_layer.h"
#include "totals_report.h"

#include <utility>

namespace ppkrige {
namespace {

class ZoneTotals : public Algorithm {
public:
    ZoneTotals()
        : Algorithm({"zonetotals", tr("Totals by zone"), Group::Answers,
                     tr("Estimates how many points each zone holds in all, with an interval."),
                     tr("abundance,population,count,confidence,zonal,census"), makeZoneTotals, "uncertainty"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Either);
        form.features({"ZONES", tr("Zones"),
                       tr("Polygons to give totals for. They may overlap, and need not have been surveyed.")},
                      Form::Shapes::Polygons);
        declareExclude(form);
        declareConfidence(form);
        declareQuantity(form);
        declareAreaUnit(form);
        declarePredictor(form);
        declareModel(form);
        declareCellSize(form,
                        tr("The sums are taken on cells that resolve the pattern. Give a size only for finer ones."))
            .advanced();
        form.featureOutput({"OUTPUT", tr("Totals"),
                            tr("The zones, with the fields observed, surveyed (a share), total, std_error, lower, "
                               "upper and density.")},
                           Form::Shapes::Polygons);
        form.report();
        form.numberResult("OBSERVED", tr("Points seen in all zones"));
        form.numberResult("SURVEYED", tr("Share of all zones surveyed"));
        form.numberResult("TOTAL", tr("Total in all zones"));
        form.numberResult("STD_ERROR", tr("Standard error of the total"));
        form.numberResult("LOWER", tr("Lower limit of the total"));
        form.numberResult("UPPER", tr("Upper limit of the total"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Either);
        readExclude(arguments, m_inputs);
        m_zones = arguments.features("ZONES");
        if (!m_inputs.countsInPlots && !m_inputs.window && !m_inputs.effort) {
            m_inputs.window = m_zones;
            m_inputs.windowIsAssumed = true;
        }
        m_inputs.mayFindNothing = !m_inputs.windowIsAssumed;
        m_model = ModelChoice(arguments, m_inputs);
        m_options.confidence = arguments.real("CONFIDENCE") / 100;
        m_cellSize = arguments.real("CELL_SIZE");
        if (m_cellSize > 0)
            m_options.widestCell = m_cellSize;
    }

    void compute(Run &run) override
    {
        warnOfConfidenceAsShare(m_options.confidence, run.progress());
        run.progress().begin(say("Reading the zones"));
        const TotalsLayer layer(m_zones, run.progress(0, 0.05));
        if (m_inputs.windowIsAssumed)
            run.progress().warn(say("No surveyed area was given, so the zones are taken as searched, and each total is "
                                    "the count in its zone. If only part of them was searched, give that as WINDOW."));
        m_inputs.others.push_back(layer.footprint());
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0.05, 0.15));
        layer.expectTotals(run, "OUTPUT", data.plane);
        if (data.highestEffort > 1 + 1e-6)
            run.progress().warn(
                say(R"(The effort "{}" reaches {}, so the totals are per unit of it, as for one visit. )"
                    "If it is a probability of detection, scale it to lie between 0 and 1.",
                    m_inputs.effort.name, data.highestEffort));
        const AreaUnit unit = areaUnit(data.plane, m_cellSize);
        const std::vector<QgsGeometry> shapes = layer.shapesIn(data.plane, run.progress());

        // With all of every zone searched there is nothing to forecast.
        const bool onlyCounts = m_inputs.windowIsAssumed && !m_inputs.exclude;
        if (onlyCounts && std::exchange(data.rounding, {}))
            run.progress().warn(say("The points lie on a lattice, so their positions look rounded. The count of a zone "
                                    "that cuts its squares is only rough; with a WINDOW, it gets an error."));
        const Analysis analysis = m_model.analysisOf(data, run.progress());
        const Observed &observed = analysis.observed;
        const std::vector<Zone> zones = zonesOf(shapes, data, observed, run.progress());
        m_options.memory = freeMemory();
        std::optional<SurveyModel> fitted;
        if (!onlyCounts && (data.survey.count() > 0 || analysis.model.intensity))
            fitted = fitSurvey(observed, suitedToFinds(observed.survey(), analysis.model, run.progress()),
                               run.progress(0.2, 0.35));
        const std::vector<ZoneTotal> totals =
            fitted       ? zoneTotals(observed, *fitted, zones, m_options, run.progress(0.35, 0.97))
            : onlyCounts ? countsInZones(observed.survey(), zones, run.progress())
                         : totalsOfNothing(observed.survey(), zones, m_options.confidence, run.progress());

        const ZoneTotal &all = totals.back();
        const ZoneTable table{run.wants("OUTPUT_HTML") ? layer.names() : QStringList(), zones, totals,
                              m_options.confidence, plotsInWords(observed)};
        run.writeReport([&] {
            return totalsReport(run.reportContext(m_inputs, unit), data.survey, fitted, table,
                                fitted ? FitSections(data, observed, *fitted, run.progress()) : FitSections());
        });
        layer.writeTotals(run, "OUTPUT", table, unit, run.progress(0.97, 1));

        run.progress().inform(describeTotal(table, run.presentation()).toStdString());
        run.result("OBSERVED", all.observed);
        run.result("SURVEYED", all.surveyed);
        run.result("TOTAL", all.total);
        run.result("STD_ERROR", all.standardError);
        run.result("LOWER", all.interval.lower);
        run.result("UPPER", all.interval.upper);
    }

    SurveyInputs m_inputs;
    VectorInput m_zones;
    ModelChoice m_model;
    double m_cellSize = 0;
    TotalsOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeZoneTotals() { return new ZoneTotals; }

} // namespace ppkrige
