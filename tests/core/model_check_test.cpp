#include "core/loggaussian/field_draw.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

/// The share of the simulated distances at which the estimate lies within the field's envelope.
double shareWithinEnvelope(const Survey &survey, const SurveyModel &fitted)
{
    TableOptions options;
    options.simulationsOfField = 19;
    options.maxDistance = 200;
    const CorrelationTable table = tabulateCorrelation(survey, fitted, options);
    std::vector<double> within;
    for (std::size_t k = 0; k < table.r.size(); ++k)
        if (std::isfinite(table.g[k] + table.fieldLower.at(k)))
            within.push_back(table.g[k] >= table.fieldLower[k] && table.g[k] <= table.fieldUpper[k] ? 1 : 0);
    return mean(within);
}

} // namespace

TEST(FieldDraw, HasTheFieldsCovariance)
{
    LatentField field;
    field.terms = {{0.5, 12, 0.25}, {1, 60, 0.5}};
    Random random(1);
    const std::vector<Index> lags{0, 2, 8, 30};
    std::vector<std::vector<double>> products(lags.size());
    for (int draw = 0; draw < 40; ++draw) {
        const Raster values = drawField(field, Grid::over(kilometre, 5), random);
        for (std::size_t k = 0; k < lags.size(); ++k)
            products[k].push_back(dot(values.part({0, 0, 200, 170}), values.part({0, lags[k], 200, 170})) / 34000);
    }
    for (std::size_t k = 0; k < lags.size(); ++k)
        EXPECT_NEAR(mean(products[k]), field.covariance(5 * static_cast<double>(lags[k])), 0.09) << lags[k];
}

TEST(FieldEnvelope, HoldsPatternsOfItsKindAndNotARandomOne)
{
    std::vector<double> ofPoints;
    std::vector<double> ofPlots;
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
        const Survey points = simulated(Window(kilometre), {Process::LogGaussian, 1.5e-3, 50, 0, 1.5}, seed);
        const SurveyModel fitted = fitSurvey(points, logGaussian());
        ofPoints.push_back(shareWithinEnvelope(points, fitted));
        const Survey plots = countedIn(scatteredSquares(kilometre, 400, 25, seed), points.points);
        ofPlots.push_back(shareWithinEnvelope(plots, fitSurvey(plots, logGaussian())));
        EXPECT_LT(shareWithinEnvelope(simulated(Window(kilometre), {Process::Poisson, 1.5e-3}, seed), fitted), 0.75);
    }
    EXPECT_GT(mean(ofPoints), 0.8);
    EXPECT_GT(mean(ofPlots), 0.8);
}

TEST(FieldEnvelope, AllowsForGroupsWhoseSizeVariesOverTheGround)
{
    Survey flocks = simulated(Window(kilometre), {Process::Poisson, 8e-4}, 1);
    const Grid grid = Grid::over(kilometre, 10);
    LatentField ofSizes;
    ofSizes.terms = {{1, 150, 0.5}};
    Random random(1);
    const Raster field = drawField(ofSizes, grid, random);
    for (auto &flock : flocks.points)
        flock.count +=
            static_cast<double>(random.poisson(5 * std::exp(field(grid.rowOf(flock.y), grid.colOf(flock.x)))));
    EXPECT_GT(shareWithinEnvelope(flocks, fitSurvey(flocks, logGaussian())), 0.8);
}

TEST(FieldEnvelope, IsLeftOutForSmallSitesThatLieFarApart)
{
    Window sites(Box{0, 0, 200, 200});
    sites.add(Window(Box{20000, 20000, 20200, 20200}));
    const ProcessOptions clusters{Process::Thomas, 5e-3, 5, 10, 0};
    const SurveyModel fitted = fitSurvey(simulated(Window(Box{0, 0, 300, 300}), clusters, 1), logGaussian());
    TableOptions options;
    options.simulationsOfField = 19;
    const CorrelationTable table = tabulateCorrelation(simulated(sites, clusters, 2), fitted, options);
    EXPECT_TRUE(table.ofField);
    EXPECT_TRUE(table.fieldLower.empty());
}

} // namespace ppkrige::test
