#pragma once

#include "../survey/survey.h"

namespace ppkrige {

/// A survey's counts over its effort, blurred over a few cells, for a picture. No data where it did not search.
Raster roughDensity(const Survey &survey, const Box &bounds, const Progress &progress = {});

} // namespace ppkrige
