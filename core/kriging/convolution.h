#pragma once

#include "../support/fourier.h"
#include "kernel.h"

namespace ppkrige {

/// Multiplies rasters of one size by a kernel, with one FFT pair and no wrapping around.
class Convolution {
public:
    Convolution(const Kernel &kernel, Index rows, Index cols, const Progress &progress = {});

    /// The kernel's spectrum, laid out as Kernel::spectrum() does.
    const Raster &spectrum() const { return m_spectrum; }

    /// out = factor * K in. The two may be the same raster.
    void apply(const Raster &in, double factor, Raster &out, const Progress &progress = {});
    /// out = base + factor * F in, for the filter F with another spectrum on the same torus. `base` may be empty.
    void filter(const Raster &spectrum, const Raster &in, double factor, const Raster &base, Raster &out,
                const Progress &progress = {});

private:
    FourierFilter m_fourier;
    Raster m_spectrum;
};

/// K in, once.
Raster convolve(const Kernel &kernel, Raster in, const Progress &progress = {});

} // namespace ppkrige
