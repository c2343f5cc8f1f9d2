#include "core/totals/zone_totals.h"
#include "../framework/algorithm.h"
#include "../framework/free_memory.h"
#include "../framework/model_parameters.h"
#include "../framework/survey_parameters.h"
#include "../input/plots.h"

#include <qgsprocessingutils.h>

#include <set>

namespace ppkrige {
namespace {

Window groundOfPlots(const Fieldwork &work, const std::vector<Index> &plots, const Progress &progress)
{
    Window apart;
    std::vector<QgsGeometry> shapes;
    for (const Index plot : plots) {
        if (work.plotsOverlap)
            shapes.push_back(geometryOf(work.survey.plots[plot].shape));
        else
            apart.add(work.survey.plots[plot].shape);
    }
    return work.plotsOverlap ? Area(shapes, progress).window() : apart;
}

/// The zones, and last their union.
std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const Fieldwork &work, const Progress &progress)
{
    shapes.push_back(geometryOf(Area(shapes, progress).dissolved(progress).window()));
    std::vector<Zone> zones(shapes.size());
    zones.back().standsApart = true;
    const std::vector<Window> seen = work.searched.partsWithin(shapes, progress);
    const std::vector<std::vector<Index>> plots = plotsWithin(work.survey.plots, shapes, progress);
    for (std::size_t k = 0; k < zones.size(); ++k) {
        zones[k].whole = windowOf(shapes[k]);
        zones[k].seen = plots[k].empty() ? seen[k] : groundOfPlots(work, plots[k], progress);
        zones[k].plots = plots[k];
    }
    return zones;
}

/// Our fields keep their names, and a field of the zones that has one of them gives way.
QgsFields withOurFields(const QgsFields &theirs, const QgsFields &ours)
{
    QgsFields all;
    for (QgsField field : theirs) {
        const QString name = field.name();
        for (int serial = 1;
             ours.lookupField(field.name()) >= 0 || (serial > 1 && theirs.lookupField(field.name()) >= 0); ++serial)
            field.setName(name + "_" + QString::number(serial));
        all.append(field);
    }
    all.extend(ours);
    return all;
}

FeatureLayout layoutOfZones(const VectorInput &zones, const QStringList &ours, const Plane &plane)
{
    FeatureLayout layout;
    layout.fields = withOurFields(zones.source->fields(), realFields(ours));
    layout.carried = zones.source->fields().size();
    layout.type = zones.source->wkbType();
    layout.crs = plane.assumed(zones.crs);
    return layout;
}

/// One of each type of shape, and one without if there is any.
std::vector<QgsGeometry> samplesOf(const std::vector<QgsFeature> &zones)
{
    std::set<compat::WkbType> types;
    std::vector<QgsGeometry> samples;
    for (const QgsFeature &zone : zones)
        if (types.insert(zone.geometry().wkbType()).second)
            samples.push_back(zone.geometry());
    return samples;
}

class ZoneTotals : public Algorithm {
public:
    ZoneTotals()
        : Algorithm({"zonetotals", tr("Totals by zone"), Group::Maps,
                     tr("Estimates how many points each zone holds in all, with an interval."),
                     tr("abundance,population,count,confidence,zonal,census"), makeZoneTotals})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Either);
        form.features({"ZONES", tr("Zones"),
                       tr("Polygons to give totals for. They may overlap, and need not have been surveyed.")},
                      Form::Shapes::Polygons);
        declareConfidence(form);
        declareAreaUnit(form);
        declareModel(form);
        declareExclude(form).advanced();
        declareCellSize(
            form, tr("Of the grid that the sums are taken on. Leave it empty for a size that resolves the pattern."))
            .advanced();
        form.featureOutput({"OUTPUT", tr("Totals"),
                            tr("The zones, with the fields observed, surveyed (a share), total, std_error, lower, "
                               "upper and density.")},
                           Form::Shapes::Polygons);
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
        m_model = ModelChoice::ofModel(arguments);
        m_model.prepare(m_inputs);
        m_unit = UnitChoice(arguments);
        m_options.confidence = arguments.real("CONFIDENCE") / 100;
        m_options.cellSize = arguments.real("CELL_SIZE");
    }

    /// `zones` are those of the shapes, for the survey as it was recorded.
    std::vector<ZoneTotal> totalsOf(SurveyData &data, const std::vector<QgsGeometry> &shapes,
                                    const std::vector<Zone> &zones, const Progress &progress) const
    {
        const ModelOptions model = m_model.optionsFor(data, progress);
        // With all of every zone searched there is nothing to forecast.
        if (m_inputs.windowIsAssumed && !m_inputs.exclude) {
            if (data.rounding)
                progress.warn(
                    say("The points lie on a lattice, so their positions look rounded. The count of a zone that "
                        "cuts its squares is only rough; with a WINDOW, it gets an error."));
            return countsInZones(data.survey, zones, progress);
        }
        std::optional<Survey> squares = m_model.squaresFor(data, progress);
        const SurveyModel fitted = fitSurvey(squares ? *squares : data.survey, model, progress.part(0, 0.15));
        if (!squares)
            return zoneTotals(data.survey, fitted, zones, m_options, progress.part(0.15, 1));

        // Nobody knows on which side of a zone's edge the points of a cut square lay.
        Fieldwork counted;
        counted.survey = std::move(*squares);
        std::vector<ZoneTotal> totals =
            zoneTotals(counted.survey, fitted, zonesOf(shapes, counted, progress), m_options, progress.part(0.15, 1));
        const std::vector<ZoneTotal> recorded = countsInZones(data.survey, zones, progress);
        for (std::size_t k = 0; k < totals.size(); ++k) {
            totals[k].observed = recorded[k].observed;
            totals[k].surveyed = recorded[k].surveyed;
        }
        return totals;
    }

    void compute(Run &run) override
    {
        PolygonFeatures read = readPolygons(m_zones, true, run.progress(0, 0.05));
        if (read.features.empty())
            refuse("There are no zones in {}. Check its filter and selection.", m_zones.label);
        if (m_inputs.windowIsAssumed)
            run.progress().warn(say("No surveyed area was given, so the zones are taken as searched, and each total is "
                                    "the count in its zone. If only part of them was searched, give that as WINDOW."));
        m_inputs.others.push_back(footprintOf(m_zones, read.shapes));
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0.05, 0.15));
        const QStringList names{"observed", "surveyed", "total", "std_error", "lower", "upper", "density"};
        run.expectFeatures("OUTPUT", layoutOfZones(m_zones, names, data.plane), samplesOf(read.features),
                           run.progress());
        if (data.highestEffort > 1 + 1e-6)
            run.progress().warn(
                say(R"(The effort "{}" reaches {}, so the totals are per unit of it, as for one visit. )"
                    "If it is a probability of detection, scale it to lie between 0 and 1.",
                    m_inputs.effort.name, data.highestEffort));
        const AreaUnit unit = m_unit.resolve(data.plane.metresPerUnit(), m_options.cellSize);
        projectAndRepair(read.shapes, m_zones, data.plane, run.progress());
        const std::vector<Zone> zones = zonesOf(read.shapes, data, run.progress());
        m_options.memory = freeMemory();
        const std::vector<ZoneTotal> totals = totalsOf(data, read.shapes, zones, run.progress(0.2, 0.97));

        const auto valuesOf = [&](Index k) {
            const ZoneTotal &zone = totals[k];
            if (zones[k].whole.empty())
                return std::vector<double>(names.size(), noData);
            return std::vector<double>{zone.observed,
                                       zone.surveyed,
                                       zone.total,
                                       zone.standardError,
                                       zone.interval.lower,
                                       zone.interval.upper,
                                       zone.total / zones[k].whole.area() * unit.squareMetres};
        };
        const auto feature = [&](Index k) {
            return featureOf(read.features[k].geometry(), valuesOf(k), read.features[k].attributes());
        };
        run.write("OUTPUT", {length(read.features), feature}, run.progress(0.97, 1));

        const ZoneTotal &all = totals.back();
        run.progress().inform(say("All zones together: {} points seen, and {} in all ({} % interval {} to {}).",
                                  all.observed, all.total, 100 * m_options.confidence, all.interval.lower,
                                  all.interval.upper));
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
    UnitChoice m_unit;
    TotalsOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeZoneTotals() { return new ZoneTotals; }

} // namespace ppkrige
