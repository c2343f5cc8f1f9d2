#include "core/correlation/pair_counts.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

constexpr Box threeKilometres{0, 0, 3000, 3000};

/// Stoyan's estimator over all pairs, with the closed form of a rectangle's overlap.
double textbookEstimate(const Survey &survey, double r, double h)
{
    const Box &box = survey.window.bounds();
    double sum = 0;
    for (const Point &one : survey.points)
        for (const Point &other : survey.points) {
            const double dx = std::abs(one.x - other.x);
            const double dy = std::abs(one.y - other.y);
            if (const double t = r - std::hypot(dx, dy); &one != &other && std::abs(t) < h)
                sum += 0.75 / h * (1 - square(t / h)) / ((box.width() - dx) * (box.height() - dy));
        }
    return sum * square(box.area()) / (2 * pi * r * survey.count() * (survey.count() - 1));
}

double medianParameter(const ProcessOptions &process, Family family, const char *name)
{
    std::vector<double> values(5);
    for (int seed = 0; seed < 5; ++seed) {
        const Survey survey = simulated(Window(threeKilometres), process, seed);
        values[seed] = fitModel(estimatePairCorrelation(survey, 500), family)->parameters().numbers.at(name);
    }
    return median(values);
}

Survey lattice()
{
    const Grid grid = Grid::over(kilometre, 50);
    PointPattern points;
    for (Index cell = 0; cell < grid.size(); ++cell)
        points.push_back({grid.centre(cell / grid.cols, cell % grid.cols)});
    return {points, Window(kilometre)};
}

CorrelationTable tableOf(const Survey &survey, TableOptions options = {}, const Progress &progress = {})
{
    options.simulations = 19;
    return tabulateCorrelation(survey, fitSurvey(survey, {}), options, progress);
}

} // namespace

TEST(PairCorrelation, IsTheTranslationCorrectedSumOverAllPairs)
{
    const Survey survey = simulated(Window(Box{0, 0, 1500, 600}), paperProcess, 1);
    const PairCorrelation estimate = estimatePairCorrelation(survey, 300);
    for (const double r : {10.0, 35.0, 80.0, 150.0, 280.0})
        EXPECT_NEAR(estimate.at(r, 7) / textbookEstimate(survey, r, 7), 1, 0.015) << r;
}

TEST(PairCorrelation, FarLagsByFftAgreeWithExactCounts)
{
    const Survey survey = simulated(chequerboard(threeKilometres, 6), {Process::Thomas, 3e-3, 60, 400}, 1);
    ASSERT_GT(pairsToVisit(survey.points, 1400), pairBudget(length(survey.points)));
    ASSERT_LT(pairsToVisit(survey.points, 400), pairBudget(length(survey.points)));
    const PairCorrelation exact = estimatePairCorrelation(survey, 400);
    const PairCorrelation mixed = estimatePairCorrelation(survey, 1400);
    for (int r = 20; r < 390; r += 15)
        EXPECT_NEAR(mixed.at(r, 8) / exact.at(r, 8), 1, 0.02) << r;
}

TEST(PairCorrelation, OfAClusterTooDenseToCountIsStillRight)
{
    Random random(1);
    PointPattern points(50000);
    for (CountedPoint &point : points)
        point = {{500 + 4 * random.normal(), 500 + 4 * random.normal()}};
    const ModelPtr model = fitModel(estimatePairCorrelation({points, Window(kilometre)}), Family::Thomas);
    EXPECT_NEAR(model->parameters().numbers.at("sigma"), 4, 0.3);
}

TEST(PairCorrelation, OfRandomPointsInTenThousandSmallPlotsIsOne)
{
    Window window;
    for (const Window &square : scatteredSquares({0, 0, 2e4, 2e4}, 10000, 10, 1))
        window.add(square);
    const PairCorrelation estimate = estimatePairCorrelation(simulated(window, {Process::Poisson, 0.03}, 1));
    for (const double r : {2.0, 6.0, 9.0, 60.0, 400.0, 5000.0})
        EXPECT_NEAR(estimate.at(r, 0.1 * r), 1, 0.1) << r;
    EXPECT_TRUE(fitModel(estimate, Family::Mixture)->flat());
}

TEST(PairCorrelation, OfRandomPointsInAThinDiagonalStripIsOne)
{
    const Window strip({{{{0, 0}, {4, 0}, {3004, 2000}, {3000, 2000}}, {}}});
    const PairCorrelation estimate = estimatePairCorrelation(simulated(strip, {Process::Poisson, 0.25}, 1));
    for (const double r : {1.0, 5.0, 30.0, 200.0, 1000.0})
        EXPECT_NEAR(estimate.at(r, 0.2 * r), 1, 0.1) << r;
}

TEST(PairCorrelation, OfCountsIsThatOfRepeatedPoints)
{
    Survey counted = simulated(Window(kilometre), paperProcess, 1);
    Survey repeated({}, counted.window);
    for (std::size_t k = 0; k < counted.points.size(); ++k) {
        repeated.points.insert(repeated.points.end(), 1 + k % 3, counted.points[k]);
        counted.points[k].count = static_cast<double>(1 + k % 3);
    }
    for (const double r : {1.0, 30.0, 200.0})
        EXPECT_DOUBLE_EQ(estimatePairCorrelation(counted).at(r, 5), estimatePairCorrelation(repeated).at(r, 5));
}

TEST(Fit, RecoversAThomasProcess)
{
    const ProcessOptions process{Process::Thomas, 5e-4, 25, 15};
    EXPECT_NEAR(medianParameter(process, Family::Thomas, "sigma"), 25, 1);
    EXPECT_NEAR(medianParameter(process, Family::Thomas, "kappa") / (5e-4 / 15), 1, 0.12);
}

TEST(Fit, RecoversAMaternClusterProcess)
{
    const ProcessOptions process{Process::MaternCluster, 5e-4, 50, 15};
    EXPECT_NEAR(medianParameter(process, Family::Matern, "radius"), 50, 2.5);
    EXPECT_NEAR(medianParameter(process, Family::Matern, "kappa") / (5e-4 / 15), 1, 0.12);
}

TEST(Fit, RecoversALogGaussianProcess)
{
    const ProcessOptions process{Process::LogGaussian, 5e-4, 80, 0, 1};
    EXPECT_NEAR(medianParameter(process, Family::LogGaussian, "scale"), 80, 16);
    EXPECT_NEAR(medianParameter(process, Family::LogGaussian, "variance"), 1, 0.15);
}

TEST(Fit, RecoversEachFamilyFromItsOwnFormula)
{
    const std::vector<ModelPtr> models{std::make_shared<InhibitionModel>(0.7, 20),
                                       std::make_shared<MixtureModel>(std::vector<Gaussian>{{6, 8}, {1, 70}})};
    for (const ModelPtr &model : models) {
        PairCorrelation estimate =
            estimatePairCorrelation(simulated(Window(threeKilometres), {Process::Poisson, 5e-4}, 1), 400);
        for (Lag &lag : estimate.lags)
            lag.observed = lag.expected * (1 + model->excess(lag.distance));
        const ModelPtr fitted = fitModel(estimate, model->family());
        for (const double r : {0.0, 10.0, 30.0, 90.0})
            EXPECT_NEAR(fitted->excess(r), model->excess(r), 0.02 * std::abs(model->excess(0))) << fitted->describe();
    }
}

TEST(Fit, RecoversAThomasProcessFromCountsInPlots)
{
    const PointPattern points = simulate(Window(threeKilometres), {Process::Thomas, 3e-3, 40, 100}, 1).points;
    const Survey survey = countedIn(scatteredSquares(threeKilometres, 800, 50, 1), points);
    const Parameters fitted = fitModel(estimatePairCorrelation(survey), Family::Thomas)->parameters();
    EXPECT_NEAR(fitted.numbers.at("sigma"), 40, 6);
    EXPECT_NEAR(fitted.numbers.at("kappa") / 3e-5, 1, 0.3);
}

TEST(Fit, FindsNoClusteringInRandomPatterns)
{
    int flat = 0;
    for (int seed = 0; seed < 40; ++seed)
        flat += fitSurvey(simulated(raggedWindow(seed), {Process::Poisson, 1e-3}, seed), {}).model->flat() ? 1 : 0;
    EXPECT_GE(flat, 38);
}

TEST(Fit, GivesAFiniteMapAndErrorForEveryFamilyOnAnyPattern)
{
    const Window window = raggedWindow(1);
    Survey duplicated = simulated(window, {Process::Poisson, 1e-4}, 1);
    for (CountedPoint &point : duplicated.points)
        point.count = 7;
    const std::vector<Survey> surveys{lattice(),
                                      duplicated,
                                      {PointPattern(12, {{300, 300}}), Window(kilometre)},
                                      simulated(window, paperProcess, 1),
                                      simulated(window, {Process::Poisson, 5e-5}, 1),
                                      simulated(window, {Process::HardCore, 5e-4, 24}, 1)};
    MapOptions options;
    options.wantError = true;
    for (const Survey &survey : surveys)
        for (int family = 0; family <= static_cast<int>(Family::Empirical); ++family) {
            ModelOptions model;
            model.family = static_cast<Family>(family);
            const IntensityMap map = mapOf(survey, model, 40, options);
            const double total = dot(map.intensity, coverage(survey.window, map.intensity.grid()));
            EXPECT_NEAR(total / survey.count(), 1, 0.1) << family << " on " << survey.count();
            EXPECT_TRUE(std::isfinite(map.error.sum()));
            const SurveyModel fitted = fitSurvey(survey, model);
            EXPECT_GT(1 + fitted.prior().groupIntensity() * 100 *
                              Kernel(*fitted.model, Covariance::CellAverage, 10, 999, 999).lowestSpectrum(),
                      0.09);
        }
}

TEST(Fit, RefusesTooFewPoints)
{
    EXPECT_THAT(refusal([] {
                    fitSurvey({PointPattern(9, {{1, 1}}), Window(kilometre)}, {});
                }),
                HasSubstr("at least 10"));
}

TEST(Model, NamesTheParameterThatIsWrong)
{
    EXPECT_THAT(refusal([] {
                    makeModel(Family::Thomas, {{{"kappa", 1e-5}, {"sigma", -50}}, {}});
                }),
                HasSubstr("\"sigma\" is -50"));
    EXPECT_THAT(refusal([] { makeModel(Family::Matern, {{{"kappa", 1e-5}}, {}}); }), HasSubstr("lacks \"radius\""));
    EXPECT_THAT(refusal([] {
                    makeModel(Family::Empirical, {{}, {{"r", {2, 1}}, {"g", {1, 1}}}});
                }),
                HasSubstr("must increase"));
    EXPECT_THAT(refusal([] { familyNamed("strauss"); }), HasSubstr("thomas, matern"));
    EXPECT_EQ(familyNamed(" Thomas"), Family::Thomas);
}

TEST(Envelope, TellsClusteringRepulsionAndRandomnessApart)
{
    const Window window(kilometre);
    const CorrelationTable clustered = tableOf(simulated(window, {Process::Thomas, 1e-3, 20, 10}, 1));
    EXPECT_EQ(clustered.tendency, Tendency::Clustered);
    EXPECT_NEAR(clustered.clustersUpTo, 80, 25);
    const CorrelationTable regular = tableOf(simulated(window, {Process::HardCore, 5e-4, 20}, 1));
    EXPECT_EQ(regular.tendency, Tendency::Regular);
    EXPECT_NEAR(regular.repelsUpTo, 20, 6);
    EXPECT_EQ(tableOf(lattice()).tendency, Tendency::Regular);
    int random = 0;
    for (int seed = 0; seed < 20; ++seed)
        random += tableOf(simulated(window, {Process::Poisson, 2e-4}, seed)).tendency == Tendency::Random ? 1 : 0;
    EXPECT_GE(random, 18);
}

TEST(Envelope, CutsADistanceThatTheWindowCannotShow)
{
    Log log;
    const CorrelationTable table = tableOf(simulated(Window(kilometre), paperProcess, 1), {1e5}, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("is cut"));
    EXPECT_NEAR(table.r.back(), 1200, 100);
    EXPECT_TRUE(std::isfinite(mean(table.g)));
}

} // namespace ppkrige::test
