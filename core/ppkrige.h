#pragma once

// Everything that a program using the core needs. Lengths are in metres, and intensities per square metre.

#include "comparison/area_contrast.h"
#include "comparison/ratio_map.h"
#include "correlation/families.h"
#include "correlation/fit.h"
#include "distance/abundance.h"
#include "hotspots/hotspots.h"
#include "kriging/uncertainty.h"
#include "mapping/correlation_table.h"
#include "mapping/intensity_map.h"
#include "mesh/optimal_mesh.h"
#include "simulation/simulate.h"
#include "support/errors.h"
#include "survey/coverage.h"
#include "survey/hull.h"
#include "survey/locator.h"
#include "survey/places.h"
#include "survey/rounding.h"
#include "survey/summed_effort.h"
#include "totals/zone_totals.h"
#include "validation/cross_validation.h"
