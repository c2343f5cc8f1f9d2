// Written against version 1.2. It includes each header that 1.2 adds, and uses what the others have gained.

#include <ppkrige/distance/detection/detection_fit.h>
#include <ppkrige/fitting/survey_model.h>
#include <ppkrige/observations/district_weights.h>
#include <ppkrige/observations/observed.h>
#include <ppkrige/ppkrige.h>
#include <ppkrige/predictors/count_forecast.h>
#include <ppkrige/predictors/map_request.h>
#include <ppkrige/survey/barriers.h>
#include <ppkrige/trend/ground.h>

#include <gtest/gtest.h>

using namespace ppkrige;

namespace {

constexpr Box kilometre{0, 0, 1000, 1000};

PointPattern clusters() { return simulate(Window(kilometre), {Process::Thomas, 2e-3, 40, 60, 0}, 1).points; }

/// In ten rows of ten squares, whose side is at most 100 m.
Survey countedInPlots(double side)
{
    const PointPattern points = clusters();
    const Grid grid = Grid::over(kilometre, 100);
    std::vector<Plot> plots;
    for (Index cell = 0; cell < grid.size(); ++cell) {
        const Point centre = grid.centre(cell);
        const Window square(Box{centre.x, centre.y, centre.x, centre.y}.grown(side / 2));
        plots.push_back({square, totalCount(pointsWithin(points, square))});
    }
    return Survey(std::move(plots));
}

SurveyModel logGaussianFit(const Observed &observed)
{
    ModelOptions options;
    options.predictor = PredictorKind::LogGaussian;
    return fitSurvey(observed, options);
}

} // namespace

TEST(Samples, HaveTheirOwnNoiseAndATotal)
{
    const Survey survey = countedInPlots(25);
    const Observed observed(survey);
    EXPECT_TRUE(observed.inPlots());
    EXPECT_FALSE(observed.areDistricts());
    EXPECT_EQ(binSamples(survey, Grid::over(kilometre, 100), {}, {}).exposure.plots.size(), 100U);
    const SurveyModel fitted = logGaussianFit(observed);
    const std::optional<SampleNoise> noise = fitted.latent.value_or(LatentModel()).samples;
    EXPECT_TRUE(noise && noise->distribution == SampleNoise::Distribution::NegativeBinomial);
    TotalsOptions options;
    options.confidence = 0.99;
    const ZoneTotal all = zoneTotals(observed, fitted, {{Window(kilometre), survey.window, {}}}, options).front();
    EXPECT_TRUE(all.interval.holds(totalCount(clusters())));
}

TEST(Districts, KeepTheirCounts)
{
    const Survey survey = countedInPlots(100);
    const Observed observed(survey);
    const DistrictWeights weights = observed.districtWeights();
    EXPECT_EQ(weights.ofEffects, 1);
    const SurveyModel fitted = logGaussianFit(observed);
    EXPECT_TRUE(fitted.isOfDistricts());
    MapOptions options;
    options.cellSize = 20;
    const Raster map = mapIntensity(observed, fitted, survey.window, options).intensity;
    const Raster counts = Raster::of(map.grid(), [&](Index cell) { return map[cell] * 400; }).merged(5);
    for (Index k = 0; k < counts.size(); ++k)
        EXPECT_NEAR(counts[k], survey.plots[k].count, 2 + 0.1 * survey.plots[k].count);
    const Interval half = shareInterval(CountForecast{50, 25}, 100, 0.9);
    EXPECT_NEAR(half.lower + half.upper, 100, 1);
}

TEST(Barriers, KeepDensityToItsSide)
{
    Survey survey(pointsWithin(clusters(), Window(Box{0, 0, 500, 1000})), Window(kilometre));
    survey.barriers = std::make_shared<Barriers>(Window(), std::vector<std::vector<Point>>{{{500, -100}, {500, 1100}}});
    EXPECT_TRUE(survey.barriers->cross(kilometre));
    MapOptions options;
    options.cellSize = 25;
    const Raster map = mapIntensity(survey, logGaussianFit(Observed(survey)), survey.window, options).intensity;
    EXPECT_GT(map.part({0, 19, 40, 1}).sum(), 20 * map.part({0, 20, 40, 1}).sum());
}

TEST(Detection, IsFittedInBands)
{
    // A half-normal with a scale of 10 m has these shares within one and two scales.
    Distances distances{Sampler::Lines, 20, std::vector<double>(683, 5)};
    distances.values.resize(683 + 272, 15);
    distances.edges = {0, 10, 20};
    const std::vector<DetectionFit> fits = fitDetection(distances, Detection::HalfNormal);
    EXPECT_NEAR(fits.front().probability, 0.598, 0.003);
    EXPECT_EQ(varianceOfChoice(fits), 0);
}
