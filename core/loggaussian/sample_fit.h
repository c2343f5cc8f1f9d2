#pragma once

#include "../observations/observed.h"
#include "field_fit.h"
#include "sample_patch.h"

namespace ppkrige {

struct SampleFit {
    SampleNoise noise;
    FittedField field;
};

/// The scales that plots of this spacing can show.
FieldFitting fittingBetween(double spacing, double widestScale);

/// What is known of the values before they are looked at.
enum class Counting {
    Unknown,
    /// If whole, they count individuals, though a lone count, or rounded ones, are multiples of more.
    Census,
    /// They count individuals, whole or not.
    Cases
};

Counting countingOf(const Observed &observed);

/// The distribution that suits the values, with a dispersion to start from.
SampleNoise firstGuessOfNoise(const std::vector<Sample> &samples, Counting counting);

/// Averages over the field's variances and the samples' noise. Some value must be above zero. Nothing if no model can
/// be fitted.
std::optional<SampleFit> fitSamples(std::vector<Sample> samples, const FieldFitting &fitting, const Progress &progress,
                                    Counting counting);

} // namespace ppkrige
