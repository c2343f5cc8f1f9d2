#pragma once

#include "../../crs/plane.h"
#include "../vector/vector_input.h"
#include "core/totals/zone_totals.h"

namespace ppkrige {

/// STRATA in the plane. There are none if it was not given.
struct Strata {
    Strata() = default;
    /// Refuses strata that overlap, or are too many.
    Strata(const VectorInput &input, const Plane &plane, const Progress &progress);

    /// As the last of its covariates, unless there are none.
    void addTo(Survey &survey, const Progress &progress) const;
    /// Gives each zone its part in each stratum. `outlines` are those of the zones.
    void divide(std::vector<Zone> &zones, const std::vector<QgsGeometry> &outlines, const Progress &progress) const;

    std::vector<QgsGeometry> shapes;
    /// Each starts with the number of its class.
    QStringList names;
};

} // namespace ppkrige
