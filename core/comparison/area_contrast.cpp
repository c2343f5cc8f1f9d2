#include "area_contrast.h"

#include "../survey/containing_polygons.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

double geometricMean(const Raster &values, const Window &area, const Progress &progress)
{
    Raster logarithms = values.part(values.grid().covering(area.bounds()), noData);
    Raster shares = coverage(area, logarithms.grid(), progress);
    shares.assign([&](Index cell) { return std::isnan(logarithms[cell]) ? 0 : shares[cell]; });
    logarithms.assign([&](Index cell) { return shares[cell] > 0 ? std::log(logarithms[cell]) : 0; });
    return std::exp(dot(logarithms, shares) / shares.sum());
}

/// The tallies in pieces small enough to be taken as points.
struct Crumbs {
    Crumbs(const Pairing &pairing, double size, const Progress &progress)
    {
        for (const Tally &tally : pairing.tallies) {
            progress.check();
            if (tally.shape.area() < square(2 * size)) {
                places.push_back(tally.centre);
                shares.emplace_back(&tally, 1);
                continue;
            }
            const Grid grid = gridOfAbout(square(30), tally.shape.bounds(), size);
            const Raster area = coverage(tally.shape, grid);
            for (Index cell = 0; cell < area.size(); ++cell)
                if (area[cell] > 0) {
                    places.push_back(grid.centre(cell));
                    shares.emplace_back(&tally, area[cell] / tally.shape.area());
                }
        }
    }

    std::vector<Point> places;
    std::vector<std::pair<const Tally *, double>> shares;
};

} // namespace

std::vector<AreaContrast> contrastsIn(const std::vector<Window> &areas, const Pairing &pairing, const Raster &ratio,
                                      const Progress &progress)
{
    if (areas.empty())
        return {};
    std::vector<AreaContrast> contrasts(areas.size());
    std::vector<const Window *> shapes(areas.size());
    for (std::size_t k = 0; k < areas.size(); ++k) {
        shapes[k] = &areas[k];
        contrasts[k].ratio = geometricMean(ratio, areas[k], progress.silent());
    }
    const Crumbs crumbs(pairing, ratio.grid().bounds().longerSide() / 500, progress);
    const std::vector<Index> hosts = containingPolygons(crumbs.places, shapes, progress);
    for (std::size_t k = 0; k < hosts.size(); ++k)
        if (const auto &[tally, share] = crumbs.shares[k]; hosts[k] != noPolygon) {
            contrasts[hosts[k]].cases += share * tally->cases;
            contrasts[hosts[k]].controls += share * tally->controls;
        }
    return contrasts;
}

bool isSpeck(const AreaContrast &found, bool higher, double shareOfGround, const RatioModel &model)
{
    // Amounts can be in any unit.
    const double one = std::min(1.0, model.pairing.cases() / 20);
    const double atStake = higher ? found.cases : std::max(found.cases, found.controls * model.overall);
    return atStake < one && shareOfGround < 0.01;
}

} // namespace ppkrige
