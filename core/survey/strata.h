#pragma once

#include "survey.h"

namespace ppkrige {

inline constexpr std::size_t mostClasses = 100;

/// Each stratum is a class, numbered from one. They must not overlap, and a cell takes the one that covers most of it.
Covariate covariateOfStrata(std::string name, std::vector<Window> strata);

} // namespace ppkrige
