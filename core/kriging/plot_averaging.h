#pragma once

#include "../survey/observations.h"
#include "../survey/single_raster.h"

namespace ppkrige {

/// averageOverPlots(), in either precision.
template <class Cells> double addPlotAveraging(const Exposure &exposure, const Cells &field, Cells &out)
{
    double product = 0;
    for (const BinnedPlot &plot : exposure.plots) {
        double sum = 0;
        for (const auto &[row, col, share] : plot.parts)
            sum += share * field.row(row)[col];
        const double mean = sum / plot.exposure();
        for (const auto &[row, col, share] : plot.parts) {
            const double shortfall = mean - field.row(row)[col];
            out.row(row)[col] += static_cast<RealOf<Cells>>(share * shortfall);
            product -= share * square(shortfall);
        }
    }
    return product;
}

} // namespace ppkrige
