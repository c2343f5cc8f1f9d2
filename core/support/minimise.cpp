#include "minimise.h"

#include "numbers.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>

namespace ppkrige {

Minimum minimise(const std::function<double(double)> &function, double lowest, double highest, int scan)
{
    const auto position = [&](double step) { return lowest * std::pow(highest / lowest, step / scan); };
    const auto valueAt = [&](double step) { return function(position(step)); };
    Minimum best{0, infinity};
    for (int step = 0; step <= scan; ++step) {
        const double value = valueAt(step);
        if (value < best.value)
            best = {static_cast<double>(step), value};
    }
    constexpr int bits = 20;
    const auto [step, value] = boost::math::tools::brent_find_minima(valueAt, std::max(best.at - 1, 0.0),
                                                                     std::min<double>(best.at + 1, scan), bits);
    if (value < best.value)
        best = {step, value};
    return {position(best.at), best.value};
}

} // namespace ppkrige
