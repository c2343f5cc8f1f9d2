#pragma once

#include "field_fit.h"
#include "sample_patch.h"

namespace ppkrige {

struct SampleFit {
    SampleNoise noise;
    /// Nothing if the samples are so many that only patches of them were used.
    std::optional<FittedField> field;
};

/// Averages over the field's variances and the samples' noise. Some value must be above zero. Nothing if no model can
/// be fitted.
std::optional<SampleFit> fitSamples(std::vector<Sample> samples, const FieldFitting &fitting, const Progress &progress);

} // namespace ppkrige
