#pragma once

#include "survey_model.h"

namespace ppkrige {

/// Fits the log-Gaussian model to a survey whose linear one is in `fitted`, and with it the trend, unless that was
/// given. `trendGrid` is the grid that the trend is fitted on. If the fit does not converge, this warns and changes
/// nothing.
void fitLatentModel(const Survey &survey, const ModelOptions &options, const Grid &trendGrid, SurveyModel &fitted,
                    const Progress &progress);

/// The survey with one point at each of these places.
Survey singlyAt(PointPattern places, const Survey &survey);

/// A given model may meet other data than its own. This sets the mean size of its groups to theirs.
void adoptMeanSize(const Survey &survey, LatentModel &latent);
/// For a tile's points, which cannot tell the mean size, but can show that it is far off.
void warnOfOtherSizes(const Survey &survey, const LatentModel &latent, const Progress &progress);

} // namespace ppkrige
