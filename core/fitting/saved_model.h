#pragma once

#include "request.h"

namespace ppkrige {

/// Takes from the survey only what the model lacks, or what belongs to these data: the mean, a missing trend, and
/// the mean size of groups. Throws InputError for a model that cannot be theirs. It would make the kriging equations so
/// stiff that they take minutes, and their solution is no map of anything.
SurveyModel applyModel(SavedModel saved, const Observed &observed, const ModelRequest &request,
                       const Progress &progress);

/// Throws InputError for a mean, or a level far from data, that is evidently in another unit. `exposure` is the
/// searched area times effort and trend. A `partial` survey is the part near a tile, which may well be empty.
void requirePlausibleMean(const SurveyModel &given, double count, double exposure, bool partial,
                          const Progress &progress);

} // namespace ppkrige
