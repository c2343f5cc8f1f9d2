#include "zone_effects.h"

#include "../hotspots/hotspots.h"
#include "departures.h"

namespace ppkrige {

std::vector<ZoneEffects> zoneEffects(const SeriesMap &map, const std::vector<Window> &zones,
                                     const std::vector<VectorXd> &totals, const Progress &progress)
{
    const Series &series = map.series();
    const Index periods = series.size();
    std::vector<ZoneEffects> effects(zones.size(), {VectorXd::Ones(periods), VectorXd::Zero(periods)});
    if (zones.empty() || !series.survey().plots.empty())
        return effects;

    // In groups, with a column for each zone.
    const double unit = map.departures().noise().unit;
    Eigen::ArrayXXd found(periods, length(zones));
    Eigen::ArrayXXd expected = found;
    forEachTask(periods, progress, [&](Index period) {
        const Observations seen = map.expectedIn(period, progress.silent());
        for (Index zone = 0; zone < length(zones); ++zone) {
            found(period, zone) = pointsOn(zones[zone], seen.counts, progress.silent()) / seen.grid().cellArea() / unit;
            expected(period, zone) =
                pointsOn(zones[zone], seen.exposure.cells, progress.silent()) / seen.grid().cellArea() / unit;
        }
    });
    for (Index zone = 0; zone < length(zones); ++zone) {
        const Eigen::ArrayXd means = expected.col(zone);
        // The effects are gamma variables about one, with this variance. All periods with some ten finds count alike.
        const Eigen::ArrayXd weights = (means + 10).square().inverse();
        const double variance =
            (weights * ((found.col(zone) - means).square() - means)).sum() / (weights * means.square()).sum();
        if (!(variance > 0))
            continue;
        const Eigen::ArrayXd searched = (unit * means / totals[zone].array().max(1e-300)).min(1);
        const Eigen::ArrayXd shape = found.col(zone) + 1 / variance;
        effects[zone] = {1 + searched * (shape / (means + 1 / variance) - 1), searched / shape.sqrt()};
    }
    return effects;
}

} // namespace ppkrige
