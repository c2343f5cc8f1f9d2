#pragma once

#include "survey.h"

namespace ppkrige {

inline constexpr std::size_t mostClasses = 100;

/// Each stratum is a class, numbered from one. They must not overlap, and a cell takes the one that covers most of it.
/// The ground beyond them is one more if the survey searched it. Any that it did not search have no data, with a
/// warning.
Covariate covariateOfStrata(std::vector<Window> polygons, const Survey &survey, const Progress &progress = {});

} // namespace ppkrige
