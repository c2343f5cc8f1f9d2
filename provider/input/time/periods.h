#pragma once

#include "../survey/survey_reader.h"
#include "core/series/series.h"
#include "timeline.h"

namespace ppkrige {

struct SortedPeriods {
    Timeline timeline;
    /// One for each of its entries.
    std::vector<Period> periods;
};

/// Turns the layers of the survey's records from the numbers of their labels into those of their periods. It leaves
/// out, with a warning, those without a date and those where nothing was searched in their period.
SortedPeriods sortIntoPeriods(SurveyData &data, const SurveyInputs &inputs, std::optional<TimeStep> step,
                              const Progress &progress);

} // namespace ppkrige
