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

} // namespace ppkrige::test
