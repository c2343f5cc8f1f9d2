#pragma once

#include "../fitting/survey_model.h"
#include "../totals/count_interval.h"

namespace ppkrige {

/// How samples compare with what the model expects of each, given all the others.
struct SampleCheck {
    /// Randomised quantile residuals (Dunn and Smyth, 1996), in order. They are standard normal if the model is right.
    std::vector<double> residuals;
    /// The quantiles of that distribution to set them against, and how far chance takes 95 % of residuals from those.
    std::vector<double> quantiles, lower, upper;
    /// By Kolmogorov's test, at a level of 1 %.
    bool residualsDepart = false;

    double zeros = 0;
    double expectedZeros = 0;
    /// It holds 95 % of surveys.
    Interval likelyZeros;
};

/// Nothing unless the model is one of samples. Of a large survey, a few thousand stand for all.
std::optional<SampleCheck> checkSamples(const Observed &observed, const SurveyModel &fitted, const Progress &progress);

} // namespace ppkrige
