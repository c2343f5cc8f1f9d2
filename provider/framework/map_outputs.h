#pragma once

#include "common_parameters.h"

// The rasters of an intensity map, and its model file.

namespace ppkrige {

void declareClamp(Form &form);
void declareCreationOptions(Form &form);
QStringList readCreationOptions(const Arguments &arguments);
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

} // namespace ppkrige
