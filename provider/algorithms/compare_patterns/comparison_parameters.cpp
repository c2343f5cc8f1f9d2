#include "comparison_reader.h"

#include "../../framework/common_parameters.h"
#include "../../framework/survey_parameters.h"
#include "../../messages.h"

#include <qgsprocessingutils.h>

namespace ppkrige {
namespace {

void declarePatterns(Form &form)
{
    form.features({"INPUT", tr("Cases, or the later survey"),
                   tr("Points, as a layer or a table of coordinates, or plots or districts with a count field.")},
                  Form::Shapes::Any);
    form.features(
            {"WINDOW", tr("Surveyed area"),
             tr("All the ground on which they were sought. It may be left out if both patterns come from the same "
                "ground, or if cases were recorded among all of the population.")},
            Form::Shapes::Any)
        .optional();
    form.field({"COUNT_FIELD", tr("Count field"),
                tr("The number that each feature stands for, such as the cases in a district.")})
        .optional();
    form.features({"CONTROLS", tr("Controls, or the earlier survey"),
                   tr("Points, or plots with a count field. Leave it out to compare with a population.")},
                  Form::Shapes::Any)
        .optional();
    form.features({"CONTROL_WINDOW", tr("Surveyed area of the controls or the earlier survey"),
                   tr("Only if it is other ground than the first surveyed area.")},
                  Form::Shapes::Any)
        .optional();
    form.field({"CONTROL_COUNT_FIELD", tr("Count field of the controls or the earlier survey"),
                tr("The number of individuals that each of their features stands for.")},
               "CONTROLS")
        .optional()
        .advanced();
    form.features({"POPULATION", tr("Population, as polygons"),
                   tr("Districts, instead of controls. The cases are counted in each.")},
                  Form::Shapes::Polygons)
        .optional();
    form.field({"POPULATION_FIELD", tr("Population field"),
                tr("The number of people in each polygon, or of the cases to expect there by age and sex.")},
               "POPULATION")
        .optional();
    form.raster({"POPULATION_RASTER", tr("Population, as a raster"),
                 tr("The number of people in each pixel, not their density. No data is nobody.")})
        .optional()
        .advanced();
}

void declareSearches(Form &form)
{
    form.real({"SEARCH_DISTANCE", tr("Distance searched (metres)"),
               tr("For a surveyed area of lines or points: how far to each side of a track, or around a centre, was "
                  "searched. Without a surveyed area, both inputs are then plots.")})
        .optional()
        .advanced();
    form.real({"CONTROL_SEARCH_DISTANCE", tr("Distance searched in the earlier survey (metres)"),
               tr("Only if it differs.")})
        .optional()
        .advanced();
    form.text({"EFFORT_FIELD", tr("Effort field"),
               tr("A field of the surveyed area, or of the plots, with visits, hours or a detection probability. The "
                  "ratio is then that at equal effort.")})
        .optional()
        .advanced();
    form.text({"CONTROL_EFFORT_FIELD", tr("Effort field of the earlier survey"),
               tr("Only if it has another name. It must be in the same unit.")})
        .optional()
        .advanced();
}

PopulationInput populationOf(const Arguments &arguments)
{
    PopulationInput population{arguments.features("POPULATION"), arguments.text("POPULATION_FIELD"),
                               arguments.raster("POPULATION_RASTER")};
    if (population.polygons && !population.polygons.holdsPolygons())
        refuse("{} holds no polygons. Join the numbers of people to the districts that they stand for, or draw those "
               "with \"Voronoi polygons\".",
               population.polygons.label);
    if (population.polygons && population.field.isEmpty())
        refuse(
            "POPULATION needs POPULATION_FIELD, the field that holds the number of people in each polygon. Choose it.");
    return population;
}

/// Decides whether the survey is one of plots, which have no window.
void settleGround(SurveyInputs &survey, const VectorInput &window, const char *countField)
{
    survey.window = window;
    survey.countsInPlots = holdsPlots(survey);
    if (survey.countsInPlots)
        survey.window = {};
    requirePlotsForSamples(survey);
    if (survey.countsInPlots && survey.countField.name.isEmpty())
        refuse("{} is taken as plots, which need {}, the field that holds the number found in each. Choose it. If it "
               "holds sightings, give the ground that was searched as a surveyed area.",
               survey.found.label, countField);
    if (!survey.countsInPlots && !window && !survey.search.effortField.isEmpty())
        refuse("An effort field describes the surveyed area, and {} has none. Give the ground that was searched.",
               survey.found.label);
}

SurveyInputs controlsOf(const Arguments &arguments, const SurveyInputs &cases)
{
    SurveyInputs controls;
    controls.found = arguments.findings("CONTROLS");
    controls.countField = {arguments.text("CONTROL_COUNT_FIELD"), cases.countField.uncountedIsOne};
    controls.transforms = cases.transforms;
    readTable(arguments, controls);
    controls.search = cases.search;
    if (arguments.given("CONTROL_SEARCH_DISTANCE"))
        controls.search.distance = arguments.real("CONTROL_SEARCH_DISTANCE");
    if (const QString field = arguments.text("CONTROL_EFFORT_FIELD").trimmed(); !field.isEmpty())
        controls.search.effortField = field;
    return controls;
}

/// The columns are meant for the table, if only one of the two is one.
void keepColumnsToTables(SurveyInputs &one, SurveyInputs &other)
{
    if (one.found.hasGeometry() != other.found.hasGeometry())
        (one.found.hasGeometry() ? one : other).table = {{}, {}, one.table.crs};
}

} // namespace

void declareComparison(Form &form)
{
    declarePatterns(form);
    declareRegion(form);
    declareSearches(form);
    declareSamples(form, false);
    declareAreaUnit(form).optional().advanced();
    declareTable(form);
    declareUncounted(form);
    declareCovariates(form, tr("ratio"));
    declareStrata(form).advanced();
}

ComparisonInputs comparisonInputs(const Arguments &arguments)
{
    ComparisonInputs inputs;
    SurveyInputs &cases = inputs.cases;
    cases.found = arguments.findings("INPUT");
    cases.countField = readCountField(arguments);
    cases.search = readSearch(arguments);
    cases.strata = arguments.features("STRATA");
    cases.transforms = arguments.transforms();
    readTable(arguments, cases);
    readCovariates(arguments, cases);
    readRegion(arguments, cases);
    const std::array rivals{arguments.given("CONTROLS"), arguments.given("POPULATION"),
                            arguments.given("POPULATION_RASTER")};
    if (std::count(rivals.begin(), rivals.end(), true) != 1)
        refuse("Give exactly one thing to compare with: CONTROLS (controls, or the earlier survey), POPULATION or "
               "POPULATION_RASTER.");
    inputs.population = populationOf(arguments);
    const VectorInput window = arguments.searches("WINDOW");
    const VectorInput otherWindow = arguments.searches("CONTROL_WINDOW");
    if (!inputs.population) {
        inputs.controls = controlsOf(arguments, cases);
        keepColumnsToTables(cases, inputs.controls);
        settleGround(inputs.controls, otherWindow ? otherWindow : window, "CONTROL_COUNT_FIELD");
    }
    settleGround(cases, window, "COUNT_FIELD");
    cases.mayBeCentroids = inputs.controls.mayBeCentroids =
        inputs.population || cases.found.location.path == inputs.controls.found.location.path;
    if (otherWindow && !inputs.controls.window)
        refuse("CONTROL_WINDOW is for CONTROLS that are points. Plots and a population are their own ground, so leave "
               "it out.");
    if (window && !cases.window && (otherWindow || !inputs.controls.window))
        refuse("With counts, the plots themselves are the surveyed area. Leave out WINDOW, or give it as REGION.");
    if (cases.search.effortField.isEmpty() && !inputs.controls.search.effortField.isEmpty())
        refuse(
            "CONTROL_EFFORT_FIELD needs EFFORT_FIELD, so that the two efforts are in one unit. Give both, or neither.");
    return inputs;
}

std::pair<QString, QString> namesOf(const ComparisonInputs &inputs)
{
    const SurveyInputs &cases = inputs.cases;
    const SurveyInputs &controls = inputs.controls;
    const QString first = cases.found.name;
    const QString second = inputs.population ? inputs.population.name() : controls.found.name;
    if (first != second)
        return {tr(R"("{}")", first), tr(R"("{}")", second)};
    const auto filterOf = [](const VectorInput &input) {
        return input.location.uri.section("|subset=", 1).remove('"');
    };
    std::pair parts(filterOf(cases.found), filterOf(controls.found));
    if (parts.first == parts.second)
        parts = {cases.countField.name, inputs.population ? inputs.population.field : controls.countField.name};
    if (parts.first == parts.second)
        parts = {tr("first"), tr("second")};
    const auto named = [&](const QString &part) {
        return part.isEmpty() ? tr(R"("{}")", first) : tr(R"("{}" ({}))", first, part);
    };
    return {named(parts.first), named(parts.second)};
}

std::string warningOnCounts(const ComparisonInputs &inputs)
{
    for (const auto &[counted, other, parameter] : {std::tuple(&inputs.cases, &inputs.controls, "CONTROL_COUNT_FIELD"),
                                                    std::tuple(&inputs.controls, &inputs.cases, "COUNT_FIELD")}) {
        const QString &name = counted->countField.name;
        if (name.isEmpty() || !other->countField.name.isEmpty() || !other->found.source)
            continue;
        if (const int field = other->found.source->fields().lookupField(name);
            field >= 0 && other->found.source->maximumValue(field).toDouble() > 1)
            return say(R"({} has counts in the field "{}" too, but each of its points is taken as one. To compare )"
                       "individuals with individuals, choose that field as {}.",
                       other->found.label, name, parameter);
    }
    return {};
}

} // namespace ppkrige
