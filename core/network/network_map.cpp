#include "network_map.h"

#include "../loggaussian/covariances/graph.h"
#include "../loggaussian/field_fit.h"
#include "../loggaussian/field_map.h"
#include "../loggaussian/graph_error.h"
#include "../loggaussian/variance_fit.h"
#include "../mapping/threshold.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/row.h"
#include "../tuning.h"

#include <numeric>
#include <set>
#include <utility>

namespace ppkrige {
namespace {

[[noreturn]] void refuseWildData()
{
    throw InputError(text("The map along the lines did not converge. Check the data for wild counts or efforts."));
}

LatentField fitAlong(const std::shared_ptr<const Routes> &routes, const ObservationOperator &data,
                     const Progress &progress)
{
    const Graph &graph = routes->graph();
    FieldFitting fitting;
    fitting.widestScale = std::min(graph.sizes.sum(), boundsOf(graph.places).longerSide()) / 2;
    const LatentField guess = firstGuess(fitting, graph.step);
    VarianceFit fit({Posterior(data, std::make_shared<GraphCovariance>(guess, routes, progress), Mean::Estimated)},
                    guess);
    if (!fit.run(0, {}, progress, {tuning::scoringRounds, 0}))
        refuseWildData();
    return sharedWithNeighbours(fit.field(), [](std::size_t fine, std::size_t wide) { return wide == fine + 1; });
}

/// The pieces from the highest intensity down.
std::vector<Index> byIntensity(const std::vector<NetworkMap::Estimate> &estimates)
{
    std::vector<Index> order(estimates.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](Index one, Index other) { return estimates[one].intensity > estimates[other].intensity; });
    return order;
}

} // namespace

NetworkMap mapNetwork(const Network &network, const Network::Finds &finds, const NetworkOptions &options,
                      const Progress &progress)
{
    requireConfidence(options.confidence);
    requireThreshold(options.threshold);
    const std::vector<Network::Piece> &pieces = network.pieces();
    const Grid row = gridOfRow(length(pieces));
    const Raster counts = Raster::of(row, [&](Index k) { return finds.counts[k]; });
    const Raster exposure = Raster::of(row, [&](Index k) { return pieces[k].length * pieces[k].effort; });
    const double mean = counts.sum() / exposure.sum();
    const ObservationOperator data(atIntensity({counts, {exposure, {}}, {}}, mean, finds.dispersion));

    progress.begin(text("Fitting the log-Gaussian field"));
    const auto routes = std::make_shared<const Routes>(network.graph(), progress);
    NetworkMap map{{}, fitAlong(routes, data, progress.part(0, 0.8)), mean, options.threshold.value_or(2 * mean)};
    progress.inform(text("Variance of the field along the lines: {}.", map.field.describe()));
    progress.begin(text("Making the map"));
    const std::optional<FieldMap> field =
        mapField(data, map.field, {0, {}, true, infinity, routes}, progress.part(0.8, 0.95));
    if (!field)
        refuseWildData();
    const double level = counts.sum() / dot(exposure, field->ratio);

    progress.begin(text("Working out the errors"));
    Posterior &posterior = *field->posterior;
    const Raster variances = GraphError(routes, map.field, posterior.information(), progress).ofNodes(0);
    // The field makes up for an error in the level as far as it is known itself.
    const NewtonStep absorbed = posterior.absorb(Raster(row, 1), progress);
    const double ofLevel = 1 / absorbed.weights.sum();
    const double score = normalQuantile((1 + options.confidence) / 2);
    for (Index k = 0; k < row.size(); ++k) {
        const double intensity = level * field->ratio[k];
        const double median = intensity * std::exp(-variances[k] / 2);
        const double deviation = std::sqrt(variances[k] + ofLevel * square(1 - absorbed.field[k]));
        map.estimates.push_back({counts[k], intensity, median * std::exp(-score * deviation),
                                 median * std::exp(score * deviation),
                                 normalProbability(std::log(median / map.threshold) / deviation), 0});
    }
    Index rank = 0;
    for (const Index k : byIntensity(map.estimates))
        map.estimates[k].rank = ++rank;
    return map;
}

std::vector<HotStretch> hotStretchesOf(const Network &network, const NetworkMap &map)
{
    // Streets meet everywhere, so a whole quarter would be one stretch if dips did not part its peaks.
    constexpr double deepestDip = 0.6;
    std::vector<HotStretch> stretches;
    std::vector<Index> owners(map.estimates.size(), -1);
    const auto peakOf = [&](Index stretch) { return map.estimates[stretches[stretch].pieces.front()].intensity; };
    const auto add = [&](Index k, Index owner) {
        HotStretch &stretch = stretches[owners[k] = owner];
        const double metres = network.pieces()[k].length;
        stretch.pieces.push_back(k);
        stretch.length += metres;
        stretch.observed += map.estimates[k].observed;
        stretch.expected += metres * map.estimates[k].intensity;
    };
    for (const Index k : byIntensity(map.estimates)) {
        if (map.estimates[k].probability <= 0.5)
            continue;
        // The earlier a stretch, the higher its peak.
        std::set<Index> beside;
        for (const Index place : {network.pieces()[k].start, network.pieces()[k].end})
            for (const Index arm : network.armsAt(place))
                if (owners[arm] >= 0)
                    beside.insert(owners[arm]);
        if (beside.empty()) {
            beside.insert(length(stretches));
            stretches.emplace_back();
        }
        add(k, *beside.begin());
        for (const Index other : beside)
            if (other != owners[k] && map.estimates[k].intensity > deepestDip * peakOf(other))
                for (const Index piece : std::exchange(stretches[other], {}).pieces)
                    add(piece, owners[k]);
    }
    eraseIf(stretches, [](const HotStretch &stretch) { return stretch.pieces.empty(); });
    const auto excessOf = [&](const HotStretch &stretch) { return stretch.expected - map.mean * stretch.length; };
    std::stable_sort(stretches.begin(), stretches.end(),
                     [&](const HotStretch &one, const HotStretch &other) { return excessOf(one) > excessOf(other); });
    return stretches;
}

} // namespace ppkrige
