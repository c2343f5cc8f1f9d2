#include "tallies.h"

#include "../support/ranges.h"
#include "../survey/neighbours.h"
#include "footprints.h"

#include <cmath>

namespace ppkrige {

Raster ratioAround(const Pairing &pairing, const Raster &numerators, const Raster &denominators, Index count,
                   const Progress &progress)
{
    std::vector<Index> members;
    std::vector<Point> places;
    for (Index k = 0; k < denominators.size(); ++k)
        if (denominators[k] > 0) {
            members.push_back(k);
            places.push_back(pairing.tallies[k].centre);
        }
    Raster ratios(numerators.grid(), numerators.sum() / denominators.sum());
    const auto isUsual = [&](Index k) { return std::abs(numerators[k] / denominators[k] / ratios[0] - 1) < 1e-9; };
    if (allOf(members, isUsual))
        return ratios;
    const NeighbourIndex index(std::move(places), progress);
    forEachRun(ratios.size(), 10 * count, progress, [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k) {
            double above = 0;
            double below = 0;
            for (const NeighbourIndex::Neighbour &near : index.nearest(pairing.tallies[k].centre, count)) {
                above += numerators[members[near.index]];
                below += denominators[members[near.index]];
            }
            ratios[k] = above / below;
        }
    });
    return ratios;
}

std::vector<std::pair<Index, Index>> neighbouringPairs(const Pairing &pairing, const Progress &progress)
{
    const std::vector<Point> centres = centresOf(pairing);
    const NeighbourIndex index(centres, progress);
    std::vector<std::pair<Index, Index>> pairs;
    for (Index k = 0; k < length(centres); ++k) {
        progress.check();
        for (const NeighbourIndex::Neighbour &near : index.nearest(centres[k], 5))
            if (near.index != k)
                pairs.emplace_back(k, near.index);
    }
    return pairs;
}

} // namespace ppkrige
