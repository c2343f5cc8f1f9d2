#pragma once

#include "../totals/count_interval.h"

#include <vector>

namespace ppkrige {

/// The totals of some ground through time.
struct AbundanceIndex {
    struct Estimate {
        double value = noData;
        double standardError = noData;
        Interval limits{noData, noData};
    };

    std::vector<Estimate> totals;
    /// Their ratio from one step of time to the next. One period has none.
    Estimate trend;
};

} // namespace ppkrige
