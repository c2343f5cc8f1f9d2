#pragma once

#include "field_fit.h"
#include "sample_patch.h"

namespace ppkrige {

struct SampleFit {
    SampleNoise noise;
    FittedField field;
    /// If not, the samples were so many that only patches of them were used, and the field lacks the wider terms.
    bool isWhole;
};

/// The scales that plots of this spacing can show.
FieldFitting fittingBetween(double spacing, double widestScale);

/// The distribution that suits the values, with a dispersion to start from. `unit` is as below.
SampleNoise firstGuessOfNoise(const std::vector<Sample> &samples, std::optional<double> unit);

/// Averages over the field's variances and the samples' noise. Some value must be above zero. With a `unit`, the values
/// are taken as counts of that, whole or not. Nothing if no model can be fitted.
std::optional<SampleFit> fitSamples(std::vector<Sample> samples, const FieldFitting &fitting, const Progress &progress,
                                    std::optional<double> unit = {});

} // namespace ppkrige
