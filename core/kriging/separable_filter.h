#pragma once

#include "../survey/single_raster.h"

#include <tuple>

namespace ppkrige {

/// A sum of kernels, each the product of one even function along both axes. For a kernel of some tens of cells this
/// is quicker than an FFT, and needs neither a plan nor padding.
class SeparableFilter {
public:
    /// Adds the kernel taps[|down|] * taps[|across|].
    void add(const std::vector<double> &taps);
    bool empty() const { return std::get<0>(m_kernels).empty(); }

    /// out = K in + `own` * in. The two must be different rasters.
    template <class Cells> void apply(const Cells &in, double own, Cells &out, const Progress &progress) const;

private:
    template <class Real> using Kernels = std::vector<std::vector<Real>>;

    /// Each from its lowest lag to its highest, between zeros.
    std::tuple<Kernels<double>, Kernels<float>> m_kernels;
    Index m_widestRadius = 0;
};

} // namespace ppkrige
