#pragma once

#include "../observations/observed.h"
#include "fit.h"

namespace ppkrige {

struct PairFitting {
    Family family;
    /// These two are as for PairCounter.
    double maxDistance;
    const Raster &weight;
    /// The model must stay valid at this many times the highest intensity.
    double headroom;
};

struct PairFit {
    PairCorrelation estimate;
    Clustering clustering;
};

/// Counts a survey's pairs and fits a model to them, in a way that a few large groups cannot decide.
PairFit fitPairs(const Observed &observed, const PairFitting &fitting, const Progress &progress);

} // namespace ppkrige
