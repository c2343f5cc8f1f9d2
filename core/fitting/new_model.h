#pragma once

#include "request.h"

namespace ppkrige {

/// Fits the pair correlation, any field, and the trend unless one is given.
SurveyModel fitNewModel(const Observed &observed, const Trend &given, const ModelRequest &request,
                        const Progress &progress);

} // namespace ppkrige
