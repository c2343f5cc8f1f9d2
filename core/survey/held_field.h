#pragma once

#include "survey.h"

namespace ppkrige {

/// The covariate, read once over the box and kept in memory, for work that samples it many times. It is unknown beyond.
Covariate heldInMemory(Covariate covariate, const Box &box, const Progress &progress);

} // namespace ppkrige
