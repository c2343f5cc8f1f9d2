#pragma once

#include "core/observations/observed.h"
#include "survey_reader.h"

namespace ppkrige {

/// What the data mean, which must outlive the result. If that is counts in the squares of their lattice, a warning says
/// so. Otherwise they are left without a lattice.
Observed interpret(SurveyData &data, const Progress &progress);

} // namespace ppkrige
