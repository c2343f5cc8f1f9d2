#include "kind_trials.h"

#include "core/support/ranges.h"
#include "survey_trials.h"

#include <set>

namespace ppkrige::test {

PointPattern community(int kinds, double most, double fewest, std::uint64_t seed)
{
    Random random(seed);
    PointPattern all;
    for (int kind = 0; kind < kinds; ++kind) {
        ProcessOptions process{Process::LogGaussian};
        process.intensity = most * std::pow(fewest / most, kind / (kinds - 1.0)) / kilometre.area();
        process.scale = 60 + 140 * random.uniform();
        process.variance = 0.3 + 1.7 * random.uniform();
        for (const Point &place : simulate(Window(kilometre), process, 1000 * seed + kind).points)
            all.push_back({place, 1, kind});
    }
    return all;
}

Survey surveyOf(const PointPattern &community, KindSurvey design, std::uint64_t seed)
{
    if (design == KindSurvey::Strips) {
        const Window strips = bands(kilometre, 8);
        return {pointsWithin(community, strips), strips};
    }
    Survey survey = countedIn(scatteredSquares(kilometre, 200, 25, seed), community);
    for (Plot &plot : survey.plots)
        for (const CountedPoint &point : community)
            if (plot.shape.bounds().contains(point))
                plot.visits.push_back({point.layer, point.count});
    return survey;
}

Atlas atlasOf(const Survey &survey, int kinds, AtlasOptions options, const Progress &progress)
{
    options.cellSize = 12.5;
    std::vector<Zone> zones;
    if (!options.opportunistic)
        zones.push_back(zoneWithPlots(kilometre, survey));
    return {survey, kinds, Window(kilometre), zones, options, progress};
}

double meanRichness(const PointPattern &community, double side)
{
    const Grid squares = Grid::over(kilometre, side);
    std::set<std::pair<Index, int>> present;
    for (const CountedPoint &point : community)
        present.emplace(squares.cellAt(point), point.layer);
    return static_cast<double>(present.size()) / static_cast<double>(squares.size());
}

CommunityTrial runCommunity(KindSurvey design, std::uint64_t seed)
{
    constexpr int kinds = 24;
    const double share = design == KindSurvey::Plots ? 0.125 : 0.5;
    PointPattern truth = community(kinds, 300 / share, 1.5 / share, seed);
    const Atlas atlas = atlasOf(surveyOf(truth, design, seed), kinds);
    eraseIf(truth, [&](const CountedPoint &point) { return atlas.kinds()[point.layer].finds == 0; });
    const auto richnessIn = [&](double side) {
        return atlas.richness(square(side)).sum() / static_cast<double>(atlas.grid().size()) /
               meanRichness(truth, side);
    };
    CommunityTrial trial{{}, richnessIn(25), richnessIn(100)};
    for (int kind = 0; kind < kinds; ++kind)
        if (const Atlas::Kind &own = atlas.kinds()[kind]; own.finds > 0)
            trial.kinds.push_back({own.finds,
                                   sumOf(truth, [&](const CountedPoint &point) { return point.layer == kind ? 1 : 0; }),
                                   own.totals.front()});
    return trial;
}

} // namespace ppkrige::test
