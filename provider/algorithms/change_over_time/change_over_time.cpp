#include "../../algorithms.h"
#include "../../crs/to_layer_crs.h"
#include "../../framework/algorithm.h"
#include "../../framework/map_outputs.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../../framework/totals_table.h"
#include "../../framework/zone_layer.h"
#include "../../input/time/periods.h"
#include "../../input/vector/shapes.h"
#include "../../messages.h"
#include "../../output/styles.h"
#include "../../report/sketch.h"
#include "core/hotspots/hotspots.h"
#include "core/support/ranges.h"
#include "findings.h"

namespace ppkrige {
namespace {

void warnOfUnmappedZones(const std::vector<Window> &zones, const Raster &map, const Progress &progress)
{
    const Raster known = Raster::of(map.grid(), [&](Index cell) { return std::isnan(map[cell]) ? 0 : 1; });
    const auto cut = countIf(zones, [&](const Window &zone) {
        return !zone.empty() && pointsOn(zone, known, progress.silent()) < 0.98 * zone.area();
    });
    if (cut > 0)
        progress.warn(say("The map does not cover {} of the zones, whose totals are of the part within it. Give a "
                          "REGION, and covariates, that cover them.",
                          cut));
}

class ChangeOverTime : public Algorithm {
public:
    ChangeOverTime()
        : Algorithm({"changeovertime", tr("Change over time"), Group::Answers,
                     tr("Maps each period of a repeated survey, and tells whether and where it rises or falls."),
                     tr("trend,index,temporal,date,year,month,series,emerging,decline,monitoring"), makeChangeOverTime,
                     "time"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Records);
        form.field({"TIME_FIELD", tr("Date or year field"),
                    tr("When each record was made: a date, a year, or a label such as the number of a season.")});
        form.choice({"PERIOD", tr("One map for each"),
                     tr("Automatic is each value of a field of years or labels. For dates, it is a period that gives "
                        "up to about two dozen maps.")},
                    {tr("Automatic"), tr("Day"), tr("Week"), tr("Month"), tr("Quarter"), tr("Year")})
            .optional();
        form.field({"WINDOW_TIME_FIELD", tr("Date or year field of the surveyed area"),
                    tr("When each of its features was searched. Each is then one visit. Without it, all the ground is "
                       "taken as watched all the time.")},
                   "WINDOW")
            .optional()
            .advanced();
        form.features({"REGION", tr("Region to map"),
                       tr("Polygons that the maps and the index should cover. Without them, that is the zones, or else "
                          "the survey's outline.")},
                      Form::Shapes::Polygons)
            .optional();
        form.features({"ZONES", tr("Zones"), tr("Polygons that each get an index of their own.")},
                      Form::Shapes::Polygons)
            .optional();
        declareConfidence(form).optional().advanced();
        declareCellSize(form, tr("Leave it empty for a size that resolves the pattern.")).advanced();
        declareQuantity(form);
        declareAreaUnit(form);
        declareColourLimit(form);
        declareRasters(form);
        declareBarriers(form);
        declareCreationOptions(form);

        form.rasterOutput(
            {"OUTPUT", tr("Density by period"), tr("A band for each period that was surveyed, with its name.")});
        form.featureOutput({"OUTPUT_TOTALS", tr("Index"),
                            tr("A row for each period, with the fields period, total, std_error, lower and upper. With "
                               "zones, the rows are for each of those, which the field zone names.")},
                           Form::Shapes::Table)
            .offered();
        form.rasterOutput({"OUTPUT_CHANGE", tr("Change"),
                           tr("Each cell's steady ratio from one period to the next, or a year for years.")})
            .optional();
        form.featureOutput({"OUTPUT_AREAS", tr("Surely rising or falling"),
                            tr("Polygons with the fields side (rising or falling), area (m²), ratio, and hot_first and "
                               "hot_now: 1 if it has twice the region's density in the first period, or the last.")},
                           Form::Shapes::Polygons)
            .offered();
        form.report();
        form.numberResult("TREND", tr("Ratio of the total from one period to the next"));
        form.numberResult("LOWER", tr("Lower limit of that ratio"));
        form.numberResult("UPPER", tr("Upper limit of that ratio"));
        form.textResult("VERDICT", tr("Verdict"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Records);
        const auto labels = std::make_shared<Labels>();
        m_inputs.countField.layers = {arguments.text("TIME_FIELD"), labels};
        const LabelField ofWindow{arguments.text("WINDOW_TIME_FIELD"), labels};
        if (!m_inputs.countField.layers)
            refuse("TIME_FIELD is needed. Choose the field with each record's date or year.");
        if (ofWindow && !m_inputs.window)
            refuse("WINDOW_TIME_FIELD is a field of WINDOW, and none was given. Give the ground that was searched, or "
                   "leave the field out.");
        m_inputs.search.layers = m_inputs.countsInPlots ? m_inputs.countField.layers : ofWindow;
        if (const int choice = arguments.choice("PERIOD"); choice > 0)
            m_step = static_cast<TimeStep>(choice - 1);
        m_zones = arguments.features("ZONES");
        readRegionOrZones(arguments, m_inputs);
        m_confidence = readConfidence(arguments);
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_options.model.predictor = PredictorKind::LogGaussian;
        m_options.model.effects = static_cast<EffectShape>(arguments.choice("EFFECTS"));
    }

    void compute(Run &run) override
    {
        std::vector<Window> zones;
        std::optional<ZoneLayer> zoneLayer;
        if (m_zones)
            m_inputs.others.push_back(zoneLayer.emplace(m_zones, run.progress(0, 0)).footprint());
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.1));
        SortedPeriods sorted = sortIntoPeriods(data, m_inputs, m_step, run.progress(0.1, 0.1));
        const Timeline &timeline = sorted.timeline;
        const Series series(data.survey, std::move(sorted.periods));
        describe(timeline, run.progress());
        if (zoneLayer)
            zones = mapped(data.coast.water(zoneLayer->shapesIn(data.plane, run.progress()), run.progress()),
                           [](const QgsGeometry &shape) { return shape.isNull() ? Window() : windowOf(shape); });
        const Window region = data.region.value_or(Window());
        const ToLayerCrs toLayer(data.plane, data.inputCrs);
        TotalsTable table{"period", {}, zoneLayer ? zoneLayer->names() : QStringList()};
        for (const Timeline::Entry &period : timeline.periods)
            table.names << period.name;
        expectOutputs(run, data, toLayer, table);
        // An absurd grid is refused before the fit, not after it.
        if (m_options.cellSize > 0)
            mapGrid(region, {}, m_options.cellSize);

        m_options.memory = freeMemory();
        m_options.interpret = [&](const Survey &pooled) { return interpret(pooled, data, run.progress()); };
        const SeriesMap map(series, region, m_options, run.progress(0.1, 0.5));
        std::vector<Raster> sketches;
        const Change change = changeOf(map, region, zones, m_confidence, run.progress(0.5, 0.88),
                                       [&](Index period, const Raster &intensity) {
                                           if (period == 0)
                                               warnOfUnmappedZones(zones, intensity, run.progress());
                                           sketches.push_back(sketchOf(intensity, 140));
                                       });
        run.progress().begin(say("Outlining the areas"));
        const std::vector<ChangingArea> areas = changingAreasOf(map, change, Area::of(region), run.progress().silent());
        const ChangeFindings findings{timeline, map, change, areas, table.zones, sketches, m_confidence};

        AreaUnit unit = areaUnit(data.plane, map.grid().cell);
        unit.perEffort = data.survey.effort || !m_inputs.search.effortField.isEmpty();
        writeRasters(run, findings, unit);
        run.writeReport([&] { return changeReport(run.reportContext(m_inputs, unit), findings); });
        writeFeatures(run, findings, table, toLayer);
        run.giveVerdict(findings.verdict());
        const AbundanceIndex::Estimate &trend = change.whole.trend;
        run.result("TREND", variantOf(trend.value));
        run.result("LOWER", variantOf(trend.limits.lower));
        run.result("UPPER", variantOf(trend.limits.upper));
    }

    static void describe(const Timeline &timeline, const Progress &progress)
    {
        if (timeline.periods.size() == 1)
            progress.warn(
                say("All records are of one period, {}. For change, choose a shorter PERIOD or another TIME_FIELD.",
                    timeline.periods.front().name));
        else
            progress.inform(say("{} periods, from {} to {}.", timeline.periods.size(), timeline.periods.front().name,
                                timeline.periods.back().name));
    }

    static void expectOutputs(Run &run, const SurveyData &data, const ToLayerCrs &toLayer, const TotalsTable &table)
    {
        run.expectRasters(data.plane, data.bounds, table.names.size() > 1 ? "OUTPUT" : "");
        table.expect(run, "OUTPUT_TOTALS");
        run.expectFeatures("OUTPUT_AREAS",
                           layoutOf(compat::WkbType::MultiPolygon, toLayer.crs(),
                                    {"area", "ratio", "hot_first", "hot_now"}, {"side", compat::textField}),
                           {toLayer.polygons(Window(data.bounds))}, run.progress());
    }

    static void writeRasters(Run &run, const ChangeFindings &findings, const AreaUnit &unit)
    {
        const auto bandOf = [](const Timeline::Entry &period) {
            return period.calendar ? BandLayer{period.name, period.calendar->first(), period.calendar->next().first()}
                                   : BandLayer{period.name};
        };
        const Progress writing = run.progress(0.88, 0.97);
        run.write({"OUTPUT", mapped(findings.timeline.periods, bandOf),
                   [&](Index period) { return findings.map.intensity(period, writing.silent()); },
                   findings.legendOfPeriods(unit, run.presentation())},
                  writing);
        run.write({"OUTPUT_CHANGE", findings.change.ratio, findings.legendOfChange()}, run.progress(0.97, 0.98));
    }

    void writeFeatures(Run &run, const ChangeFindings &findings, const TotalsTable &table,
                       const ToLayerCrs &toLayer) const
    {
        const Change &change = findings.change;
        const auto row = [&](Index zone, Index period) {
            const auto [total, error, limits] = (m_zones ? change.zones[zone] : change.whole).totals[period];
            return TotalsTable::Row{total, error, limits};
        };
        table.write(run, "OUTPUT_TOTALS", row, run.progress(0.98, 0.99));
        const auto outline = [&](Index k) {
            const auto &[ground, rises, ratio, atFirst, now] = findings.areas[k];
            return featureOf(
                toLayer.polygons(ground),
                {ground.area(), ratio, ChangingArea::isHot(atFirst) ? 1.0 : 0.0, ChangingArea::isHot(now) ? 1.0 : 0.0},
                QgsAttributes() << QString(rises ? "rising" : "falling"));
        };
        run.write("OUTPUT_AREAS", {length(findings.areas), outline}, run.progress(0.99, 1), changeStyle());
    }

    SurveyInputs m_inputs;
    VectorInput m_zones;
    std::optional<TimeStep> m_step;
    double m_confidence = 0.9;
    SeriesOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeChangeOverTime() { return new ChangeOverTime; }

} // namespace ppkrige
