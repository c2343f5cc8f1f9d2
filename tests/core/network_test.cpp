#include "core/loggaussian/covariances/graph.h"
#include "core/loggaussian/posterior.h"
#include "core/support/ranges.h"
#include "core/survey/edges.h"
#include "core/survey/row.h"
#include "tests/support/route_trials.h"

namespace ppkrige::test {
namespace {

Network networkOf(const std::vector<std::vector<Point>> &paths, double pieceLength = 50)
{
    return {mapped(paths, [](const std::vector<Point> &path) { return NetworkLine{path}; }), pieceLength, 0};
}

/// Of each line.
std::vector<double> tallyByLine(const Network &network, const PointPattern &points, const Progress &progress = {})
{
    const std::vector<double> counts = network.tally(points, 20, progress).counts;
    std::vector<double> sums(network.pieces().back().line + 1);
    for (std::size_t k = 0; k < counts.size(); ++k)
        sums[network.pieces()[k].line] += counts[k];
    return sums;
}

} // namespace

TEST(Network, JoinsLinesAsTheyAreDrawn)
{
    const std::vector<Point> main{{0, 0}, {1000, 0}};
    EXPECT_EQ(networkOf({main, {{333, 0}, {333, 500}}}).parts(), 1) << "an end on an edge";
    EXPECT_EQ(
        networkOf({main, {{333, 0.3}, {333, 500}}, {{666, -0.3}, {666, 500}}, {{1000.2, 0.1}, {1500, 0}}}).parts(), 1)
        << "misses";
    EXPECT_EQ(networkOf({main, {{333, 2}, {333, 500}}}).parts(), 2) << "a gap";
    EXPECT_EQ(networkOf({main, {{333, -500}, {333, 500}}}).parts(), 2) << "a bridge";
    EXPECT_EQ(networkOf({main, {{333, -500}, {333, 0}, {333, 500}}}).parts(), 2) << "a vertex of one only";
    EXPECT_EQ(networkOf({{{0, 0}, {333, 0}, {1000, 0}}, {{333, -500}, {333, 0}, {333, 500}}}).parts(), 1)
        << "a shared vertex";
    EXPECT_EQ(networkOf({main, {{1000, 0}, {1000.4, 0}}, {{1000.8, 0}, {2000, 0}}}).parts(), 1) << "a speck between";
    std::vector<std::vector<Point>> chain(100);
    for (int k = 0; k < 100; ++k)
        chain[k] = {{0.4 * k, 0}, {0.4 * (k + 1), 0}};
    EXPECT_NEAR(networkOf(chain).length(), 40, 1e-9);
    EXPECT_EQ(networkOf(chain).graph().links.nonZeros(), 2 * 99);
    const Network loop = networkOf({{{0, 0}, {100, 0}, {100, 100}, {0, 100}, {0, 0}}});
    EXPECT_EQ(loop.pieces().front().start, loop.pieces().back().end);
}

TEST(Network, CountsDuplicatesOnce)
{
    const std::vector<Point> bent{{0, 0}, {100, 0}, {200, 50}, {300, 50}, {400, 0}};
    const Network twice = networkOf({bent, {bent.rbegin(), bent.rend()}, bent});
    EXPECT_NEAR(twice.length(), lengthOf(bent), 1e-6);
    EXPECT_EQ(twice.pieces().size(), networkOf({bent}).pieces().size());
    EXPECT_NEAR(networkOf({{{0, 0}, {600, 0}}, {{400, 0}, {1000, 0}}}).length(), 1000, 1e-6);
    // Two sides of a block are as long as each other, and are no duplicates.
    EXPECT_NEAR(networkOf({{{0, 0}, {100, 0}, {100, 100}}, {{0, 0}, {0, 100}, {100, 100}}}).length(), 400, 1e-6);
    EXPECT_EQ(Network({{bent, 0}, {bent, 2}}, 50, 0).pieces().front().effort, 2);
}

TEST(Network, SharesPointsAtAJunctionAndCountsThoseLeftOut)
{
    const Network tee({{{{0, 0}, {500, 0}}}, {{{200, 0}, {200, 500}}}, {{{500, 0}, {900, 0}}, 0}}, 50, 0);
    Log log;
    EXPECT_THAT(tallyByLine(tee, {{{200, 0}, 3}, {{210, 130}}, {{500, 0}}, {{700, 5}}, {{400, 300}}}, Progress(log)),
                ::testing::Pointwise(::testing::DoubleEq(), {3.0, 2.0, 0.0}));
    EXPECT_THAT(log.warnings,
                ::testing::AllOf(HasSubstr("1 of the 5 points are more than 20 m"), HasSubstr("effort is zero")));
    EXPECT_THAT(refusal([&] { tee.tally({{{400, 300}}}, 20); }), HasSubstr("the nearest is 200 m away"));
    EXPECT_THAT(refusal([&] { networkOf({{{0, 0}, {1e6, 0}}}, 0.01); }), HasSubstr("Use 0.5 m or more"));
}

TEST(Network, OnAStraightLineGivesTheDenseSolve)
{
    const Network line = networkOf({{{0, 0}, {3000, 4000}}}, 10);
    const Grid row = gridOfRow(500);
    const LatentField field{{{0.4, 30, 0}, {0.5, 120, 0}, {0.6, 480, 0}}, {}, 0, {}};
    Random random(1);
    const Raster exposure = Raster::of(row, [](Index k) { return k / 40 == 5 ? 0 : 0.7; });
    Raster counts(row);
    for (Index k = 0; k < row.size(); ++k)
        counts[k] =
            static_cast<double>(random.poisson(exposure[k] * std::exp(1.5 * std::sin(static_cast<double>(k) / 25))));
    Posterior posterior(ObservationOperator({counts, {exposure, {}}, {}}),
                        std::make_shared<GraphCovariance>(field, std::make_shared<Routes>(line.graph(), Progress())),
                        Mean::Known);
    ASSERT_TRUE(posterior.converge(1e-4, {}));

    const MatrixXd prior = MatrixXd::NullaryExpr(500, 500, [&](Index one, Index other) {
        return field.covariance(10 * static_cast<double>(std::abs(one - other)));
    });
    VectorXd mode = VectorXd::Zero(500);
    for (int step = 0; step < 8; ++step) {
        const VectorXd means = VectorXd::Map(exposure.begin(), 500).array() * mode.array().exp() + 1e-9;
        const VectorXd working = mode + (VectorXd::Map(counts.begin(), 500) - means).cwiseQuotient(means);
        mode = prior * solvePositive(prior + MatrixXd(means.cwiseInverse().asDiagonal()), working);
    }
    const VectorXd off = VectorXd::Map(posterior.predictor().begin(), 500) - mode;
    EXPECT_LT(std::sqrt(off.squaredNorm() / 500), 0.03);
    EXPECT_LT(off.cwiseAbs().maxCoeff(), 0.15);
}

TEST(Network, HoldsItsCountAndKeepsAHotStreetFromItsNeighbour)
{
    // Two streets 30 m apart, which meet only in the west.
    const Network streets({{{{0, 0}, {3000, 0}}, 2}, {{{0, 30}, {3000, 30}}, 1}, {{{0, 0}, {0, 30}}, 1}}, 0, 250);
    Random random(1);
    PointPattern points;
    for (int k = 0; k < 250; ++k)
        points.push_back({{k < 150 ? 2000 + 300 * random.uniform() : 3000 * random.uniform(), k < 215 ? 0.0 : 30.0}});
    const NetworkMap map = mapNetwork(streets, streets.tally(points, 5));
    double held = 0;
    for (std::size_t k = 0; k < map.estimates.size(); ++k) {
        const Network::Piece &piece = streets.pieces()[k];
        const NetworkMap::Estimate &own = map.estimates[k];
        held += own.intensity * piece.length * piece.effort;
        EXPECT_TRUE(piece.line == 0 || own.probability < 0.1) << k;
        EXPECT_TRUE(own.lower < own.intensity && own.intensity < own.upper) << k;
    }
    EXPECT_NEAR(held, 250, 1e-6);
    const std::vector<HotStretch> worst = hotStretchesOf(streets, map);
    ASSERT_EQ(worst.size(), 1);
    EXPECT_NEAR(worst[0].length, 300, 80);
    EXPECT_EQ(map.estimates[worst[0].pieces[0]].rank, 1);
}

TEST(Network, FindsNoStretchAmongRandomPointsOrOne)
{
    const Network road = networkOf({{{0, 0}, {20000, 0}}}, 100);
    for (const int count : {1, 20, 400}) {
        Random random(count);
        PointPattern points;
        for (int k = 0; k < count; ++k)
            points.push_back({{20000 * random.uniform(), 0}});
        EXPECT_THAT(hotStretchesOf(road, mapNetwork(road, road.tally(points, 1))), ::testing::IsEmpty()) << count;
    }
}

TEST(Network, LimitsCoverOnSearchedLinesAndOnTheRest)
{
    for (const RouteTrial trial : {RouteTrial::Streets, RouteTrial::Rivers}) {
        const RouteResult result = runRoutes(trial, 4);
        EXPECT_LT(result.error, 0.7 * result.errorWithout) << describe(trial);
        EXPECT_NEAR(result.seenCovered, 0.9, 0.06) << describe(trial);
        // The streets each have ups and downs of their own, which no junction tells of.
        EXPECT_NEAR(result.unseenCovered, trial == RouteTrial::Streets ? 0.8 : 0.9, 0.08) << describe(trial);
    }
}

} // namespace ppkrige::test
