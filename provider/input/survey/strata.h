#pragma once

#include "../../crs/plane.h"
#include "../vector/vector_input.h"
#include "core/survey/survey.h"

namespace ppkrige {

/// STRATA in the plane. There are none if it was not given.
struct Strata {
    Strata() = default;
    /// Refuses strata that overlap, or are too many.
    Strata(const VectorInput &input, const Plane &plane, const Progress &progress);

    /// As the last of its covariates, unless there are none.
    void addTo(Survey &survey, const Progress &progress) const;

    std::vector<QgsGeometry> shapes;
    /// Each starts with the number of its class.
    QStringList names;
};

} // namespace ppkrige
