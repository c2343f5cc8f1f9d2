#pragma once

#include "survey_model.h"

// Whether a mean or a model that was given can belong to the survey. One that cannot makes the kriging equations so
// stiff that they take minutes, and their solution is no map of anything.

namespace ppkrige {

/// Throws InputError for a dispersion far from the size of any count, or clusters far larger than the survey. Warns of
/// a dispersion that is merely for other groups.
void checkGivenModel(const Survey &survey, const SurveyModel &given, bool partial, const Progress &progress);

/// Throws InputError for a mean, or a level far from data, that is evidently in another unit. `exposure` is the
/// searched area times effort and trend. A `partial` survey is the part near a tile, which may well be empty.
void requirePlausibleMean(const SurveyModel &given, double count, double exposure, bool partial,
                          const Progress &progress);

} // namespace ppkrige
