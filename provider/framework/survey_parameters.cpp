#include "survey_parameters.h"

#include "../input/kinds/stations.h"
#include "../messages.h"
#include "common_parameters.h"

namespace ppkrige {

namespace {

void declareSearch(Form &form, Findings findings)
{
    const QString aroundTracks = tr("For a surveyed area of lines or points: how far to each side of a track, or "
                                    "around a centre, was searched. Lines end square.");
    const Form::Entry distance =
        form.real({"SEARCH_DISTANCE", tr("Distance searched (metres)"),
                   findings == Findings::Counts ? tr("For plots that are points or lines: their radius, or how far to "
                                                     "each side was searched. Lines end square.")
                   : findings == Findings::Points
                       ? aroundTracks
                       : tr("{} Without a surveyed area, the input is then plots.", aroundTracks)})
            .optional();
    // Plots commonly come as their centres.
    if (findings != Findings::Counts)
        distance.advanced();
    const Form::Words effort{
        "EFFORT_FIELD", tr("Effort field"),
        tr("A field of {} with visits, hours or a detection probability. Features may then overlap, "
           "and their efforts add up. Densities are per unit of effort.",
           findings == Findings::Counts   ? say("the plots")
           : findings == Findings::Points ? say("the surveyed area")
                                          : say("the surveyed area, or of the plots,"))};
    // A dialog lists the fields of one layer only, so where either may be meant the name is typed.
    (findings >= Findings::Either ? form.text(effort)
                                  : form.field(effort, findings == Findings::Points ? "WINDOW" : "INPUT"))
        .optional()
        .advanced();
}

bool areCentresOrTracks(const SurveyInputs &inputs) { return inputs.search.takesPaths() && !inputs.window; }

void requireSomethingSearched(const SurveyInputs &inputs)
{
    const bool hasFeatures = inputs.window || (inputs.countsInPlots && inputs.found);
    if (hasFeatures || (inputs.search.distance <= 0 && inputs.search.effortField.isEmpty()))
        return;
    const char *given = inputs.search.distance > 0 ? "SEARCH_DISTANCE" : "EFFORT_FIELD";
    if (inputs.counts)
        refuse("{} is for a layer of plots, and the pixels of COUNTS are their own. Leave it out; a raster of effort "
               "goes in EFFORT.",
               given);
    refuse(R"({} describes the surveyed area, and none was given. Give the tracks, centres or polygons as WINDOW. If )"
           R"(the points are themselves the centres of plots, use "Density map from counts" with SEARCH_DISTANCE.)",
           given);
}

} // namespace

void declareTable(Form &form)
{
    form.field({"X_FIELD", tr("Column of x, for a table"),
                tr("The longitude or easting. Leave it empty to have it found by its name.")})
        .optional()
        .advanced();
    form.field({"Y_FIELD", tr("Column of y, for a table"),
                tr("The latitude or northing. Leave it empty to have it found by its name.")})
        .optional()
        .advanced();
    form.crs({"TABLE_CRS", tr("CRS of the table"),
              tr("Leave it empty for WGS 84 if the columns are longitude and latitude, and else the surveyed area's.")})
        .optional()
        .advanced();
}

void declareUncounted(Form &form)
{
    form.choice(
            {"UNCOUNTED", tr("Points without a count"), tr(R"(What a count that is blank or "X" means for a point.)")},
            {tr("Skip the point"), tr("One individual")})
        .optional()
        .advanced();
}

void declareSamples(Form &form, bool listsFields)
{
    const Form::Words area{"AREA_FIELD", tr("Field of the area searched or swept"),
                           tr("For plots that are points or lines, such as tows, instead of a distance searched. It is "
                              "in the unit of area.")};
    (listsFields ? form.field(area) : form.text(area)).optional().advanced();
    form.flag({"DENSITIES", tr("The counts are densities"),
               tr("The plots' values are already per unit of area. Without an area or a distance, each row is then a "
                  "sample at a point.")},
              false)
        .optional()
        .advanced();
}

SearchRequest readSearch(const Arguments &arguments)
{
    SearchRequest search{arguments.real("SEARCH_DISTANCE"), arguments.text("EFFORT_FIELD").trimmed()};
    if (!arguments.has("AREA_FIELD"))
        return search;
    search.areaField = arguments.text("AREA_FIELD").trimmed();
    search.densities = arguments.flag("DENSITIES");
    search.unitOfArea = [unit = UnitChoice(arguments), cell = arguments.real("CELL_SIZE")](double metresPerMapUnit) {
        return unit.resolve(metresPerMapUnit, cell).squareMetres;
    };
    if (search.distance > 0 && !search.areaField.isEmpty())
        refuse("SEARCH_DISTANCE and AREA_FIELD both give the size of the plots. Leave out one of them.");
    return search;
}

void requirePlotsForSamples(const SurveyInputs &inputs)
{
    if (!inputs.search.areaField.isEmpty() && inputs.counts)
        refuse("AREA_FIELD is for a layer of plots, and the pixels of COUNTS have their own area. Leave it out.");
    if (!inputs.countsInPlots && (inputs.search.densities || !inputs.search.areaField.isEmpty()))
        refuse("{} is for plots, which are their own surveyed area. Leave out either that or WINDOW.",
               inputs.search.densities ? "DENSITIES" : "AREA_FIELD");
}

Form::Entry declareStrata(Form &form)
{
    return form
        .features({"STRATA", tr("Strata"),
                   tr("Polygons that were sampled each at a rate of its own. Each gets its own level, so that effort "
                      "on rich ground does not raise the rest.")},
                  Form::Shapes::Polygons)
        .optional();
}

void declareBarriers(Form &form)
{
    form.features({"BARRIERS", tr("Barriers"),
                   tr("Polygons or lines that density goes round, such as land for fish, or a fence. Nothing lives "
                      "within the polygons.")},
                  Form::Shapes::LinesOrPolygons)
        .optional()
        .advanced();
}

void declareFindings(Form &form, Findings findings)
{
    if (findings == Findings::Points)
        form.features({"INPUT", tr("Points"),
                       tr("The nests, trees or cases that were found: a layer, or a table of coordinates such as a CSV "
                          "file or a workbook.")},
                      Form::Shapes::Any);
    else if (findings == Findings::Counts)
        form.features({"INPUT", tr("Plots"),
                       tr("Polygons, each with a count. With a distance searched, also lines, points or a table of "
                          "centres.")},
                      Form::Shapes::Any)
            .optional();
    else if (findings >= Findings::Records)
        form.features({"INPUT", tr("Points, or plots with counts"),
                       tr("The points that were found, or a row for each visit to a plot, with a count field. Either "
                          "may be a table of coordinates.")},
                      Form::Shapes::Any);
    else
        form.features({"INPUT", tr("Points, or plots with counts"),
                       tr("The points that were found, as a layer or a table of coordinates, or plots with a count "
                          "field.")},
                      Form::Shapes::Any)
            .optional();
    if (findings == Findings::Kinds)
        form.features(
                {"WINDOW", tr("Surveyed area, or more stations"),
                 tr("For points, all the ground that was searched; without it, it is guessed as a hull. For plots, "
                    "the stations where nothing at all was found, or all stations.")},
                Form::Shapes::Any)
            .optional();
    else if (findings != Findings::Counts)
        form.features({"WINDOW", tr("Surveyed area"),
                       tr("All the ground that was searched, also where nothing was found: polygons, or tracks or "
                          "centres with a distance searched (under Advanced). Without it, it is guessed as a hull "
                          "around the points, or for totals is the zones.")},
                      Form::Shapes::Any)
            .optional();
    form.field({"COUNT_FIELD", tr("Count field"),
                findings == Findings::Counts
                    ? tr("The number found in each plot. Zero is \"searched, none found\"; null is \"not searched\".")
                    : tr("The number of individuals that each feature stands for.")})
        .optional();
    declareSearch(form, findings);
    if (findings != Findings::Points)
        declareSamples(form, findings == Findings::Counts);
    declareTable(form);
    if (findings != Findings::Counts)
        declareUncounted(form);
    if (findings == Findings::Points || findings >= Findings::Records)
        return;
    const Form::Entry counts = form.raster({"COUNTS", tr("Counts as a raster"),
                                            tr("Instead of a layer of plots: each pixel is one. Zero is \"searched, "
                                               "none found\"; no data is \"not searched\".")})
                                   .optional();
    if (findings == Findings::Either)
        counts.advanced();
}

void declareCovariates(Form &form, const QString &subject)
{
    form.rasters({"COVARIATES", tr("Continuous covariates"),
                  subject.isEmpty()
                      ? tr("Rasters such as elevation. They give a trend, which carries the map across wide gaps.")
                      : tr("Rasters that the {} may follow, such as the distance to a source.", subject)})
        .optional()
        .advanced();
    form.rasters({"CATEGORIES", tr("Categorical covariates"), tr("Rasters of class codes, such as land cover.")})
        .optional()
        .advanced();
    form.flag({"ALL_BANDS", tr("Every band is a covariate"),
               tr("For a stack of rasters in one file. Otherwise only the first band of each covariate is read.")},
              false)
        .optional()
        .advanced();
    form.choice({"EFFECTS", tr("Effects of continuous covariates"),
                 tr("With a straight effect, each step in the covariate multiplies the {} by the same factor. A curved "
                    "one can have an optimum, such as a best elevation. It bends only as far as the data show, and is "
                    "held level beyond the surveyed values.",
                    subject.isEmpty() ? tr("density") : subject)},
                {tr("Straight"), tr("Curved")})
        .optional()
        .advanced();
}

void declareRasters(Form &form)
{
    declareCovariates(form);
    declareStrata(form).advanced();
    form.raster({"EFFORT", tr("Search effort"),
                 tr("A raster of effort or detection probability. Zero or no data is not surveyed, so it can stand in "
                    "for the surveyed area. Densities are then per unit of effort.")})
        .optional()
        .advanced();
}

void readTable(const Arguments &arguments, SurveyInputs &inputs)
{
    inputs.table.xField = arguments.text("X_FIELD");
    inputs.table.yField = arguments.text("Y_FIELD");
    inputs.table.crs = arguments.crs("TABLE_CRS");
    // As for a CSV whose shapes are in a column of WKT.
    if (inputs.table.crs.isValid() && !isKnown(inputs.found.crs))
        inputs.found.crs = inputs.table.crs;
}

CountField readCountField(const Arguments &arguments)
{
    CountField field{arguments.text("COUNT_FIELD"), arguments.has("UNCOUNTED") && arguments.choice("UNCOUNTED") == 1};
    field.isPooled = true;
    return field;
}

void readCovariates(const Arguments &arguments, SurveyInputs &inputs)
{
    const Bands bands = arguments.flag("ALL_BANDS") ? Bands::All : Bands::First;
    inputs.covariates = arguments.rasters("COVARIATES", bands);
    inputs.categories = arguments.rasters("CATEGORIES", bands);
}

bool holdsPlots(const SurveyInputs &inputs)
{
    return areCentresOrTracks(inputs) || (!isTable(inputs.found, inputs.table) && inputs.found.holdsPolygons());
}

SurveyInputs surveyInputs(const Arguments &arguments, Findings findings)
{
    SurveyInputs inputs;
    inputs.found = arguments.findings("INPUT");
    if (arguments.has("COUNTS"))
        inputs.counts = arguments.raster("COUNTS");
    if (findings != Findings::Counts)
        inputs.window = arguments.searches("WINDOW");
    inputs.countField = readCountField(arguments);
    inputs.countField.isPooled = findings != Findings::Kinds;
    readTable(arguments, inputs);
    inputs.search = readSearch(arguments);
    inputs.strata = arguments.features("STRATA");
    if (arguments.has("BARRIERS"))
        inputs.barriers = arguments.features("BARRIERS");
    inputs.effort = arguments.raster("EFFORT");
    readCovariates(arguments, inputs);
    inputs.transforms = arguments.transforms();
    if (static_cast<bool>(inputs.found) == static_cast<bool>(inputs.counts))
        refuse("Give either a layer as INPUT or a raster as COUNTS, and not both.");
    inputs.countsInPlots =
        findings == Findings::Counts || inputs.counts || (findings >= Findings::Either && holdsPlots(inputs));
    const bool sizesPlots = inputs.search.densities || !inputs.search.areaField.isEmpty();
    if (findings == Findings::Kinds && (inputs.countsInPlots || sizesPlots))
        takeAsStations(inputs);
    if (inputs.countsInPlots && findings != Findings::Kinds && inputs.found && inputs.countField.name.isEmpty())
        refuse("Plots need COUNT_FIELD, the field that holds the number found in each. Choose it.{}",
               areCentresOrTracks(inputs) && findings >= Findings::Either
                   ? say(" If INPUT holds sightings, give the tracks or centres that were searched as WINDOW.")
                   : "");
    if (inputs.countsInPlots && inputs.window)
        refuse("With counts, the plots themselves are the surveyed area. Leave out WINDOW.");
    requirePlotsForSamples(inputs);
    requireSomethingSearched(inputs);
    return inputs;
}

Form::Entry declareExclude(Form &form)
{
    return form
        .features({"EXCLUDE", tr("Areas to treat as unsurveyed"),
                   tr("Their points are hidden, and their ground is predicted from the rest.")},
                  Form::Shapes::Polygons)
        .optional();
}

void readExclude(const Arguments &arguments, SurveyInputs &inputs)
{
    inputs.exclude = arguments.features("EXCLUDE");
    if (inputs.countsInPlots && inputs.exclude)
        refuse("With counts, the plots themselves are the surveyed area. Leave out EXCLUDE.");
}

void declareRegion(Form &form)
{
    form.features({"REGION", tr("Region to map"), tr("Polygons that the map should cover, surveyed or not.")},
                  Form::Shapes::Polygons)
        .optional();
    declareCover(form, tr("A rectangle around the survey"));
}

void declareCover(Form &form, const QString &fallback)
{
    form.choice({"COVER", tr("Without a region, cover"),
                 tr("The outline takes in the holes in the surveyed ground, and the gaps between its plots, tracks or "
                    "patches. Scripts get the first choice by default.")},
                {fallback, tr("The survey's outline")})
        .optional()
        .advanced()
        .startingAt(1);
}

void readRegion(const Arguments &arguments, SurveyInputs &inputs)
{
    inputs.region = arguments.features("REGION");
    inputs.coversOutline = arguments.choice("COVER") == 1 && !inputs.region;
}

void readRegionOrZones(const Arguments &arguments, SurveyInputs &inputs)
{
    inputs.region = arguments.features(arguments.given("REGION") ? "REGION" : "ZONES");
    inputs.coversOutline = !inputs.region;
}

} // namespace ppkrige
