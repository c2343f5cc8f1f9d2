#include "../../framework/algorithm.h"
#include "../../framework/map_outputs.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../zone_totals/totals_layer.h"
#include "core/support/ranges.h"
#include "distance_reader.h"
#include "distance_report.h"

namespace ppkrige {
namespace {

class DistanceSampling : public Algorithm {
public:
    DistanceSampling()
        : Algorithm({"distancesampling", tr("Distance sampling (transects)"), Group::Maps,
                     tr("Gives a map and totals from line or point transects, where what is far away is missed."),
                     tr("transect,detection,abundance,point count,dsm,gpx,birds,whales"), makeDistanceSampling,
                     "transects"})
    {
    }

private:
    static void declareSurvey(Form &form)
    {
        form.features({"INPUT", tr("Sightings"),
                       tr("A point for each animal, group or nest that was seen: a layer, a GPX file, or a table of "
                          "coordinates. With a distance field, it may be where the observer stood.")},
                      Form::Shapes::Any);
        form.features({"TRANSECTS", tr("Transects"),
                       tr("All lines or points that were searched from, also those where nothing was seen. Of a GPX "
                          "file, its tracks, or else its routes or waypoints. A line that is there twice was walked "
                          "twice.")},
                      Form::Shapes::Any);
        form.features({"REGION", tr("Region"),
                       tr("Polygons to map and to give the total for. Without them, the strata, or else the "
                          "zones, or else a hull around the transects.")},
                      Form::Shapes::Polygons)
            .optional();
        form.field(
                {"DISTANCE_FIELD", tr("Distance field (metres)"),
                 tr("At right angles to a line, or from a point. A sign for left or right is ignored. Leave it empty "
                    "to have the distances measured from the sightings' places.")})
            .optional();
        form.field({"COUNT_FIELD", tr("Group size field"), tr("The number of individuals in each sighting.")})
            .optional();
        form.field({"EFFORT_FIELD", tr("Visits field"),
                    tr("How many times each transect was searched; a half for one side of a line only. Not its length, "
                       "which is measured.")},
                   "TRANSECTS")
            .optional();
        form.real({"TRUNCATION", tr("Truncation (metres)"),
                   tr("Sightings further away are left out. Leave it empty to drop the furthest 5 % on lines, or 10 % "
                      "at points.")})
            .optional();
        declareStrata(form);
        declareDetection(form);
        form.field({"TRANSECT_FIELD", tr("Transect label field"),
                    tr("For transects that come in pieces. Features with the same label are one sample for the "
                       "conventional error; otherwise each feature is.")},
                   "TRANSECTS")
            .optional()
            .advanced();
        form.field({"LENGTH_FIELD", tr("Segment length field (metres)"),
                    tr("For transects given as a point at the middle of each segment, as dsm takes them. It needs a "
                       "distance field.")},
                   "TRANSECTS")
            .optional()
            .advanced();
        form.real({"SIGNS", tr("Signs per animal"),
                   tr("The nests, dung piles or calls that one animal stands for: how many it makes in a day, times "
                      "the days that they last. The map and the totals are then of animals.")})
            .optional()
            .advanced();
        form.real({"SIGNS_ERROR", tr("Standard error of the signs per animal"), tr("It widens every interval.")})
            .optional()
            .advanced();
        declareTable(form);
        declareUncounted(form);
    }

    static void declareDetection(Form &form)
    {
        form.choice({"DETECTION", tr("Detection function"),
                     tr("How the chance of seeing a group falls with distance. The hazard rate can stay level for "
                        "longer, and then fall faster.")},
                    {tr("The better by AIC"), tr("Half-normal"), tr("Hazard rate")})
            .advanced();
        form.fields({"DETECTION_COVARIATES", tr("Covariates of detection"),
                     tr("Fields of the sightings that bear on how far a group can be seen, such as the observer, the "
                        "weather, the habitat or its size. Text is taken as classes.")})
            .optional()
            .advanced();
        form.text({"DISTANCE_BANDS", tr("Edges of distance bands (metres)"),
                   tr("If only the band was recorded: their edges, such as 0,25,50,100. Each sighting then needs a "
                      "distance within its band. The last edge is the truncation.")})
            .optional()
            .advanced();
        form.real({"LEFT_TRUNCATION", tr("Left truncation (metres)"),
                   tr("Nothing nearer than this was searched, as under an aircraft.")})
            .optional()
            .advanced();
    }

    void declare(Form &form) const override
    {
        declareSurvey(form);
        form.features(
                {"ZONES", tr("Zones"), tr("Polygons to give further totals for, as far as they lie in the region.")},
                Form::Shapes::Polygons)
            .optional();
        declareConfidence(form).advanced();
        declareCellSize(form, tr("Leave it empty for a size that resolves the pattern.")).advanced();
        declareQuantity(form).advanced();
        declareAreaUnit(form).advanced();
        declareColourLimit(form);
        declareCovariates(form);
        declareBarriers(form);
        declareFinestScale(form).advanced();
        declarePredictor(form, PredictorKind::LogGaussian);
        declareFamily(form).advanced();
        declareSavedModel(form);
        declareClamp(form);
        declareCreationOptions(form);

        declareMapOutputs(form);
        form.featureOutput({"OUTPUT_TOTALS", tr("Totals"),
                            tr("The zones, or else the strata or the region's polygons, with the fields observed, "
                               "surveyed (a share), "
                               "total, std_error, lower, upper and density.")},
                           Form::Shapes::Polygons)
            .optional();
        form.numberResult("GROUPS", tr("Groups in the region"));
        form.numberResult("TOTAL", tr("Individuals in the region"));
        form.numberResult("STD_ERROR", tr("Standard error of the total"));
        form.numberResult("LOWER", tr("Lower limit of the total"));
        form.numberResult("UPPER", tr("Upper limit of the total"));
        form.numberResult("DETECTION_SCALE", tr("Scale of the detection function (metres)"));
        form.numberResult("DETECTION_PROBABILITY", tr("Probability of detection within the truncation"));
        form.numberResult("AIC", tr("AIC of the detection function"));
        form.numberResult("DESIGN_DENSITY", tr("Conventional density"));
        form.numberResult("DESIGN_ERROR", tr("Standard error of the conventional density"));
    }

    void readDetection(const Arguments &arguments)
    {
        const QString &distances = m_inputs.countField.distanceName;
        DistanceProtocol &options = m_inputs.options;
        options = {
            {distances.isEmpty(), arguments.real("TRUNCATION"), static_cast<Detection>(arguments.choice("DETECTION"))},
            arguments.real("LEFT_TRUNCATION"),
            edgesOfBands(arguments.text("DISTANCE_BANDS"))};
        if (options.measure && !m_inputs.search.lengthField.isEmpty())
            refuse("With LENGTH_FIELD the lines themselves are not known, so no distance can be measured. Give "
                   "DISTANCE_FIELD.");
        for (const QString &name : arguments.fields("DETECTION_COVARIATES")) {
            if (name.compare(distances, Qt::CaseInsensitive) == 0)
                refuse(R"("{}" is the DISTANCE_FIELD, and cannot explain itself. Take it out of DETECTION_COVARIATES.)",
                       name);
            m_inputs.countField.covariates.push_back({name, std::make_shared<Labels>()});
        }
        if (arguments.given("SIGNS"))
            options.signs = {arguments.real("SIGNS"), arguments.real("SIGNS_ERROR")};
        else if (arguments.real("SIGNS_ERROR") > 0)
            refuse("SIGNS_ERROR is the standard error of SIGNS. Give that too, or leave both out.");
    }

    void read(const Arguments &arguments) override
    {
        m_inputs.found = arguments.findings("INPUT");
        m_inputs.window = arguments.searches("TRANSECTS");
        m_inputs.countField = readCountField(arguments);
        m_inputs.countField.distanceName = arguments.text("DISTANCE_FIELD");
        m_inputs.search.effortField = arguments.text("EFFORT_FIELD").trimmed();
        m_inputs.search.layers = {arguments.text("TRANSECT_FIELD").trimmed(), std::make_shared<Labels>()};
        m_inputs.search.lengthField = arguments.text("LENGTH_FIELD").trimmed();
        readDetection(arguments);
        m_inputs.strata = arguments.features("STRATA");
        m_inputs.barriers = arguments.features("BARRIERS");
        m_inputs.transforms = arguments.transforms();
        readTable(arguments, m_inputs);
        m_inputs.region = arguments.features("REGION");
        readCovariates(arguments, m_inputs);
        m_zones = arguments.features("ZONES");
        m_model = ModelChoice(arguments, m_inputs);
        m_confidence = readConfidence(arguments);
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_options.finestScale = arguments.real("FINEST_SCALE");
        m_options.clamp = arguments.flag("CLAMP");
    }

    std::optional<TotalsLayer> zoneLayer(Run &run) const
    {
        if (m_zones)
            return TotalsLayer(m_zones, run.progress(0, 0));
        if (!run.wants("OUTPUT_TOTALS"))
            return {};
        if (!m_inputs.region && !m_inputs.strata)
            refuse("OUTPUT_TOTALS needs polygons to give the totals for. Give ZONES or REGION, or leave it out.");
        return TotalsLayer(m_inputs.strata ? m_inputs.strata : m_inputs.region, run.progress().silent());
    }

    static void giveResults(Run &run, const DistanceFindings &findings, const AreaUnit &unit)
    {
        const ZoneTotal &all = findings.abundance.individuals;
        run.result("GROUPS", findings.abundance.groups);
        run.result("TOTAL", all.total);
        run.result("STD_ERROR", all.standardError);
        run.result("LOWER", all.interval.lower);
        run.result("UPPER", all.interval.upper);
        const DetectionFit &fit = findings.survey.detection();
        run.result("DETECTION_SCALE", fit.function->parameters().front());
        run.result("DETECTION_PROBABILITY", fit.probability);
        run.result("AIC", fit.aic);
        run.result("DESIGN_DENSITY", findings.conventional.whole.density * unit.squareMetres);
        run.result("DESIGN_ERROR", findings.conventional.whole.standardError() * unit.squareMetres);
    }

    static StratifiedEstimate conventionalFor(const DistanceData &data, const StudyArea &area, const Progress &progress)
    {
        return estimateByStrata(data.survey,
                                mapped(data.strata.shapes, [](const QgsGeometry &shape) { return windowOf(shape); }),
                                mapped(area.strata, [](const Zone &stratum) { return stratum.whole.area(); }),
                                area.region.whole.area(), progress.silent());
    }

    void compute(Run &run) override
    {
        const std::optional<TotalsLayer> layer = zoneLayer(run);
        if (layer)
            m_inputs.others.push_back(layer->footprint());
        DistanceData data = readDistanceSurvey(m_inputs, run.progress(0, 0.2));
        const DistanceSurvey &survey = data.survey;
        const Progress placing = m_zones ? run.progress() : run.progress().silent();
        const StudyArea area = studyAreaOf(
            data, layer ? layer->shapesIn(data.plane, placing) : std::vector<QgsGeometry>(), run.progress());
        const Window &region = area.region.whole;
        const StratifiedEstimate conventional = conventionalFor(data, area, run.progress());
        run.expectRasters(data.plane, region.bounds());
        if (layer)
            layer->expectTotals(run, "OUTPUT_TOTALS", data.plane);
        MapOptions options = m_options;
        options.memory = freeMemory();
        askForWantedRasters(run, m_confidence, options);
        if (options.cellSize > 0)
            mapGrid(region, options, options.cellSize);

        const ModelOptions model = m_model.optionsFor(data.survey.groups, data.plane, run.progress());
        requireOutputsOf(model.possiblePredictor(), options);
        const SurveyModel fitted = fitSurvey(survey.groups, model, run.progress(0.2, 0.4));
        const IntensityMap map = mapIndividuals(survey, fitted, region, options, run.progress(0.4, 0.65));
        std::vector<Zone> zones = area.zones;
        zones.insert(zones.end(), area.strata.begin(), area.strata.end());
        zones.push_back(area.region);
        const std::vector<Abundance> abundances =
            abundanceIn(survey, fitted, map, zones, {m_confidence, 0, options.memory}, run.progress(0.65, 0.9));

        const AreaUnit unit = areaUnit(data.plane, map.intensity.grid().cell);
        const std::vector<ZoneTotal> totals = mapped(abundances, &Abundance::individuals);
        const auto firstStratum = totals.begin() + length(area.zones);
        const std::vector<ZoneTotal> ofZones(totals.begin(), firstStratum);
        const std::vector<ZoneTotal> ofStrata(firstStratum, totals.end() - 1);
        const DistanceFindings findings{survey,       fitted,
                                        options,      map,
                                        region,       abundances.back(),
                                        conventional, {data.strata.names, area.strata, ofStrata, m_confidence},
                                        m_confidence};
        run.progress().inform(describeAbundance(findings, run.presentation()).toStdString());
        writeMapOutputs(run, {fitted, {}, options, map, unit}, run.progress(0.9, 0.98));
        const ZoneTable table{m_zones && layer ? layer->names() : QStringList(), area.zones, ofZones, m_confidence};
        run.writeReport([&] {
            return distanceReport(run.reportContext(m_inputs, unit), findings, table,
                                  {Observed(survey.groups), fitted, run.progress()});
        });
        if (layer)
            layer->writeTotals(run, "OUTPUT_TOTALS", table, unit, run.progress(0.98, 1));
        giveResults(run, findings, unit);
    }

    DistanceInputs m_inputs;
    VectorInput m_zones;
    ModelChoice m_model;
    double m_confidence = 0;
    MapOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeDistanceSampling() { return new DistanceSampling; }

} // namespace ppkrige
