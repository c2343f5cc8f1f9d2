#include "convolution.h"

namespace ppkrige {
namespace {

Index period(Index cells, Index lags) { return fastLength(cells + std::min(lags, cells) - 1); }

} // namespace

Convolution::Convolution(const Kernel &kernel, Index rows, Index cols, const Progress &progress)
    : m_fourier(rows, period(rows, kernel.table().rows()), period(cols, kernel.table().cols())),
      m_spectrum(kernel.spectrum(m_fourier.periodRows(), m_fourier.periodCols(), progress))
{
}

void Convolution::apply(const Raster &in, double factor, Raster &out, const Progress &progress)
{
    filter(m_spectrum, in, factor, {}, out, progress);
}

void Convolution::filter(const Raster &spectrum, const Raster &in, double factor, const Raster &base, Raster &out,
                         const Progress &progress)
{
    const Index height = m_fourier.periodRows();
    const Index cols = in.cols();
    const double gain = factor / static_cast<double>(height * m_fourier.periodCols());
    m_fourier.run([&](Index row, double *values) { std::copy_n(in.row(row), cols, values); },
                  [&](Index frequency, FourierFilter::Complex *column) {
                      const double *gains = spectrum.row(frequency);
                      for (Index k = 0; k <= height / 2; ++k)
                          column[k] *= gains[k];
                      for (Index k = height / 2 + 1; k < height; ++k)
                          column[k] *= gains[height - k];
                  },
                  [&](Index row, const double *values) {
                      if (base.empty())
                          std::transform(values, values + cols, out.row(row), [gain](double v) { return gain * v; });
                      else
                          std::transform(values, values + cols, base.row(row), out.row(row),
                                         [gain](double value, double start) { return start + gain * value; });
                  },
                  progress);
}

Raster convolve(const Kernel &kernel, Raster in, const Progress &progress)
{
    Convolution(kernel, in.rows(), in.cols(), progress).apply(in, 1, in, progress);
    return in;
}

} // namespace ppkrige
