#include "stratified_estimate.h"

#include "../support/ranges.h"
#include "../survey/containing_polygons.h"

#include <map>
#include <numeric>

namespace ppkrige {
namespace {

struct StratumData {
    std::map<Index, Encounters> samples;
    std::vector<double> sizes, weights;
    double searched = 0;
};

std::vector<StratumData> dataOfStrata(const DistanceSurvey &survey, const std::vector<Index> &stratumOfEach,
                                      std::size_t count)
{
    std::vector<StratumData> strata(count);
    for (std::size_t k = 0; k < stratumOfEach.size(); ++k) {
        const Plot &plot = survey.groups.plots[k];
        StratumData &own = strata[stratumOfEach[k]];
        Encounters &sample = own.samples[survey.sampleOfEach[k]];
        const double area = plot.exposure() / survey.detection().probability;
        sample.groups += plot.count;
        sample.area += area;
        own.searched += area;
    }
    for (std::size_t k = 0; k < survey.counted.size(); ++k) {
        StratumData &own = strata[stratumOfEach[survey.counted[k].segment]];
        own.sizes.push_back(survey.sightings[k].count);
        own.weights.push_back(survey.counted[k].weight);
    }
    return strata;
}

} // namespace

StratifiedEstimate estimateByStrata(const DistanceSurvey &survey, const std::vector<Index> &stratumOfEach,
                                    const std::vector<double> &areas)
{
    const std::vector<StratumData> data = dataOfStrata(survey, stratumOfEach, areas.size());
    const Signs signs = survey.signs.value_or(Signs());
    const double freedom =
        static_cast<double>(survey.distances.values.size()) - static_cast<double>(survey.detection().parameterCount());
    StratifiedEstimate result{{}, areas, {}};
    double sampledArea = 0;
    ConventionalEstimate &whole = result.whole;
    std::vector<double> shares;
    double groups = 0;
    for (Index k = 0; k < length(data); ++k) {
        ConventionalEstimate &own = result.strata.emplace_back(
            conventionalEstimate(mapped(data[k].samples, [](const auto &entry) { return entry.second; }), data[k].sizes,
                                 survey.detection(), survey.distances.sampler, data[k].weights));
        own.density /= signs.perAnimal;
        own.ofSigns = signs.relativeVariance();
        own.ofDetection = survey.varianceOfDetection([&](Index segment) { return stratumOfEach[segment] == k; });
        own.degreesOfFreedom = degreesOfFreedomOf(own, {own}, {1}, freedom);
        sampledArea += own.samples > 0 ? areas[k] : 0;
        shares.push_back(own.density * areas[k]);
        groups += shares.back() / own.meanSize;
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (std::size_t k = 0; k < shares.size(); ++k) {
        const ConventionalEstimate &own = result.strata[k];
        shares[k] = total > 0 ? shares[k] / total : 0;
        whole.samples += areas[k] > 0 ? own.samples : 0;
        whole.sightings += areas[k] > 0 ? own.sightings : 0;
        whole.ofEncounterRate += square(shares[k]) * own.ofEncounterRate;
        whole.ofSize += square(shares[k]) * own.ofSize;
    }
    if (total <= 0)
        return result;
    whole.density = total / sampledArea;
    whole.meanSize = total / groups;
    whole.ofSigns = signs.relativeVariance();
    whole.ofDetection = survey.varianceOfDetection(
        [&](Index segment) { return areas[stratumOfEach[segment]] / data[stratumOfEach[segment]].searched; });
    whole.degreesOfFreedom = degreesOfFreedomOf(whole, result.strata, shares, freedom);
    return result;
}

StratifiedEstimate estimateByStrata(const DistanceSurvey &survey, const std::vector<Window> &polygons,
                                    std::vector<double> areas, double areaOfRegion, const Progress &progress)
{
    std::vector<Index> hosts = containingPolygons(
        placesWithin(survey.groups.plots), mapped(polygons, [](const Window &polygon) { return &polygon; }), progress);
    std::replace(hosts.begin(), hosts.end(), noPolygon, length(polygons));
    const double rest = areaOfRegion - std::accumulate(areas.begin(), areas.end(), 0.0);
    // Edges that run together leave slivers.
    areas.push_back(rest > 1e-4 * areaOfRegion ? rest : 0);
    return estimateByStrata(survey, hosts, areas);
}

} // namespace ppkrige
