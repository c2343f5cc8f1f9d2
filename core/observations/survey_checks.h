#pragma once

#include "../survey/survey.h"

namespace ppkrige {

/// The fewest empty plots that must have been left out, by Chao's (1984) bound. Zero if any plot is empty, or if so
/// many plots could well all hold something.
double missingZeros(const std::vector<Plot> &plots);

/// Whether that many would raise the map by a tenth.
inline bool lacksZeros(const std::vector<Plot> &plots)
{
    return missingZeros(plots) >= 0.1 * static_cast<double>(plots.size());
}

/// Whether the points keep to so small a part of the window that the rest was hardly searched.
inline bool hasFarTooLargeAWindow(const Survey &survey)
{
    return length(survey.points) >= 10 && survey.window.area() > 50 * boundsOf(survey.points).area();
}

} // namespace ppkrige
