#pragma once

#include "survey_reader.h"

namespace ppkrige {

/// The inputs, with each layer of ground cut down to the features that the tile needs: those within its reach, and the
/// outermost, which place the grid of the whole map. A layer stays whole unless it has a spatial index and the extent's
/// CRS.
SurveyInputs nearTile(SurveyInputs inputs, const Tile &tile, const Progress &progress);

/// False if a layer that was cut down is reprojected after all, since other features are then the outermost.
bool placesGridIn(const Plane &plane, const SurveyInputs &near);

} // namespace ppkrige
