#pragma once

#include "survey_layers.h"

namespace ppkrige {

struct DrawnPlots {
    std::vector<Plot> plots;
    /// Of those that were not searched too, which are still ground that the user has in mind.
    Box bounds;
    bool overlap = false;
    Window unsearched = {};
};

/// The features that have a count and some effort. With EFFORT_FIELD, those of one shape are visits to one plot.
/// Without it, refuses plots that overlap, unless they are tracks or centres that only partly do.
DrawnPlots placePlots(const SurveyInputs &inputs, const Searches &searches, const Site &site, const Progress &progress);

} // namespace ppkrige
