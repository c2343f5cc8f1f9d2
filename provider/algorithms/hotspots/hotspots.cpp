#include "../../crs/to_layer_crs.h"
#include "../../framework/algorithm.h"
#include "../../framework/map_outputs.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../../input/model/model_file.h"
#include "../../input/survey/plots.h"
#include "../../input/survey/zones.h"
#include "../../input/vector/area.h"
#include "core/survey/grid_size.h"
#include "hotspot_region.h"
#include "hotspot_report.h"

#include <numeric>

namespace ppkrige {
namespace {

/// Hotspots with their totals, from the largest total down, and last their union.
struct Ranked {
    std::vector<Zone> zones;
    std::vector<ZoneTotal> totals;

    Index count() const { return length(zones) - 1; }

    void sort()
    {
        std::vector<Index> order(zones.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end() - 1,
                         [&](Index one, Index other) { return totals[one].total > totals[other].total; });
        Ranked sorted;
        for (const Index k : order) {
            sorted.zones.push_back(std::move(zones[k]));
            sorted.totals.push_back(totals[k]);
        }
        *this = std::move(sorted);
    }

    QStringList ranks() const
    {
        QStringList names;
        for (Index k = 0; k < count(); ++k)
            names << QString::number(k + 1);
        return names;
    }
};

class HotspotsAlgorithm : public Algorithm {
public:
    HotspotsAlgorithm()
        : Algorithm({"hotspots", tr("Hotspots and core areas"), Group::Answers,
                     tr("Outlines where the points are surely dense, and the areas that hold most of them."),
                     tr("hot spot,crime,outbreak,cluster,exceedance,probability,threshold,core area,home "
                        "range,isopleth,contour"),
                     makeHotspots, "hotspots"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Either);
        form.features({"REGION", tr("Region to search"), tr("Polygons to look for hotspots in, surveyed or not.")},
                      Form::Shapes::Polygons)
            .optional();
        declareCover(form, tr("The surveyed ground, a hull of plots or tracks, or a rectangle if any is excluded"));
        form.real({"THRESHOLD", tr("Threshold (per unit of area)"),
                   tr("The density that makes a place a hotspot. Leave it empty for twice the mean of the surveyed "
                      "ground.")})
            .optional();
        declareQuantity(form);
        declareAreaUnit(form);
        declareColourLimit(form);
        declareConfidence(form, tr("How likely a place must be to exceed the threshold. It holds for each place, not "
                                   "for a whole polygon at once. The totals' intervals take it too."));
        declareFinestScale(form);
        declareCellSize(form, tr("Of the rasters. The polygons are traced on cells that resolve the pattern."))
            .advanced();
        declarePredictor(form, PredictorKind::LogGaussian);
        declareModel(form);
        declareExclude(form).advanced();
        form.featureOutput({"OUTPUT", tr("Hotspots"),
                            tr("Polygons, with the fields rank, area (m²), observed, total, lower, upper, density (the "
                               "total over the area) and intensity (the mean of the map).")},
                           Form::Shapes::Polygons);
        form.featureOutput({"OUTPUT_CORE_AREAS", tr("Core areas"),
                            tr("The least ground that holds 50 and 95 % of the map's points, with the fields percent, "
                               "area (m²), observed, total and level (the density at the edge).")},
                           Form::Shapes::Polygons)
            .offered();
        form.rasterOutput({"OUTPUT_PROBABILITY", tr("Probability"),
                           tr("That each cell's true density exceeds the threshold, from 0 to 1.")})
            .offered();
        form.rasterOutput({"OUTPUT_INTENSITY", tr("Density"), tr("The number per unit of area in each cell.")})
            .optional();
        form.report();
        form.numberResult("THRESHOLD", tr("Threshold (per unit of area)"));
        form.numberResult("COUNT", tr("Number of hotspots"));
        form.numberResult("AREA", tr("Area of all hotspots (m²)"));
        form.numberResult("TOTAL", tr("Total in all hotspots"));
        form.textResult("VERDICT", tr("Verdict"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Either);
        readRegion(arguments, m_inputs);
        readExclude(arguments, m_inputs);
        m_model = ModelChoice(arguments, m_inputs);
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_options.finestScale = arguments.real("FINEST_SCALE");
        m_confidence = readConfidence(arguments);
        m_threshold = arguments.real("THRESHOLD");
        if (arguments.given("THRESHOLD") && m_threshold <= 0)
            refuse(
                "The THRESHOLD must be above zero, or all ground would be a hotspot. Leave it out for twice the mean.");
    }

    void compute(Run &run) override
    {
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.1));
        const ToLayerCrs toLayer(data.plane, data.inputCrs);
        const auto expect = [&](const char *output, const char *number, const QStringList &reals) {
            run.expectFeatures(
                output, layoutOf(compat::WkbType::MultiPolygon, toLayer.crs(), reals, {number, compat::integerField}),
                {toLayer.polygons(Window(data.bounds))}, run.progress());
        };
        run.expectRasters(data.plane, data.bounds);
        expect("OUTPUT", "rank", {"area", "observed", "total", "lower", "upper", "density", "intensity"});
        expect("OUTPUT_CORE_AREAS", "percent", {"area", "observed", "total", "level"});

        const Window region = data.region
                                  ? *data.region
                                  : data.coast.region(regionOfHotspots(m_inputs, data, run.progress()), run.progress());
        m_options.bounds = data.bounds;
        m_options.withinDistricts = false;
        m_options.memory = freeMemory();
        if (m_options.cellSize > 0)
            mapGrid(region, m_options, m_options.cellSize);
        if (m_threshold > 0)
            m_options.threshold = m_threshold / areaUnit(data.plane, m_options.cellSize).squareMetres;

        const Analysis analysis = m_model.analysisOf(data, run.progress());
        const Observed &observed = analysis.observed;
        const Survey &survey = observed.survey();
        const SurveyModel fitted = fitSurvey(observed, analysis.model, run.progress(0.1, 0.25));
        MapOptions tracing = m_options;
        tracing.cellSize = cellSizeForTracing(survey, fitted, region, m_options);
        Hotspots found = findHotspots(observed, fitted, region, tracing, m_confidence, run.progress(0.25, 0.55));
        m_options.threshold = found.threshold;

        const Area ground = Area::of(region);
        Ranked hotspots{zonesWithoutSpecks(groundAboveZero(found.sure, ground, run.progress()).parts(), data, observed,
                                           fitted, found.map.intensity, run.progress()),
                        {{}}};
        run.progress().report(0.65);
        run.progress().begin(say("Adding up the totals"));
        TotalsOptions adding{m_confidence, 0, m_options.memory};
        if (tracing.cellSize > 0)
            adding.widestCell = tracing.cellSize;
        // The map has said all that the totals would.
        if (hotspots.count() > 0)
            hotspots.totals = zoneTotals(observed, fitted, hotspots.zones, adding, run.progress().silent());
        warnOfCoarseCells(hotspots.totals, run.progress());
        hotspots.sort();
        if (hotspots.count() > 20 && m_options.finestScale <= 0)
            run.progress().inform(say("The hotspots and core areas follow each small cluster. For fewer and broader "
                                      "ones, give a FINEST_SCALE, such as {} m.",
                                      roundSizeDown(std::sqrt(region.area()) / 15)));
        run.progress().report(0.85);
        run.progress().begin(say("Outlining the core areas"));
        const bool wantsCores = run.wants("OUTPUT_CORE_AREAS") || run.wants("OUTPUT_HTML");
        const std::vector<Zone> cores = wantsCores ? coresOf(found, ground, data, run.progress()) : std::vector<Zone>();

        const double cell = m_options.cellSize > 0 ? m_options.cellSize : found.sure.grid().cell;
        AreaUnit unit = areaUnit(data.plane, cell);
        unit.perEffort = data.survey.hasEffort();
        const HotspotShapes drawn{
            {hotspots.ranks(), hotspots.zones, hotspots.totals, m_confidence, plotsInWords(observed)},
            cores,
            region.area()};
        const QString verdict = verdictOn(run.reportContext(m_inputs, unit), found, drawn);
        if (run.wants("OUTPUT_INTENSITY") || run.wants("OUTPUT_PROBABILITY")) {
            std::optional<IntensityMap> asked;
            if (cell != found.sure.grid().cell) {
                run.progress().inform(
                    say("The polygons are traced on cells of {} m, and the rasters have those of {} m.",
                        found.sure.grid().cell, cell));
                asked = mapIntensity(observed, fitted, region, m_options, run.progress(0.85, 0.9).wordless());
            }
            writeRasters(run, asked ? *asked : found.map, fitted, data, unit);
        }
        run.writeReport([&] {
            return hotspotReport(run.reportContext(m_inputs, unit), data.survey, fitted, m_options, found, drawn,
                                 {data, analysis.observed, fitted, run.progress()});
        });
        writeCores(run, found, cores, data, toLayer, unit);
        writeHotspots(run, hotspots, found, toLayer, unit);

        run.giveVerdict(verdict);
        run.result("THRESHOLD", found.threshold * unit.squareMetres);
        run.result("COUNT", static_cast<int>(hotspots.count()));
        run.result("AREA", hotspots.zones.back().whole.area());
        run.result("TOTAL", hotspots.totals.back().total);
    }

    /// As zonesOf() gives them.
    static std::vector<Zone> zonesWithoutSpecks(const std::vector<QgsGeometry> &shapes, const ProjectedSurvey &work,
                                                const Observed &observed, const SurveyModel &fitted,
                                                const Raster &intensity, const Progress &progress)
    {
        std::vector<Zone> zones = zonesOf(shapes, work, observed, progress);
        std::vector<QgsGeometry> kept;
        for (const Index k : substantialAmong(zones, observed.survey(), fitted, intensity, progress))
            if (k < length(shapes))
                kept.push_back(shapes[k]);
        if (kept.size() == shapes.size())
            return zones;
        progress.inform(
            say("{} specks are left out, which are sure but hold next to nothing.", shapes.size() - kept.size()));
        // Their union has changed.
        return zonesOf(kept, work, observed, progress);
    }

    void writeRasters(Run &run, const IntensityMap &map, const SurveyModel &fitted, const SurveyData &data,
                      const AreaUnit &unit) const
    {
        const double threshold = m_options.threshold.value();
        QMap<QString, QString> metadata =
            metadataOf(fitted, modelFileText(fitted, data.rounding, map.intensity), m_options, map, unit);
        run.write({"OUTPUT_INTENSITY", map.intensity, densityLegend(map.intensity, unit, run.presentation(), threshold),
                   metadata, tr("Intensity")},
                  run.progress(0.9, 0.93));
        metadata["THRESHOLD"] = QString::number(threshold * unit.squareMetres, 'g', 12);
        run.write({"OUTPUT_PROBABILITY", map.exceedance,
                   exceedanceLegend(densityInWords(threshold, unit), m_confidence), metadata,
                   tr("Probability of exceeding the threshold")},
                  run.progress(0.93, 0.96));
    }

    /// One for each of the map's.
    static std::vector<Zone> coresOf(Hotspots &found, const Area &region, const SurveyData &data,
                                     const Progress &progress)
    {
        if (found.cores.empty())
            progress.inform(
                say("The map is flat, so there are no core areas: any half of the ground holds half of the points."));
        std::vector<Zone> cores;
        const auto trace = [&](const LevelSurface &surface) {
            return groundAboveZero(surface, region, progress).window();
        };
        for (CoreArea &core : found.cores) {
            const QgsGeometry shape = geometryOf(outlineOf(core, found.map.intensity, trace, progress));
            cores.push_back(
                {windowOf(shape), {}, plotsOfZones(data.survey.plots, {shape}, progress).front().whole, true});
        }
        return cores;
    }

    static void writeCores(Run &run, const Hotspots &found, const std::vector<Zone> &cores, const SurveyData &data,
                           const ToLayerCrs &toLayer, const AreaUnit &unit)
    {
        const std::vector<ZoneTotal> seen = countsInZones(data.survey, cores, run.progress());
        const auto feature = [&](Index k) {
            const CoreArea &core = found.cores[k];
            return featureOf(toLayer.polygons(cores[k].whole),
                             {cores[k].whole.area(), seen[k].observed, core.total, core.level * unit.squareMetres},
                             QgsAttributes() << qRound(100 * core.share));
        };
        run.write("OUTPUT_CORE_AREAS", {length(cores), feature}, run.progress(0.96, 0.98),
                  coreAreaStyle(run.presentation().quantityOr(tr("points"))));
    }

    static void writeHotspots(Run &run, const Ranked &hotspots, const Hotspots &found, const ToLayerCrs &toLayer,
                              const AreaUnit &unit)
    {
        const auto feature = [&](Index k) {
            const Window &ground = hotspots.zones[k].whole;
            const ZoneTotal &zone = hotspots.totals[k];
            return featureOf(toLayer.polygons(ground),
                             {ground.area(), zone.observed, zone.total, zone.interval.lower, zone.interval.upper,
                              zone.total / ground.area() * unit.squareMetres,
                              pointsOn(ground, found.map.intensity) / ground.area() * unit.squareMetres},
                             QgsAttributes() << static_cast<int>(k + 1));
        };
        run.write("OUTPUT", {hotspots.count(), feature}, run.progress(0.98, 1),
                  hotspotStyle(tr("Surely above {}", densityInWords(found.threshold, unit))));
    }

    SurveyInputs m_inputs;
    ModelChoice m_model;
    MapOptions m_options;
    double m_confidence = 0;
    /// Per unit of area; zero is automatic.
    double m_threshold = 0;
};

} // namespace

QgsProcessingAlgorithm *makeHotspots() { return new HotspotsAlgorithm; }

} // namespace ppkrige
