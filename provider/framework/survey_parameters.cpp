#include "survey_parameters.h"

#include "../messages.h"

namespace ppkrige {

namespace {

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
    form.choice(
            {"UNCOUNTED", tr("Points without a count"), tr(R"(What a count that is blank or "X" means for a point.)")},
            {tr("Skip the point"), tr("One individual")})
        .optional()
        .advanced();
}

void readTable(const Arguments &arguments, SurveyInputs &inputs)
{
    inputs.table.xField = arguments.text("X_FIELD");
    inputs.table.yField = arguments.text("Y_FIELD");
    inputs.table.crs = arguments.crs("TABLE_CRS");
    inputs.countField.uncountedIsOne = arguments.choice("UNCOUNTED") == 1;
    // As for a CSV whose shapes are in a column of WKT.
    if (inputs.table.crs.isValid() && !isKnown(inputs.found.crs))
        inputs.found.crs = inputs.table.crs;
}

} // namespace

void declareFindings(Form &form, Findings findings)
{
    if (findings == Findings::Points)
        form.features({"INPUT", tr("Points"),
                       tr("The nests, trees or cases that were found: a layer, or a table of coordinates such as a CSV "
                          "file or a workbook.")},
                      Form::Shapes::Any);
    else if (findings == Findings::Counts)
        form.features({"INPUT", tr("Plots"), tr("Polygons that do not overlap, each with a count.")},
                      Form::Shapes::Polygons)
            .optional();
    else
        form.features({"INPUT", tr("Points, or plots with counts"),
                       tr("The points that were found, as a layer or a table of coordinates, or polygons with a count "
                          "field.")},
                      Form::Shapes::Any)
            .optional();
    if (findings != Findings::Counts)
        form.features({"WINDOW", tr("Surveyed area"),
                       tr("All the ground that was searched, also where nothing was found. Without it, a hull around "
                          "the points is taken.")},
                      Form::Shapes::Polygons)
            .optional();
    form.field({"COUNT_FIELD", tr("Count field"),
                findings == Findings::Counts
                    ? tr("The number found in each plot. Zero is \"searched, none found\"; null is \"not searched\".")
                    : tr("The number of individuals that each feature stands for.")})
        .optional();
    if (findings != Findings::Counts)
        declareTable(form);
    if (findings == Findings::Points)
        return;
    const Form::Entry counts =
        form.raster({"COUNTS", tr("Raster of counts, instead of INPUT"),
                     tr("Each pixel is a plot. Zero is \"searched, none found\"; no data is \"not searched\".")})
            .optional();
    if (findings == Findings::Either)
        counts.advanced();
}

void declareRasters(Form &form)
{
    form.rasters({"COVARIATES", tr("Continuous covariates"),
                  tr("Rasters such as elevation. They give a trend, which carries the map across wide gaps.")})
        .optional()
        .advanced();
    form.rasters({"CATEGORIES", tr("Categorical covariates"), tr("Rasters of class codes, such as land cover.")})
        .optional()
        .advanced();
    form.raster({"EFFORT", tr("Search effort"),
                 tr("A raster of effort or detection probability. Zero or no data is not surveyed, so it can stand in "
                    "for the surveyed area. Intensities are then per unit of effort.")})
        .optional()
        .advanced();
}

SurveyInputs surveyInputs(const Arguments &arguments, Findings findings)
{
    SurveyInputs inputs;
    inputs.found = arguments.features("INPUT");
    inputs.countField.name = arguments.text("COUNT_FIELD");
    if (findings != Findings::Points)
        inputs.counts = arguments.raster("COUNTS");
    if (findings != Findings::Counts) {
        inputs.window = arguments.features("WINDOW");
        readTable(arguments, inputs);
    }
    inputs.effort = arguments.raster("EFFORT");
    inputs.covariates = arguments.rasters("COVARIATES");
    inputs.categories = arguments.rasters("CATEGORIES");
    inputs.transforms = arguments.transforms();
    if (static_cast<bool>(inputs.found) == static_cast<bool>(inputs.counts))
        refuse("Give either a layer as INPUT or a raster as COUNTS, and not both.");
    inputs.countsInPlots =
        findings == Findings::Counts || inputs.counts ||
        (findings == Findings::Either && !isTable(inputs.found, inputs.table) && inputs.found.holdsPolygons());
    if (inputs.countsInPlots && inputs.found && inputs.countField.name.isEmpty())
        refuse("Plots need COUNT_FIELD, the field that holds the number found in each. Choose it.");
    if (inputs.countsInPlots && inputs.window)
        refuse("With counts, the plots themselves are the surveyed area. Leave out WINDOW.");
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
    form.features({"REGION", tr("Region to map"),
                   tr("Polygons that the map should cover, surveyed or not. Without them, the survey's bounding box.")},
                  Form::Shapes::Polygons)
        .optional();
}

void readRegion(const Arguments &arguments, SurveyInputs &inputs) { inputs.region = arguments.features("REGION"); }

QString subjectOf(const SurveyInputs &inputs) { return inputs.found ? inputs.found.name : inputs.counts.name; }

} // namespace ppkrige
