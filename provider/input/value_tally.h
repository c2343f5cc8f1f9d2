#pragma once

#include "core/support/numbers.h"

#include <optional>
#include <set>
#include <vector>

namespace ppkrige {

/// What it takes to tell whether numbers are what they were given as. NaN is passed over.
class ValueTally {
public:
    /// Values that follow each other should be neighbours on the ground.
    void add(double value);

    struct Extreme {
        double value = infinity;
        Index count = 0;
    };
    /// The lowest or the highest value, if it looks like a stand-in for no data, such as -9999.
    std::optional<Extreme> fillValue() const;
    /// The same for counts, efforts and classes, where zeros and far outliers are ordinary.
    std::optional<Extreme> customaryFillValue() const;
    /// The values, if they look like the codes of classes; otherwise none.
    std::vector<double> classCodes() const;
    Index size() const { return m_size; }

private:
    /// The least value and the next one up. That of the highest holds them negated.
    struct End {
        Extreme extreme;
        double next = infinity;

        void add(double value);
    };

    std::optional<Extreme> isolatedEnd(bool onlyCustomary) const;

    Index m_size = 0;
    End m_low;
    End m_high;
    /// Whole numbers, until there are too many or one is not.
    std::set<double> m_codes;
    bool m_couldBeCodes = true;
    double m_previous = noData;
    Index m_steps = 0;
    Index m_leaps = 0;
};

} // namespace ppkrige
