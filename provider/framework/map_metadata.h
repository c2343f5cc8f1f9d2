#pragma once

#include "core/mapping/intensity_map.h"
#include "outputs.h"

namespace ppkrige {

/// What a raster says of how its map was made.
QMap<QString, QString> metadataOf(const SurveyModel &fitted, const QByteArray &modelFile, const MapOptions &options,
                                  const IntensityMap &map, const AreaUnit &unit);

} // namespace ppkrige
