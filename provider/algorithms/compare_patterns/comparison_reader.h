#pragma once

#include "../../input/survey/survey_reader.h"
#include "core/comparison/pairing.h"
#include "population.h"

namespace ppkrige {

struct ComparisonInputs {
    /// It holds the region and the covariates too.
    SurveyInputs cases;
    /// One of these two is empty.
    SurveyInputs controls;
    PopulationInput population;
};

struct ComparisonData {
    /// Its bounds are those of the map.
    SurveyData cases;
    /// Or the people, as counts in plots.
    Survey controls;
    /// The region or the outline if either was asked for, and otherwise the ground of both patterns, or its hull if
    /// that has wide gaps.
    Area ground;
    Pairing pairing;
};

/// Turns layers as people have them into two patterns side by side, or refuses with the cause and the cure.
ComparisonData readComparison(const ComparisonInputs &inputs, const Progress &progress);

} // namespace ppkrige
