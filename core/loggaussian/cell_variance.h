#pragma once

#include "../survey/observations.h"
#include "latent_model.h"

namespace ppkrige {

/// The posterior variance of the field's terms from `finestScale` up, in each cell of the block, when its mean is
/// known. That is the error of a kriging whose exposure is the expected count.
///
/// As for the linear predictor, each tile has a dense system. Here the exposure spans orders of magnitude, so both the
/// tiles and the patches that stand for the data are small only where many points are expected.
Raster cellVariance(const Exposure &expected, const LatentField &field, double finestScale, const Block &block,
                    const Progress &progress);

} // namespace ppkrige
