#include "core/kinds/atlas.h"
#include "core/loggaussian/covariances/graph.h"
#include "core/loggaussian/covariances/plane.h"
#include "core/loggaussian/graph_error.h"
#include "core/series/series_map.h"
#include "core/support/ranges.h"
#include "core/survey/barrier_grid.h"
#include "core/survey/shore.h"
#include "tests/support/route_trials.h"
#include "tests/support/survey_trials.h"

namespace ppkrige::test {
namespace {

const LatentField seaField{{{0.3, 25, 0.15}, {0.5, 100, 0.25}, {0.6, 400, 0.3}}, {}, 0, {}};

std::shared_ptr<const Barriers> fencesAlong(std::vector<std::vector<Point>> lines)
{
    return std::make_shared<Barriers>(Window(), std::move(lines));
}

/// It parts the kilometre square, at a slant and through no cell's edge.
std::shared_ptr<const Barriers> slantingFence() { return fencesAlong({{{430, 0}, {610, 1000}}}); }
bool isWestOfFence(const Point &point) { return point.x < 430 + 0.18 * point.y; }

/// Too short to cut anything, but it takes the work to the graph.
std::shared_ptr<const Barriers> lonePost() { return fencesAlong({{{500.1, 500.1}, {500.2, 500.2}}}); }

ModelOptions knownSeaField(double intensity)
{
    ModelOptions options = given(std::make_shared<MixtureModel>(seaField.gaussians()));
    options.predictor = PredictorKind::LogGaussian;
    options.latent = LatentModel{seaField, {}};
    options.intensity = intensity;
    return options;
}

MatrixXd matrixOf(CovarianceOperator &covariance, const Grid &grid)
{
    MatrixXd matrix(grid.size(), grid.size());
    Raster column(grid);
    for (Index node = 0; node < grid.size(); ++node) {
        covariance.apply(Raster::of(grid, [&](Index cell) { return cell == node; }), column, {});
        matrix.col(node) = VectorXd::Map(column.begin(), column.size());
    }
    return matrix;
}

double typicalLogRatio(const Raster &one, const Raster &other)
{
    const Raster logs = Raster::of(one.grid(), [&](Index cell) { return std::log(one[cell] / other[cell]); });
    return std::sqrt(dot(logs, logs) / static_cast<double>(logs.size()));
}

/// Only those west of the fence hold anything.
Survey fencedPlots()
{
    std::vector<Plot> plots;
    for (int k = 0; k < 100; ++k) {
        const int row = k / 10;
        const Point centre{55.0 + 100 * (k % 10), 50.0 + 100 * row};
        plots.push_back({discAround(centre, 15), isWestOfFence(centre) ? 18.0 + k % 5 : 0});
    }
    Survey survey(plots);
    survey.barriers = slantingFence();
    return survey;
}

/// The mean of a map in the strip of 40 m on one side of the fence.
double besideFence(const Raster &map, bool west)
{
    std::vector<double> values;
    for (Index cell = 0; cell < map.size(); ++cell)
        if (const Point place = map.grid().centre(cell);
            isWestOfFence(place) == west && std::abs(place.x - 430 - 0.18 * place.y) < 40)
            values.push_back(map[cell]);
    return mean(values);
}

} // namespace

TEST(GraphCovariance, OnOpenGroundIsThePlanes)
{
    const Grid grid = Grid::over(kilometre, 5);
    const std::shared_ptr<const Routes> routes = lonePost()->on(grid)->routes();
    for (const double scale : {2, 5, 9, 14, 25, 60, 130})
        for (const Index centre : {100 * 200 + 100, 93 * 200 + 107}) {
            const LatentField field{{{1, scale, 0.5}}, {}, 0, {}};
            const Raster unit = Raster::of(grid, [&](Index cell) { return cell == centre; });
            const Raster want = PlaneCovariance(field, grid).surfaceOf(unit, 0, {});
            EXPECT_LT(largestDifference(GraphCovariance(field, routes).surfaceOf(unit, 0, {}), want),
                      0.07 * want[centre])
                << scale;
        }
}

TEST(GraphCovariance, IsValidAndOfEvenVarianceAmongAnyIslands)
{
    const Grid grid = Grid::over(kilometre, 40);
    for (const int seed : {1, 2, 3}) {
        Random random(seed);
        const Barriers barriers(
            Window({{blob({300, 350}, 80, 250, random), {}}, {blob({780, 760}, 30, 200, random), {}}}),
            {{random.within(kilometre), random.within(kilometre)}});
        const std::shared_ptr<const BarrierGrid> cells = barriers.on(grid);
        GraphCovariance covariance({{{0.5, 100, 0}, {0.5, 400, 0}}, {}, 0, {}}, cells->routes());
        const MatrixXd matrix = matrixOf(covariance, grid);
        EXPECT_LT((matrix - matrix.transpose()).cwiseAbs().maxCoeff(), 1e-12);
        EXPECT_GT(Eigensystem(matrix).values.minCoeff(), -1e-10);
        for (Index cell = 0; cell < grid.size(); ++cell)
            EXPECT_NEAR(matrix(cell, cell), cells->isDry(cell) ? 0 : covariance.variance(0), 0.15)
                << seed << " " << cell;
    }
}

TEST(GraphCovariance, GoesRoundASpitThinnerThanACell)
{
    const Grid grid = Grid::over(kilometre, 10);
    const Barriers spit(Window(Box{300, 501, 1000, 502}), {});
    const GraphCovariance covariance({{{1, 200, 0}}, {}, 0, {}}, spit.on(grid)->routes());
    const auto across = [&](double x) {
        const Raster unit = Raster::of(grid, [&](Index cell) { return cell == grid.cellAt({x, 505}); });
        return covariance.surfaceOf(unit, 0, {})[grid.cellAt({x, 495})];
    };
    // Diffusion round a slit has a closed form.
    for (const double x : {200, 325, 355, 405, 455, 900}) {
        const double blocked = std::max(0.0, std::erf(2 * (x - 300) / 200));
        EXPECT_NEAR(across(x), (1 - blocked) / (1 + blocked), 0.05) << x;
    }
}

TEST(GraphError, IsNearTheDensePosterior)
{
    const Grid grid = Grid::over(kilometre, 31.25);
    Survey survey = simulated(chequerboard(kilometre, 4), paperProcess, 1);
    for (const bool inPlots : {false, true}) {
        const Survey seen = inPlots ? countedIn(scatteredSquares(kilometre, 60, 70, 2), survey.points) : survey;
        const std::shared_ptr<const Barriers> barriers = fencesAlong({{{430, 0}, {560, 750}}});
        Exposure information = binAmong(barriers.get(), seen, grid, Raster(grid, 1e-3), inPlots, {}).exposure;
        const std::shared_ptr<const Routes> routes = barriers->on(grid)->routes();
        GraphCovariance covariance(seaField, routes);
        MatrixXd weighing(grid.size(), grid.size());
        Raster column(grid);
        for (Index node = 0; node < grid.size(); ++node) {
            weigh(information, Raster::of(grid, [&](Index cell) { return cell == node; }), Mean::Known, column);
            weighing.col(node) = VectorXd::Map(column.begin(), column.size());
        }
        const MatrixXd prior = matrixOf(covariance, grid);
        const MatrixXd posterior =
            prior - prior *
                        inverseOf(prior + inverseOf(weighing + 1e-7 * MatrixXd::Identity(grid.size(), grid.size()))) *
                        prior;

        const GraphError error(routes, seaField, information, {});
        EXPECT_LT(
            typicalLogRatio(error.ofNodes(0), Raster::of(grid, [&](Index cell) { return posterior(cell, cell); })),
            0.15)
            << inPlots;
        for (const Block &block : {Block{0, 0, 32, 32}, Block{8, 8, 8, 8}, Block{0, 8, 8, 8}, Block{20, 10, 5, 12}}) {
            const Raster weights = Raster(grid.part(block), 1).part({-block.row, -block.col, grid.rows, grid.cols});
            const VectorXd sum = VectorXd::Map(weights.begin(), weights.size());
            EXPECT_NEAR(error.of(weights.part(block)) / sum.dot(posterior * sum), 1, 0.2)
                << inPlots << " " << block.row;
        }
    }
}

TEST(Barriers, OnAnOpenSquareGiveThePlanesMap)
{
    Survey survey = simulated(chequerboard(kilometre, 4), {Process::LogGaussian, 1e-3, 100, 0, 1}, 3);
    MapOptions options;
    options.wantError = true;
    const auto both = [&](const ModelOptions &model) {
        survey.barriers = {};
        const IntensityMap plane = mapOf(survey, model, 10, options);
        survey.barriers = lonePost();
        const IntensityMap graph = mapOf(survey, model, 10, options);
        return std::pair(typicalLogRatio(graph.intensity, plane.intensity), typicalLogRatio(graph.error, plane.error));
    };
    const auto [ofMap, ofError] = both(knownSeaField(1e-3));
    EXPECT_LT(ofMap, 0.08);
    EXPECT_LT(ofError, 0.12);
    EXPECT_LT(both(logGaussian()).first, 0.12);
}

TEST(Barriers, LetNothingCrossButTheMean)
{
    const Window whole(kilometre);
    Survey survey = simulated(whole, paperProcess, 1);
    survey.barriers = slantingFence();
    const Raster before = mapOf(survey, knownSeaField(5e-4), 20).intensity;
    // Also in the cells that the fence cuts.
    for (int k = 0; k < 300; ++k)
        survey.points.push_back({{429.5 + 0.18 * 3.3 * k, 3.3 * k}});
    const Raster after = mapOf(survey, knownSeaField(5e-4), 20).intensity;
    EXPECT_GT(besideFence(after, true), 3 * besideFence(before, true));
    for (Index cell = 0; cell < after.size(); ++cell)
        if (const Point place = after.grid().centre(cell); !isWestOfFence({place.x - 1, place.y})) {
            ASSERT_NEAR(after[cell] / before[cell], 1, 0.01) << place.x << " " << place.y;
        }
}

TEST(Barriers, LeaveUnsampledWaterTheMeanWithWideLimits)
{
    Survey survey = fencedPlots();
    eraseIf(survey.plots, [](const Plot &plot) { return plot.count == 0; });
    for (Plot &plot : survey.plots)
        plot.count = std::round(plot.shape.bounds().top / 25);
    survey.window = Survey(survey.plots).window;
    MapOptions options;
    options.cellSize = 20;
    options.confidence = 0.9;
    Log log;
    const IntensityMap map =
        mapIntensity(survey, fitSurvey(survey, logGaussian()), Window(kilometre), options, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("48 % of the region is cut off"));
    const Grid &grid = map.intensity.grid();
    const Index west = grid.cellAt({550, 900});
    const Index east = grid.cellAt({630, 900});
    EXPECT_NEAR(map.intensity[east] / map.intensity[grid.cellAt({470, 50})], 1, 0.02);
    EXPECT_NEAR(map.intensity[east] / map.mean, 1, 0.05);
    EXPECT_GT(std::log(map.upper[east] / map.lower[east]), 3 * std::log(map.upper[west] / map.lower[west]));
}

TEST(Barriers, KeepFishOutOfTheEmptyFjordsTotal)
{
    const Survey survey = fencedPlots();
    const Window east({{{{430, 0}, {1000, 0}, {1000, 1000}, {610, 1000}}, {}}});
    const Window west({{{{0, 0}, {430, 0}, {610, 1000}, {0, 1000}}, {}}});
    const std::vector<ZoneTotal> totals =
        zoneTotals(survey, fitSurvey(survey, logGaussian()), {{east, {}, {}}, {west, {}, {}}}, {0.9, 50});
    const double truth = 20 * west.area() / survey.plots.front().shape.area();
    EXPECT_LT(totals[0].total, 0.01 * truth);
    EXPECT_NEAR(totals[1].total / truth, 1, 0.03);
}

TEST(Barriers, HoldInPeriodsKindsDistrictsAndUnderCovariates)
{
    const auto expectApart = [](const Raster &map, const char *what) {
        EXPECT_GT(besideFence(map, true), 15 * besideFence(map, false)) << what;
    };
    Survey survey = fencedPlots();
    for (Plot &plot : survey.plots) {
        plot.visits = {{0, plot.count, 1}, {1, plot.count > 0 ? 0.0 : 20.0, 1}};
        plot.count += plot.visits[1].count;
    }
    AtlasOptions atlas;
    atlas.cellSize = 20;
    expectApart(Atlas(survey, 2, Window(kilometre), {}, atlas, {}).map(0), "kinds");
    for (Plot &plot : survey.plots)
        plot.effort = 2;
    const Series series(survey, {{0}, {1}});
    expectApart(SeriesMap(series, Window(kilometre), {logGaussian(), 20}).intensity(0), "periods");

    survey = fencedPlots();
    survey.covariates = {{"depth", fieldOf([](const Point &place) { return std::sin(place.y / 90); })}};
    expectApart(mapOf(survey, logGaussian(), 20).intensity, "covariates");

    std::vector<Plot> districts;
    for (int k = 0; k < 5; ++k) {
        const double south = 200 * k;
        const Point from{430 + 0.18 * south, south};
        const Point to{from.x + 36, south + 200};
        districts.push_back({Window({{{{0, south}, from, to, {0, to.y}}, {}}}), 500.0 + 100 * k});
        districts.push_back({Window({{{from, {1000, south}, {1000, to.y}, to}, {}}}), 5.0 + k});
    }
    survey = Survey(districts);
    survey.barriers = slantingFence();
    const Raster map = mapOf(survey, logGaussian(), 10).intensity;
    expectApart(map, "districts");
    EXPECT_NEAR(pointsOn(districts[4].shape, map) / districts[4].count, 1, 0.03);
}

TEST(Barriers, SettleAllOfAPlotOnItsOwnSide)
{
    const Grid grid = Grid::over(kilometre, 50);
    const std::shared_ptr<const BarrierGrid> cells = slantingFence()->on(grid);
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const Point centre = random.within({440, 100, 600, 900});
        const Window plot = discAround(centre, 2 + 40 * random.uniform());
        const Raster area = cells->areaOfPlot(plot);
        EXPECT_NEAR(area.sum() / plot.area(), 1, 1e-9);
        EXPECT_EQ(isWestOfFence(cells->anchorOf(cells->ownerOf(centre))), isWestOfFence(centre));
        for (Index cell = 0; cell < area.size(); ++cell)
            EXPECT_TRUE(area[cell] == 0 ||
                        isWestOfFence(cells->anchorOf(grid.cellAt(area.grid().centre(cell)))) == isWestOfFence(centre))
                << trial;
    }
}

TEST(Barriers, MoveWhatIsJustAshoreAndNameWhatIsFarInland)
{
    const Barriers coast(Window(Box{500, 0, 1000, 1000}), {{{600, 0}, {600, 1000}}});
    PointPattern points{{{400, 500}}, {{506, 300}}, {{700, 500}}, {{500, 100}}};
    const Ashore ashore = moveToWater(points, coast, 10, {});
    EXPECT_EQ(ashore.moved, 2);
    EXPECT_THAT(ashore.inland, ::testing::ElementsAre(2));
    EXPECT_LT(distanceBetween(points[1], {494, 300}), 0.1);
    EXPECT_FALSE(coast.isLand(points[1]) || coast.isLand(points[3]));
}

TEST(Barriers, RefuseWhatWouldIgnoreThem)
{
    Survey survey = fencedPlots();
    EXPECT_THAT(refusal([&] { fitSurvey(survey, {}); }), HasSubstr("linear predictor"));
    const SurveyModel fitted = fitSurvey(survey, logGaussian());
    MapOptions tile;
    tile.extent = Box{0, 0, 500, 500};
    EXPECT_THAT(refusal([&] { mapIntensity(survey, fitted, survey.window, tile); }), HasSubstr("tiles"));
    ModelOptions saved = logGaussian();
    saved.model = fitted.model;
    saved.latent = fitted.latent;
    survey.barriers = {};
    EXPECT_THAT(refusal([&] { fitSurvey(survey, saved); }), HasSubstr("Give them again"));
}

TEST(Barriers, LimitsCoverInAMeander)
{
    for (const RouteTrial trial : {RouteTrial::MeanderPlots, RouteTrial::MeanderPoints}) {
        const RouteResult result = runRoutes(trial, 2);
        EXPECT_LT(result.error, 0.9 * result.errorWithout) << describe(trial);
        EXPECT_NEAR(result.unseenCovered, 0.89, 0.08) << describe(trial);
        EXPECT_NEAR(result.zonesCovered, 0.89, 0.1) << describe(trial);
    }
}

} // namespace ppkrige::test
