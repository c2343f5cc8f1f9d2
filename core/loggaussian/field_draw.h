#pragma once

#include "../simulation/random.h"
#include "../survey/raster.h"
#include "latent_model.h"

namespace ppkrige {

/// One realisation of the field's mean over each cell, given no data.
Raster drawField(const LatentField &field, const Grid &grid, Random &random);

} // namespace ppkrige
