#include "rough_density.h"

#include "../kriging/halving.h"
#include "../survey/grid_size.h"
#include "../survey/observations.h"

namespace ppkrige {

Raster roughDensity(const Survey &survey, const Box &bounds, const Progress &progress)
{
    const Grid shown = gridOfAbout(square(160), bounds);
    // Plots that a grid's edge cuts would be left out.
    const Block around = shown.whole().grown(std::max(shown.rows, shown.cols) / 2);
    const Grid grid = shown.part(around);
    const Observations seen =
        bin(survey, grid, survey.effort ? survey.effort->sample(grid, progress) : Raster(), progress);
    Raster counts = seen.counts;
    Raster exposure = seen.exposure.cells;
    for (int pass = 0; survey.plots.empty() && pass < 12; ++pass) {
        counts = spreadToNeighbours(counts, 0.25);
        exposure = spreadToNeighbours(exposure, 0.25);
    }
    counts.assign([&](Index cell) { return seen.exposure.cells[cell] > 0 ? counts[cell] / exposure[cell] : noData; });
    return counts.part(grid.blockOf(shown));
}

} // namespace ppkrige
