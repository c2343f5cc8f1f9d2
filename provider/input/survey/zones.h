#pragma once

#include "core/observations/observed.h"
#include "core/totals/zone_totals.h"
#include "survey_layers.h"

namespace ppkrige {

/// The zones of valid polygons in the plane, and last that of their union. The squares of a lattice are plots like any:
/// nobody knows on which side of a zone's edge the points of a cut square lay.
std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const ProjectedSurvey &work, const Observed &observed,
                          const Progress &progress);

} // namespace ppkrige
