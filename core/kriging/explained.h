#pragma once

#include "../survey/observations.h"
#include "prior.h"

namespace ppkrige {

/// c'Σ⁻¹c / λ² for each cell of the block, where c is λ² times the `target` kernel about that cell: how much of the
/// cell's variance the observations explain.
///
/// One solve for each cell is out of the question. Instead each small tile has one dense system, in which far
/// ground is merged into ever larger patches, and the result is interpolated between a few cells of the tile.
Raster explainedVariance(const Exposure &exposure, const Prior &prior, const Kernel &target, const Block &block,
                         const Progress &progress = {});

} // namespace ppkrige
