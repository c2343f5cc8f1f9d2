#pragma once

// A released path.
#include "../predictors/count_forecast.h"
