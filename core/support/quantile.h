#pragma once

#include "numbers.h"

#include <algorithm>
#include <vector>

namespace ppkrige {

/// The value that this share of one or more lie under.
inline double quantileOf(std::vector<double> values, double share)
{
    const auto place = values.begin() + static_cast<Index>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

} // namespace ppkrige
