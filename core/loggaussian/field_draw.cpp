#include "field_draw.h"

#include "../kriging/separable_filter.h"
#include "../survey/resample.h"
#include "sum_spread.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

/// White noise under the kernel exp(-2r² / scale²) has the correlation exp(-r² / scale²). Its variance here is one.
Raster blurredNoise(double scale, const Grid &lattice, Random &random)
{
    const auto reach = static_cast<Index>(1.6 * scale / lattice.cell);
    std::vector<double> taps;
    for (Index lag = 0; lag <= reach; ++lag)
        taps.push_back(std::exp(-2 * square(static_cast<double>(lag) * lattice.cell / scale)));
    const double power = 2 * std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0) - square(taps.front());
    for (double &tap : taps)
        tap /= std::sqrt(power);
    SeparableFilter filter;
    filter.add(taps);

    Raster noise(lattice.part(lattice.whole().grown(reach)));
    std::generate(noise.begin(), noise.end(), [&] { return random.normal(); });
    Raster blurred(noise.grid());
    filter.apply(noise, 0, blurred, {});
    return blurred.part({reach, reach, lattice.rows, lattice.cols});
}

} // namespace

Raster drawField(const LatentField &field, const Grid &grid, Random &random)
{
    Raster sum(grid);
    for (const auto &[variance, scale] : field.gaussiansOn(grid.cell)) {
        const double spacing = scale / 4;
        const Raster term =
            spacing <= grid.cell
                ? blurredNoise(scale, grid, random)
                : resampled(blurredNoise(scale, Grid::over(grid.bounds().grown(spacing), spacing), random), grid);
        // A cell's mean keeps about this share of a term's variance, however fine or wide the term.
        const double kept = keptOver(grid.cellArea(), scale);
        sum.assign(
            [&, deviation = std::sqrt(variance * kept)](Index cell) { return sum[cell] + deviation * term[cell]; });
    }
    return sum;
}

} // namespace ppkrige
