#pragma once

#include "request.h"

namespace ppkrige {

/// Adds a log-Gaussian model to a linear one. Given the grid that its trend was fitted on, this fits the trend again,
/// together with the field. If the fit does not converge, it warns and returns the linear model.
SurveyModel withLatentModel(SurveyModel linear, const Observed &observed, const ModelRequest &request,
                            const std::optional<Grid> &trendGrid, const Progress &progress);

/// As LatentModel has it, from a whole survey and its pair correlation.
Gaussian unresolvedTerm(const LatentModel &latent, const Model &model, const Survey &survey);

} // namespace ppkrige
