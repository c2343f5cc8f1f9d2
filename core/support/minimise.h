#pragma once

#include <functional>

namespace ppkrige {

struct Minimum {
    double at;
    double value;
};

/// The minimum over a positive range: `scan` geometric steps find the best valley, and Brent's method its floor.
Minimum minimise(const std::function<double(double)> &function, double lowest, double highest, int scan);

} // namespace ppkrige
