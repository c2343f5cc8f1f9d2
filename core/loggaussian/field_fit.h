#pragma once

#include "../survey/observations.h"
#include "latent_model.h"
#include "posterior.h"

namespace ppkrige {

struct FieldFitting {
    /// The terms lie between these scales.
    double finestScale = 0;
    double widestScale = 0;
    /// As in LatentField.
    double resolution = 0;
    bool exponential = false;
    /// The observations on a finer patch, for terms that the whole survey's cells are too coarse for. May be empty.
    std::function<Observations(const Grid &)> observe;
    /// Improves whatever else is fitted with the field, and gives the field its new exposure. May be empty.
    std::function<void(Posterior &)> improveRest;
};

/// The field of observations whose exposure is the count to expect at the mean. Nothing if the fit does not converge.
std::optional<LatentField> fitField(Observations whole, const FieldFitting &fitting, const Progress &progress);

/// What the places hold beyond the least, as counts whose exposure is what they would hold at the mean size.
Observations observeSizes(const PointPattern &places, const GroupSizes &sizes, const Grid &grid);

/// The sizes of distinct places, with a smooth field if they vary over the ground. `widestScale` bounds its terms.
GroupSizes fitGroupSizes(const PointPattern &places, double widestScale, const Progress &progress);

} // namespace ppkrige
