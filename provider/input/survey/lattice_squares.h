#pragma once

#include "survey_reader.h"

namespace ppkrige {

/// The survey as counts in the squares of the lattice that its points were recorded on, which a warning names.
/// Empty if there is none, if its squares are too many, or if the points are the centres of small plots.
std::optional<Survey> latticeSquares(SurveyData &data, const Progress &progress);

} // namespace ppkrige
