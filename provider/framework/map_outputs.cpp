#include "map_outputs.h"

#include "../input/model/model_file.h"
#include "../messages.h"

namespace ppkrige {

void declareClamp(Form &form)
{
    form.flag({"CLAMP", tr("Set negative values to zero"),
               tr("The linear predictor can dip below zero beside dense clusters. The log says how many points this "
                  "adds.")},
              true)
        .advanced();
}

void declareCreationOptions(Form &form)
{
    form.text({"CREATION_OPTIONS", tr("Creation options"),
               tr("GDAL's options for the rasters, as NAME=VALUE, separated by |.")})
        .optional()
        .advanced();
}

void declareMapOutputs(Form &form)
{
    form.rasterOutput({"OUTPUT", tr("Density"), tr("The number per unit of area in each cell, or the intensity.")});
    form.rasterOutput({"OUTPUT_ERROR", tr("Standard error of one cell"),
                       tr("How far each cell's value is likely to be from its true density. Cells' errors do not add "
                          "up, so for an area take the interval of its total, as from \"Totals by zone\". The "
                          "linear predictor leaves out the doubt about how the points cluster, which matters with few "
                          "points.")})
        .optional();
    form.report();
    form.rasterOutput({"OUTPUT_LOWER", tr("Lower limit of one cell"),
                       tr("The least that each cell's true density is likely to be, at the confidence given.")})
        .optional();
    form.rasterOutput({"OUTPUT_UPPER", tr("Upper limit of one cell"),
                       tr("The most that it is likely to be. Where rare clusters make the map's mean, that can be less "
                          "than the map. Both limits load on the map's colour scale.")})
        .optional();
    form.rasterOutput({"OUTPUT_TREND", tr("Trend"), tr("The density that the covariates alone would give.")})
        .optional();
    form.modelOutput({"OUTPUT_MODEL", tr("Model"), tr("The fitted clustering and trend, as a file to use again.")})
        .optional();
    form.rasterOutput({"OUTPUT_VARIANCE", tr("Variance of the linear predictor (not an error)"),
                       tr("For studies of the method: how much the linear map itself would vary between patterns of "
                          "the fitted clustering and trend (Gabriel et al. 2016, Proposition 3.2). It is low far from "
                          "data, so it is no measure of error.")})
        .optional();
}

void askForWantedRasters(const Run &run, double confidence, MapOptions &options)
{
    options.wantError = run.wants("OUTPUT_ERROR");
    options.wantVariance = run.wants("OUTPUT_VARIANCE");
    options.wantTrend = run.wants("OUTPUT_TREND");
    if (run.wants("OUTPUT_LOWER") || run.wants("OUTPUT_UPPER"))
        options.confidence = confidence;
}

void writeMapOutputs(Run &run, const FinishedMap &finished, const Progress &progress)
{
    const IntensityMap &map = finished.map;
    const AreaUnit &unit = finished.unit;
    const QByteArray modelFile = modelFileText(finished.fitted, finished.rounding, finished.map.intensity);
    const QMap<QString, QString> metadata = metadataOf(finished.fitted, modelFile, finished.options, map, unit);
    // The limits and the trend are read beside the map, so they take its colours.
    const Legend legend = densityLegend(map.intensity, unit, run.presentation());
    if (run.presentation().colourLimit == 0)
        progress.inform(say("The colours end at {} {}. For the same ones in another run, give that as COLOUR_LIMIT.",
                            legend.stops.back().value, legend.unit));
    run.write({"OUTPUT", map.intensity, legend, metadata, tr("Intensity")}, progress.part(0, 0.4));
    run.write({"OUTPUT_LOWER", map.lower, legend, metadata}, progress.part(0.4, 0.5));
    run.write({"OUTPUT_UPPER", map.upper, legend, metadata}, progress.part(0.5, 0.6));
    run.write({"OUTPUT_ERROR", map.error, errorLegend(map.error, unit), metadata}, progress.part(0.6, 0.8));
    run.write({"OUTPUT_VARIANCE", map.variance, varianceLegend(map.variance, unit), metadata}, progress.part(0.8, 0.9));
    run.write({"OUTPUT_TREND", map.trend, legend, metadata}, progress.part(0.9, 1));
    run.write("OUTPUT_MODEL", [&] { return QByteArray(modelFile); });
}

} // namespace ppkrige
