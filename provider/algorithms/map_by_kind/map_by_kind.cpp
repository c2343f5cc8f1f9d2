#include "../../algorithms.h"
#include "../../framework/algorithm.h"
#include "../../framework/map_outputs.h"
#include "../../framework/survey_parameters.h"
#include "../../framework/totals_table.h"
#include "../../framework/zone_layer.h"
#include "../../input/kinds/kind_names.h"
#include "../../input/kinds/stations.h"
#include "../../input/survey/zones.h"
#include "../../input/vector/shapes.h"
#include "../../messages.h"
#include "../../output/styles.h"
#include "atlas_report.h"
#include "core/kinds/kind_surveys.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

/// Opportunistic records have no area that was searched, so their richness is that of so many.
constexpr double recordsOfRichness = 20;

class MapByKind : public Algorithm {
public:
    MapByKind()
        : Algorithm({"mapbykind", tr("Map by kind"), Group::Maps,
                     tr("Maps every species or type of a table in one run, with their totals and the richness."),
                     tr("species,type,category,atlas,community,diversity,gbif,inaturalist,opportunistic"),
                     makeMapByKind, "kinds"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Kinds);
        form.field(
                {"KIND_FIELD", tr("Field of the species or type"),
                 tr("For a table with a row for each kind that was found. A plot that has no row of a kind had none.")})
            .optional();
        form.fields({"COUNT_FIELDS", tr("Or a field of counts for each kind"),
                     tr("For a table with a column for each, which names it.")})
            .optional();
        form.flag({"OPPORTUNISTIC", tr("The search is not known, as in GBIF or iNaturalist"),
                   tr("The other kinds then stand for the effort. Each map is that kind's share of the records, and "
                      "there are no totals.")},
                  false)
            .optional();
        form.field({"VISIT_FIELD", tr("Field of the visit"),
                    tr("For plots with a field of kinds: what tells the visits to one place apart. Without it, any "
                       "fields that are called a visit, a date or a year do.")})
            .optional()
            .advanced();
        form.features(
                {"REGION", tr("Region to map"),
                 tr("Polygons that the maps and totals should cover. Without them, that is the zones, or else the "
                    "survey's outline.")},
                Form::Shapes::Polygons)
            .optional();
        form.features({"ZONES", tr("Zones"), tr("Polygons that each get totals of their own.")}, Form::Shapes::Polygons)
            .optional();
        form.real({"RICHNESS_AREA", tr("Area for the richness"),
                   tr("The richness is the number of kinds to expect within this much ground, in the unit of area. "
                      "Leave it empty for that of a plot, or else one unit.")})
            .optional()
            .advanced();
        declareConfidence(form).optional().advanced();
        declareCellSize(form, tr("Leave it empty for a few hundred cells across.")).advanced();
        declareQuantity(form).advanced();
        declareAreaUnit(form);
        declareColourLimit(form);
        declareRasters(form);
        declareBarriers(form);
        declareCreationOptions(form);

        // The first lies on top in the project, and hides the rest.
        form.rasterOutput({"OUTPUT_RICHNESS", tr("Richness"),
                           tr("The number of kinds to expect around each cell, or among {} opportunistic records.",
                              recordsOfRichness)})
            .offered();
        form.rasterOutput({"OUTPUT", tr("Maps by kind"), tr("A band for each kind, with its name, in order of name.")});
        form.featureOutput({"OUTPUT_TOTALS", tr("Totals by kind"),
                            tr("A row for each kind, with the fields kind, total, std_error, lower and upper. With "
                               "zones, the rows are for each of those, which the field zone names.")},
                           Form::Shapes::Table)
            .offered();
        form.report();
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Kinds);
        CountField &counted = m_inputs.countField;
        counted.layers = {arguments.text("KIND_FIELD"), std::make_shared<Labels>(Labels::Spaces::Kept)};
        QStringList columns = arguments.fields("COUNT_FIELDS");
        columns.removeDuplicates();
        counted.kinds = {columns, {arguments.text("VISIT_FIELD"), std::make_shared<Labels>()}};
        if (static_cast<bool>(counted.layers) != columns.isEmpty())
            refuse("Give either KIND_FIELD, the field that names each record's species or type, or COUNT_FIELDS, with "
                   "a field of counts for each, and not both.");
        if (!columns.isEmpty() && !counted.name.isEmpty())
            refuse("COUNT_FIELDS hold the counts already. Leave out COUNT_FIELD.");
        m_options.opportunistic = m_inputs.isOpportunistic = arguments.flag("OPPORTUNISTIC");
        if (m_options.opportunistic && (m_inputs.effort || !m_inputs.search.effortField.isEmpty() || m_inputs.strata))
            refuse("OPPORTUNISTIC is for records whose search is not known, but an effort or strata were given. Leave "
                   "out one or the other.");
        m_zones = arguments.features("ZONES");
        readRegionOrZones(arguments, m_inputs);
        m_richnessArea = arguments.real("RICHNESS_AREA");
        m_options.confidence = readConfidence(arguments);
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_options.effects = static_cast<EffectShape>(arguments.choice("EFFECTS"));
    }

    void compute(Run &run) override
    {
        std::optional<ZoneLayer> zoneLayer;
        if (m_zones && !m_options.opportunistic)
            m_inputs.others.push_back(zoneLayer.emplace(m_zones, run.progress(0, 0)).footprint());
        if (m_inputs.window && m_inputs.search.distance > 0 && rowsAreStations(m_inputs, run.progress(0, 0)))
            takeAsStations(m_inputs);
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.05));
        const QStringList names = sortIntoKinds(data.survey, m_inputs, run.progress());
        if (m_options.opportunistic && names.size() < 2)
            refuse(R"(All records are of "{}", and OPPORTUNISTIC needs others to stand for the effort. Download the )"
                   "records of its whole group, such as all birds.",
                   names.front());
        const Survey survey = m_options.opportunistic
                                  ? data.survey
                                  : kindsAsObserved(data.survey, interpret(data, run.progress()), run.progress());
        const Window region = data.region.value_or(Window());
        std::vector<Zone> zones;
        if (!m_options.opportunistic)
            zones =
                zonesOf(zoneLayer ? zoneLayer->shapesIn(data.plane, run.progress()) : std::vector{geometryOf(region)},
                        data, Observed(survey, run.progress()), run.progress());
        run.expectRasters(data.plane, data.bounds, names.size() > 1 ? "OUTPUT" : "");
        const TotalsTable table{"kind", names, zoneLayer ? zoneLayer->names() : QStringList()};
        table.expect(run, "OUTPUT_TOTALS");

        m_options.memory = freeMemory();
        const Atlas atlas(survey, names.size(), region, zones, m_options, run.progress(0.05, 0.85));
        warnOfKinds(atlas, names, run.progress());
        AreaUnit unit = areaUnit(data.plane, atlas.grid().cell);
        unit.perEffort = survey.effort || !m_inputs.search.effortField.isEmpty();
        const auto [sample, heading] = sampleOfRichness(survey, unit, run.progress());
        const Raster richness = run.wants("OUTPUT_RICHNESS") || run.wants("OUTPUT_HTML")
                                    ? atlas.richness(sample, run.progress(0.85, 0.9))
                                    : Raster();
        const Legend ofRichness = richnessLegend(richness, heading);
        const std::vector<Legend> legends = writeMaps(run, atlas, names, unit);
        run.write({"OUTPUT_RICHNESS", richness, ofRichness}, run.progress(0.98, 0.99));
        if (m_options.opportunistic && run.wants("OUTPUT_TOTALS"))
            run.progress().inform(say("The table of totals is empty, since opportunistic records give none."));
        const KindFindings findings{atlas,      names,  legends,   richness,
                                    ofRichness, survey, m_options, zoneLayer.has_value()};
        run.writeReport([&] { return atlasReport(run.reportContext(m_inputs, unit), findings); });
        (m_options.opportunistic ? TotalsTable() : table)
            .write(
                run, "OUTPUT_TOTALS",
                [&](Index zone, Index kind) {
                    const ZoneTotal &total = atlas.kinds()[kind].totals[zone];
                    return TotalsTable::Row{total.total, total.standardError, total.interval};
                },
                run.progress(0.99, 1));
        run.progress().inform(findings.summary().toStdString());
    }

    static void warnOfKinds(const Atlas &atlas, const QStringList &names, const Progress &progress)
    {
        QStringList lacking;
        for (int kind = 0; kind < names.size(); ++kind)
            if (atlas.kinds()[kind].lacksCovariates)
                lacking << names[kind];
        if (!lacking.isEmpty())
            progress.warn(say("Some kinds are mapped without the covariates, which have no data at their finds: {}.",
                              listed(lacking)));
    }

    /// As Atlas::richness() takes it, and in words.
    std::pair<double, QString> sampleOfRichness(const Survey &survey, const AreaUnit &unit,
                                                const Progress &progress) const
    {
        if (m_richnessArea > 0 && (m_options.opportunistic || survey.plotsAreNominal))
            progress.warn(say("Nothing tells how much ground was searched, so RICHNESS_AREA has no effect."));
        if (m_options.opportunistic)
            return {recordsOfRichness, tr("Kinds to expect among {} records", recordsOfRichness)};
        if (survey.plotsAreNominal)
            return {meanPlotArea(survey), tr("Kinds to expect in one sample")};
        const double area = m_richnessArea > 0     ? m_richnessArea * unit.squareMetres
                            : survey.plots.empty() ? unit.squareMetres
                                                   : meanPlotArea(survey);
        return {area, tr("Kinds to expect in {}", areaInWords(area))};
    }

    std::vector<Legend> writeMaps(Run &run, const Atlas &atlas, const QStringList &names, const AreaUnit &unit) const
    {
        const Progress writing = run.progress(0.9, 0.98);
        std::vector<Legend> legends;
        std::vector<BandLayer> bands;
        for (int kind = 0; kind < names.size(); ++kind) {
            writing.check();
            const Raster map = atlas.map(kind);
            legends.push_back(m_options.opportunistic ? shareLegend(map)
                                                      : densityLegend(map, unit, run.presentation()));
            bands.push_back({names[kind], {}, {}, rasterStyle(legends.back())});
        }
        run.write({"OUTPUT", bands, [&](Index kind) { return atlas.map(kind); }, legends.front()}, writing);
        return legends;
    }

    SurveyInputs m_inputs;
    VectorInput m_zones;
    double m_richnessArea = 0;
    AtlasOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeMapByKind() { return new MapByKind; }

} // namespace ppkrige
