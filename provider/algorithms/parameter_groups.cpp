#include "parameter_groups.h"

#include "../layers/model_file.h"
#include "../messages.h"

namespace ppkrige {

void declareFindings(Form &form, Findings findings)
{
    if (findings == Findings::Points)
        form.features({"INPUT", tr("Points"), tr("The nests, trees or cases that were found.")}, Form::Shapes::Points);
    else if (findings == Findings::Counts)
        form.features({"INPUT", tr("Plots"), tr("Polygons that do not overlap, each with a count.")},
                      Form::Shapes::Polygons)
            .optional();
    else
        form.features({"INPUT", tr("Points, or plots with counts"),
                       tr("The points that were found, or polygons with a count field.")},
                      Form::Shapes::PointsOrPolygons)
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
                    : tr("The number of individuals that each feature stands for. A null is skipped.")})
        .optional();
    if (findings == Findings::Points)
        return;
    const Form::Entry counts =
        form.raster({"COUNTS", tr("Raster of counts, instead of INPUT"),
                     tr("Each pixel is a plot. Zero is \"searched, none found\"; no data is \"not searched\".")})
            .optional();
    if (findings == Findings::Either)
        counts.advanced();
}

Form::Entry declareExclude(Form &form)
{
    return form
        .features({"EXCLUDE", tr("Areas to treat as unsurveyed"),
                   tr("Their points are hidden, and their ground is predicted from the rest.")},
                  Form::Shapes::Polygons)
        .optional();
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
    SurveyInputs inputs{arguments.features("INPUT"),     false,
                        arguments.text("COUNT_FIELD"),   arguments.raster("COUNTS"),
                        arguments.features("WINDOW"),    arguments.features("EXCLUDE"),
                        arguments.features("REGION"),    arguments.raster("EFFORT"),
                        arguments.rasters("COVARIATES"), arguments.rasters("CATEGORIES"),
                        arguments.transforms()};
    if (static_cast<bool>(inputs.found) == static_cast<bool>(inputs.counts))
        refuse("Give either a layer as INPUT or a raster as COUNTS, and not both.");
    inputs.countsInPlots =
        findings == Findings::Counts || inputs.counts || (findings == Findings::Either && inputs.found.holdsPolygons());
    if (inputs.countsInPlots && inputs.found && inputs.countField.isEmpty())
        refuse("Plots need COUNT_FIELD, the field that holds the number found in each. Choose it.");
    if (inputs.countsInPlots && (inputs.window || inputs.exclude))
        refuse("With counts, the plots themselves are the surveyed area. Leave out WINDOW and EXCLUDE.");
    return inputs;
}

QString subjectOf(const SurveyInputs &inputs) { return inputs.found ? inputs.found.name : inputs.counts.name; }

void declareFamily(Form &form)
{
    form.choice(
        {"PCF_MODEL", tr("Model to fit"),
         tr("The form of the pair correlation. Flexible suits any clustering; Inhibition is for points that keep "
            "apart.")},
        {tr("Flexible"), tr("Thomas"), tr("Matérn cluster"), tr("Log-Gaussian"), tr("Inhibition"), tr("Empirical")});
}

void declareSavedModel(Form &form)
{
    form.modelFile({"MODEL", tr("Saved model"), tr("A model file from an earlier run, to use instead of fitting one.")})
        .optional()
        .advanced();
}

void declareModel(Form &form)
{
    declareFamily(form);
    declareSavedModel(form);
    declareRasters(form);
    form.choice({"COVARIANCE", tr("Covariance of cells"),
                 tr("The cell average is exact. The others are the paper's approximations, and are refused where they "
                    "fail.")},
                {tr("Cell average"), tr("Cell centre"), tr("Diagonal")})
        .advanced();
    form.real({"INTENSITY", tr("Known mean intensity (per unit of area)"),
               tr("Used instead of estimating the mean. With a saved model, it makes tiles join without seams.")})
        .optional()
        .advanced();
}

void declareAreaUnit(Form &form)
{
    form.choice(
        {"AREA_UNIT", tr("Unit of area"), tr("Every intensity, in or out, is a number of points per this area.")},
        {tr("Square kilometre"), tr("Hectare"), tr("Square metre"), tr("Square map unit"), tr("Cell")});
}

Form::Entry declareCellSize(Form &form, const QString &help)
{
    return form.real({"CELL_SIZE", tr("Cell size (metres)"), help}).optional();
}

Form::Entry declareSeed(Form &form)
{
    return form.whole({"SEED", tr("Random seed"), tr("The same seed gives the same result.")}, 1, 0,
                      std::numeric_limits<int>::max());
}

void declareConfidence(Form &form)
{
    form.real({"CONFIDENCE", tr("Confidence (%)"), tr("How often an interval should hold the true number.")}, 90,
              99.99);
}

AreaUnit UnitChoice::resolve(double metresPerMapUnit, double cellSize) const
{
    const std::array<AreaUnit, 5> units{{{tr("per km²"), 1e6},
                                         {tr("per ha"), 1e4},
                                         {tr("per m²"), 1},
                                         {tr("per square map unit"), square(metresPerMapUnit)},
                                         {tr("per cell"), square(cellSize)}}};
    if (units.at(m_choice).squareMetres == 0)
        refuse("An intensity per cell needs a cell size to be given. Give one, or choose another unit of area.");
    return units.at(m_choice);
}

ModelChoice::ModelChoice(const Arguments &arguments)
    : m_unit(arguments), m_cellSize(arguments.real("CELL_SIZE")), m_intensity(arguments.real("INTENSITY"))
{
    m_options.family = static_cast<Family>(arguments.choice("PCF_MODEL"));
    m_options.covariance = static_cast<Covariance>(arguments.choice("COVARIANCE"));
    if (arguments.given("INTENSITY") && m_intensity <= 0)
        refuse("A known mean INTENSITY must be above zero. Leave it out to have the mean estimated.");
    if (const QString path = arguments.text("MODEL"); !path.isEmpty()) {
        SavedModel saved = readModelFile(path);
        m_options.model = std::move(saved.model);
        m_options.trend = std::move(saved.trend);
    }
}

ModelOptions ModelChoice::optionsFor(SurveyData &data, const Progress &progress) const
{
    ModelOptions options = m_options;
    if (m_intensity > 0)
        options.intensity = m_intensity / m_unit.resolve(data.plane.metresPerUnit(), m_cellSize).squareMetres;
    if (!options.trend.empty())
        matchCovariates(options.trend, data.survey.covariates, progress);
    return options;
}

double ModelChoice::margin(const SurveyInputs &inputs) const
{
    const bool fitsTrend = m_options.trend.empty() && !(inputs.covariates.empty() && inputs.categories.empty());
    if (!m_options.model || m_intensity <= 0 || fitsTrend)
        return infinity;
    // The plane is not chosen yet. A foot is the smallest map unit in use, and so gives the widest margin.
    const double intensity = m_intensity / m_unit.resolve(0.3, m_cellSize).squareMetres;
    return Prior{m_options.model, m_options.covariance, intensity}.margin() + 3 * m_cellSize;
}

} // namespace ppkrige
