#pragma once

#include "../fitting/survey_model.h"

namespace ppkrige {

/// What turns a kind's density into the chance of finding it.
struct Patchiness {
    LatentModel latent;
    /// The mean area of a plot, or zero for points.
    double plotArea = 0;
    /// The area searched, times its effort, over that of the map.
    double cover = 1;
    /// On the number of independent finds that the model expects.
    double factor = 1;
};

/// Of a kind's survey, as surveyOfKind() gives it, and its map. In plots, the factor makes as many visits find the kind
/// as did: the model is of their sums, and cannot tell that visits count the same individuals again.
Patchiness patchinessOf(const Observed &own, const std::optional<LatentModel> &latent, const Raster &intensity,
                        double mappedArea, const Progress &progress);

/// That a search of so many square metres around each cell finds any. It allows for groups, for the noise of plots, and
/// for what the map does not know, all of which leave more searches empty than Poisson's law would.
Raster chanceOfPresence(const Raster &intensity, const Patchiness &patchiness, double area);

/// That so many records from each cell include one of a kind with this share.
Raster chanceAmongRecords(const Raster &share, double records);

} // namespace ppkrige
