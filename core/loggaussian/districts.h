#pragma once

#include "../survey/observations.h"
#include "latent_model.h"

// What a district holds beyond the smooth field is no noise: it is an effect of its own, on its own ground. All of this
// is for a model of samples, and acts as far as its `districts` say.

namespace ppkrige {

class Routes;

/// The factor on the smooth field's `ratio` under which the plots hold what was counted in all.
double levelOfDistricts(const LatentModel &latent, const std::vector<BinnedPlot> &plots, const Raster &ratio);

/// Bends the smooth field's intensity, with no steps and at no scale under `finestScale`, until each plot holds the
/// posterior mean of its own.
void addDistrictEffects(const LatentModel &latent, const Exposure &exposure, const Routes *routes, double finestScale,
                        Raster &intensity, const Progress &progress);
/// Bends that on towards the counts themselves.
Raster drawnToCounts(const LatentModel &latent, const Exposure &exposure, const Routes *routes, Raster intensity,
                     const Progress &progress);

/// The field together with the districts' effects, for errors. A tile must get the same one, so it is of the model
/// alone.
LatentField withDistrictEffects(const LatentModel &latent);
/// What the plots tell of that field, if they hold this intensity.
Exposure informationOfDistricts(const LatentModel &latent, const Exposure &exposure, const Raster &intensity);
/// How the intensity varies within a district, which nothing has seen.
Gaussian detailOfDistricts(const LatentModel &latent);

} // namespace ppkrige
