#pragma once

#include "../../input/survey/survey_layers.h"
#include "core/totals/zone_totals.h"

namespace ppkrige {

/// The zones of valid polygons in the plane, and last that of their union.
std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const ProjectedSurvey &work, const Progress &progress);

/// The squares of a lattice, if there are any, as the plots that totals are taken from. Nobody knows on which side of
/// a zone's edge the points of a cut square lay.
std::optional<ProjectedSurvey> asFieldwork(std::optional<Survey> squares);

} // namespace ppkrige
