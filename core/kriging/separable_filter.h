#pragma once

#include "../survey/raster.h"

namespace ppkrige {

/// A sum of kernels, each the product of one even function along both axes. For a kernel of some tens of cells this
/// is quicker than an FFT, and needs neither a plan nor padding.
class SeparableFilter {
public:
    /// Adds the kernel taps[|down|] * taps[|across|].
    void add(const std::vector<double> &taps);

    /// out = K in + `own` * in. The two must be different rasters.
    void apply(const Raster &in, double own, Raster &out, const Progress &progress) const;

private:
    /// Each from its lowest lag to its highest, between zeros.
    std::vector<std::vector<double>> m_kernels;
    Index m_widestRadius = 0;
};

} // namespace ppkrige
