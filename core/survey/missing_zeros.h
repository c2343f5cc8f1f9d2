#pragma once

#include "survey.h"

namespace ppkrige {

/// The fewest empty plots that must have been left out, by Chao's (1984) bound. Zero if any plot is empty, or if so
/// many plots could well all hold something.
double missingZeros(const std::vector<Plot> &plots);

} // namespace ppkrige
