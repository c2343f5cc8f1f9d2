#include "stratified.h"

#include "../support/ranges.h"
#include "../survey/containing_polygons.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/observations.h"

namespace ppkrige {

namespace {

struct Haul {
    double count;
    double exposure;
};

StratumEstimate estimateOf(const std::vector<Haul> &hauls, const Window &stratum, double searchedShare)
{
    const double exposure = sumOf(hauls, &Haul::exposure);
    StratumEstimate estimate{0, sumOf(hauls, &Haul::count)};
    if (exposure <= 0)
        return estimate;
    const double density = estimate.found / exposure;
    estimate.total = density * stratum.area();
    const double squares = sumOf(hauls, [&](const Haul &haul) { return square(haul.count - density * haul.exposure); });
    if (const auto count = static_cast<double>(hauls.size()); count > 1)
        estimate.standardError =
            stratum.area() / exposure * std::sqrt(std::max(0.0, 1 - searchedShare) * squares * count / (count - 1));
    return estimate;
}

} // namespace

std::vector<StratumEstimate> stratifiedEstimates(const Survey &survey, const std::vector<Zone> &strata,
                                                 const Progress &progress)
{
    const Grid grid = gridOfAbout(square(500), survey.window.bounds());
    Raster effort = survey.effort ? survey.effort->sample(grid, progress.silent()) : Raster(grid, 1);
    effort.assign([&](Index cell) { return effort[cell] > 0 ? effort[cell] : 0; });

    std::vector<const Window *> shapes;
    for (const Zone &stratum : strata)
        if (!stratum.standsApart)
            shapes.push_back(&stratum.whole);
    std::vector<std::vector<Haul>> hauls(strata.size());
    const std::vector<Index> hosts = containingPolygons(placesWithin(survey.plots), shapes, progress);
    for (std::size_t k = 0; k < hosts.size(); ++k)
        if (hosts[k] != noPolygon)
            hauls[hosts[k]].push_back({survey.plots[k].count, weighPlot(survey.plots[k], grid, effort).exposure.sum()});

    const std::vector<ZoneTotal> seen = countsInZones(survey, strata, progress);
    std::vector<StratumEstimate> estimates;
    StratumEstimate sum{0, 0, 0, 0};
    for (std::size_t k = 0; k < strata.size(); ++k) {
        if (strata[k].standsApart) {
            estimates.push_back(sum);
            continue;
        }
        const Index plots = length(hauls[k]);
        if (!survey.locatedGround().empty())
            hauls[k].push_back({seen[k].observed, dot(coverage(strata[k].seen, grid, progress), effort)});
        StratumEstimate &own =
            estimates.emplace_back(estimateOf(hauls[k], strata[k].whole, survey.hasEffort() ? 0 : seen[k].surveyed));
        own.plots = plots;
        sum = {sum.plots + plots, sum.found + own.found, sum.total + own.total,
               std::hypot(sum.standardError, own.standardError)};
    }
    return estimates;
}

} // namespace ppkrige
