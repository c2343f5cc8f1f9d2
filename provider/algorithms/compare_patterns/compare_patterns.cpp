#include "../../crs/to_layer_crs.h"
#include "../../framework/algorithm.h"
#include "../../framework/common_parameters.h"
#include "../../framework/map_outputs.h"
#include "../../input/vector/area.h"
#include "comparison_reader.h"
#include "comparison_report.h"
#include "core/support/ranges.h"
#include "districts.h"

#include <cmath>

namespace ppkrige {
namespace {

/// From the largest down.
std::vector<SureArea> sureAreasOf(const RatioMap &map, const RatioModel &model, const Area &ground,
                                  const Progress &progress)
{
    const double groundArea = ground.size();
    std::vector<SureArea> areas;
    for (const bool higher : {true, false}) {
        const Area sure = groundAboveZero(higher ? map.surelyHigher : map.surelyLower, ground, progress);
        std::vector<Window> windows = mapped(sure.parts(), windowOf);
        const std::vector<AreaContrast> contrasts = contrastsIn(windows, model.pairing, map.ratio, progress);
        for (std::size_t k = 0; k < windows.size(); ++k)
            if (!std::isnan(contrasts[k].ratio) &&
                !isSpeck(contrasts[k], higher, windows[k].area() / groundArea, model))
                areas.push_back({std::move(windows[k]), higher, contrasts[k]});
    }
    std::stable_sort(areas.begin(), areas.end(), [](const SureArea &one, const SureArea &other) {
        return one.ground.area() > other.ground.area();
    });
    return areas;
}

class ComparePatternsAlgorithm : public Algorithm {
public:
    ComparePatternsAlgorithm()
        : Algorithm(
              {"comparepatterns", tr("Compare two patterns"), Group::Answers,
               tr("Maps cases over controls or population, or one survey over another, and where they surely differ."),
               tr("relative risk,rate,ratio,case-control,population,disease,incidence,change,trend,difference,decline"),
               makeComparePatterns, "comparing"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareComparison(form);
        form.flag(
            {"RELATIVE", tr("Relative to the overall ratio"),
             tr("Then 1 is the overall ratio, as for a relative risk. Turn it off to compare two surveys, so that "
                "1 is no change. Against a population, the map is then a rate.")},
            true);
        form.real({"PER", tr("Rates are per this many people"),
                   tr("Such as 1000 or 100000. It holds for the districts' "
                      "rates and the overall one, and for the map and the threshold if they are not relative.")},
                  1)
            .optional()
            .advanced();
        form.real({"THRESHOLD", tr("Threshold"),
                   tr("The value of the map that the probability and the areas refer to. For a map of rates, 1 stands "
                      "for the overall rate.")},
                  1)
            .advanced();
        declareConfidence(form, tr("How often the limits should hold the true ratio. It is for each place, not for a "
                                   "whole polygon at once."))
            .advanced();
        declareFinestScale(form, tr("Differences finer than this are left out, for a smoother map. Leave it empty for "
                                    "all the detail that the data show."))
            .advanced();
        declareCellSize(form, tr("Leave it empty for a size that resolves the ratio.")).advanced();
        declareQuantity(form).advanced();
        declareColourLimit(form, tr("Top of the colour scale (a value of the map)"));
        declareCreationOptions(form);
        form.rasterOutput(
            {"OUTPUT", tr("Ratio"), tr("The density of the first pattern over that of the second, in each cell.")});
        form.rasterOutput({"OUTPUT_LOWER", tr("Lower limit of one cell"),
                           tr("The least that each cell's true ratio is likely to be.")})
            .optional();
        form.rasterOutput({"OUTPUT_UPPER", tr("Upper limit of one cell"), tr("The most that it is likely to be.")})
            .optional();
        form.rasterOutput({"OUTPUT_PROBABILITY", tr("Probability"),
                           tr("That each cell's true ratio exceeds the threshold. One half means that the data do not "
                              "tell either way.")})
            .optional();
        form.featureOutput({"OUTPUT_AREAS", tr("Surely higher or lower"),
                            tr("Polygons where both limits lie on one side of the threshold, with the fields side "
                               "(higher or lower), area (m²), ratio (the map's geometric mean), cases and controls.")},
                           Form::Shapes::Polygons)
            .offered();
        form.featureOutput(
                {"OUTPUT_DISTRICTS", tr("Rates by district"),
                 tr("The polygons of the population, with the fields cases, expected, rate (smoothed), lower, "
                    "upper, ratio (to the overall rate) and probability (of exceeding the threshold).")},
                Form::Shapes::Polygons)
            .optional();
        form.report();
        form.numberResult("RATIO", tr("Overall ratio"));
        form.numberResult("LOWER", tr("Lower limit of the overall ratio"));
        form.numberResult("UPPER", tr("Upper limit of the overall ratio"));
        form.numberResult("P_VALUE", tr("P-value of a ratio that is the same everywhere"));
        form.textResult("VERDICT", tr("Verdict"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = comparisonInputs(arguments);
        m_warning = warningOnCounts(m_inputs);
        m_shape = static_cast<EffectShape>(arguments.choice("EFFECTS"));
        m_options.relative = arguments.flag("RELATIVE");
        m_options.threshold = arguments.real("THRESHOLD");
        m_options.confidence = readConfidence(arguments);
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_options.finestScale = arguments.real("FINEST_SCALE");
        if (m_options.threshold <= 0)
            refuse("The THRESHOLD is a ratio, and must be above zero. For no difference, give 1.");
        m_options.per = arguments.given("PER") ? arguments.real("PER") : 1;
        if (m_options.per < 1 || m_options.per > 1e9)
            refuse("PER is a number of people, from 1 to a thousand million. Give one such as 1000 or 100000.");
        if (m_options.per != 1 && !m_inputs.population)
            refuse("PER is for rates, which need a population. Against CONTROLS, leave it at 1.");
    }

    void compute(Run &run) override
    {
        if (run.wants("OUTPUT_DISTRICTS") && !m_inputs.population.polygons)
            refuse("OUTPUT_DISTRICTS are the polygons of POPULATION. Give those, or leave that output out.");
        if (!m_warning.empty())
            run.progress().warn(m_warning);
        ComparisonData data = readComparison(m_inputs, run.progress(0, 0.2));
        const SurveyData &cases = data.cases;
        const ToLayerCrs toLayer(cases.plane, cases.inputCrs);
        run.expectRasters(cases.plane, cases.bounds);
        run.expectFeatures("OUTPUT_AREAS",
                           layoutOf(compat::WkbType::MultiPolygon, toLayer.crs(),
                                    {"area", "ratio", "cases", "controls"}, {"side", compat::textField}),
                           {toLayer.polygons(Window(cases.bounds))}, run.progress());
        std::optional<Districts> districts;
        if (m_inputs.population.polygons && (run.wants("OUTPUT_DISTRICTS") || run.wants("OUTPUT_HTML")))
            districts.emplace(m_inputs.population, data, run);
        m_options.memory = freeMemory();

        const RatioModel model =
            fitRatio(std::move(data.pairing), cases.survey.covariates, m_shape, run.progress(0.2, 0.6));
        if (!m_options.relative && m_inputs.population)
            settleThreshold(model.overall, run.progress());
        const RatioMap map =
            mapRatio(model, cases.region.value_or(Window(cases.bounds)), m_options, run.progress(0.6, 0.75));
        run.progress().begin(say("Outlining the areas"));
        const std::vector<SureArea> areas = sureAreasOf(map, model, data.ground, run.progress(0.75, 0.75));
        const auto [casesName, controlsName] = namesOf(m_inputs);
        const ComparisonFindings findings{casesName, controlsName, cases.survey, data.controls,
                                          model,     m_options,    map,          areas};
        const std::optional<DistrictTable> table =
            districts ? districts->rates(findings, run, run.progress(0.75, 0.85)) : std::nullopt;

        writeRasters(run, findings);
        if (districts && table)
            districts->write(*table, findings, run, run.progress(0.98, 0.98));
        run.writeReport([&] { return comparisonReport(run.reportContext({}), findings, table); });
        const auto feature = [&](Index k) {
            const auto &[ground, higher, contrast] = areas[k];
            return featureOf(toLayer.polygons(ground),
                             {ground.area(), contrast.ratio, contrast.cases, contrast.controls},
                             QgsAttributes() << QString(higher ? "higher" : "lower"));
        };
        run.write("OUTPUT_AREAS", {length(areas), feature}, run.progress(0.98, 1),
                  sideStyle(findings.thresholdInWords()));

        for (const QString &sentence : describeEffects(findings))
            run.progress().inform(sentence.toStdString());
        run.giveVerdict(verdictOn(findings));
        if (table)
            run.progress().inform(describeDistricts(*table, findings).toStdString());
        const Interval overall = model.interval(m_options.confidence);
        run.result("RATIO", m_options.per * model.overall);
        run.result("LOWER", m_options.per * overall.lower);
        run.result("UPPER", m_options.per * overall.upper);
        run.result("P_VALUE", model.chanceIfEven);
    }

    /// Of a map of rates.
    void settleThreshold(double perPerson, const Progress &progress)
    {
        const double overall = m_options.per * perPerson;
        // Where the population is the cases to expect, one is the standard that they were worked out for.
        const bool isStandardised = m_options.per == 1 && perPerson > 2.0 / 3 && perPerson < 1.5;
        if (m_options.threshold == 1 && !isStandardised) {
            m_options.threshold = overall;
            progress.inform(say("The THRESHOLD was left at 1, which is taken as the overall rate: {} {}. For another "
                                "rate, give it in those terms.",
                                overall, perPeopleInWords(m_options.per)));
        } else if (std::abs(std::log10(overall / m_options.threshold)) > 1.5) {
            progress.warn(say("The map is in cases {}, {} overall, and the THRESHOLD of {} is far from that. Give a "
                              "rate as the THRESHOLD, or turn RELATIVE on.",
                              perPeopleInWords(m_options.per), overall, m_options.threshold));
        }
    }

    static void writeRasters(Run &run, const ComparisonFindings &findings)
    {
        const RatioMap &map = findings.map;
        const RatioOptions &options = findings.options;
        const auto number = [](double value) { return QString::number(value, 'g', 12); };
        const QMap<QString, QString> metadata{{"CELL_SIZE", number(map.ratio.grid().cell)},
                                              {"CONFIDENCE", number(100 * options.confidence)},
                                              {"FINEST_SCALE", number(options.finestScale)},
                                              {"P_VALUE", number(findings.model.chanceIfEven)},
                                              {"RATIO", number(options.per * findings.model.overall)},
                                              {"RELATIVE", options.relative ? "true" : "false"},
                                              {"THRESHOLD", number(options.threshold)}};
        if (const double limit = run.presentation().colourLimit; limit > 0 && limit <= findings.neutral())
            run.progress().warn(say("The COLOUR_LIMIT of {} is not used, since it must lie above {}, which means no "
                                    "difference. The colours run as far below that as above it.",
                                    limit, findings.neutral()));
        const Legend legend = findings.legend(run.presentation());
        double done = 0.86;
        for (const auto &[name, values] :
             {std::pair("OUTPUT", &map.ratio), {"OUTPUT_LOWER", &map.lower}, {"OUTPUT_UPPER", &map.upper}}) {
            run.write({name, *values, legend, metadata}, run.progress(done, done + 0.03));
            done += 0.03;
        }
        run.write({"OUTPUT_PROBABILITY", map.exceedance, findings.legendOfProbability(), metadata,
                   tr("Probability of exceeding the threshold")},
                  run.progress(done, 0.98));
    }

    ComparisonInputs m_inputs;
    std::string m_warning;
    EffectShape m_shape = EffectShape::Straight;
    RatioOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeComparePatterns() { return new ComparePatternsAlgorithm; }

} // namespace ppkrige
