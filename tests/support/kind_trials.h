#pragma once

#include "core/kinds/atlas.h"
#include "fixtures.h"

// Simulated communities on the kilometre square.

namespace ppkrige::test {

/// Log-Gaussian kinds, each with a variance and a scale of its own. Their numbers fall evenly on a log scale.
PointPattern community(int kinds, double most, double fewest, std::uint64_t seed);

/// 200 plots of 25 m, or points located in strips over half of the ground.
enum class KindSurvey { Plots, Strips };
Survey surveyOf(const PointPattern &community, KindSurvey design, std::uint64_t seed);

/// With the whole square for its one zone, on cells of 12.5 m.
Atlas atlasOf(const Survey &survey, int kinds, AtlasOptions options = {}, const Progress &progress = {});

/// The mean number of kinds in the squares of this side.
double meanRichness(const PointPattern &community, double side);

struct KindTrial {
    Index finds;
    double truth;
    ZoneTotal total;
};
struct CommunityTrial {
    /// Those that were found.
    std::vector<KindTrial> kinds;
    /// The map's mean over the truth among those, in squares of 25 and of 100 m.
    double richnessInSmall, richnessInLarge;
};
CommunityTrial runCommunity(KindSurvey design, std::uint64_t seed);

} // namespace ppkrige::test
