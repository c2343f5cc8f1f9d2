#pragma once

#include "common_parameters.h"
#include "core/mapping/intensity_map.h"
#include "outputs.h"

// The rasters of an intensity map, and its model file.

namespace ppkrige {

void declareClamp(Form &form);
void declareCreationOptions(Form &form);

/// With the report.
void declareMapOutputs(Form &form);

void askForWantedRasters(const Run &run, double confidence, MapOptions &options);

struct FinishedMap {
    const SurveyModel &fitted;
    const std::optional<Rounding> &rounding;
    const MapOptions &options;
    const IntensityMap &map;
    const AreaUnit &unit;
};

void writeMapOutputs(Run &run, const FinishedMap &finished, const Progress &progress);

/// What a raster says of how its map was made.
QMap<QString, QString> metadataOf(const SurveyModel &fitted, const QByteArray &modelFile, const MapOptions &options,
                                  const IntensityMap &map, const AreaUnit &unit);

} // namespace ppkrige
