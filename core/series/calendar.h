#pragma once

#include "../support/numbers.h"

#include <vector>

namespace ppkrige {

// For records that were kept all the time, with nothing but their dates to tell when that was.

/// A period of the calendar, with its days as numbers.
struct DatedPeriod {
    Index firstDay;
    Index days;
    /// One for each record.
    std::vector<Index> recorded = {};
};

/// How much of each of these consecutive periods was watched. A run of empty ones was not, if chance cannot have left
/// them so. The first and the last must have records. They, and those beside such a gap, may be covered in part.
std::vector<double> coveredShares(const std::vector<DatedPeriod> &periods);

} // namespace ppkrige
