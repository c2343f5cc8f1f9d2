#include "core/loggaussian/averaging.h"
#include "core/loggaussian/covariances/plane.h"
#include "core/loggaussian/sample_noise.h"
#include "core/loggaussian/sample_patch.h"
#include "core/simulation/scatter.h"
#include "core/support/ranges.h"
#include "core/survey/row.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

const LatentField field{{{0.3, 200, 0.15}, {0.5, 600, 0.25}}, {}, 60, {}};

/// Times standard normal variables, it gives the field at these places.
MatrixXd rootOfCovariance(const std::vector<Point> &places)
{
    const Eigensystem parts(MatrixXd::NullaryExpr(length(places), length(places), [&](Index one, Index other) {
        return field.covariance(distanceBetween(places[one], places[other]));
    }));
    return parts.vectors * parts.values.cwiseMax(0).cwiseSqrt().asDiagonal();
}

VectorXd drawWith(const MatrixXd &root, Random &random)
{
    VectorXd scores(root.cols());
    std::generate(scores.begin(), scores.end(), [&] { return random.normal(); });
    return root * scores;
}

/// Elliptical slice sampling (Murray and others, 2010).
void stepChain(VectorXd &state, const MatrixXd &root, const std::function<double(const VectorXd &)> &logLikelihood,
               Random &random)
{
    const VectorXd other = drawWith(root, random);
    const double least = logLikelihood(state) + std::log(random.uniform());
    double high = 2 * pi * random.uniform();
    double low = high - 2 * pi;
    for (double angle = high;;) {
        const VectorXd tried = std::cos(angle) * state + std::sin(angle) * other;
        if (logLikelihood(tried) > least) {
            state = tried;
            return;
        }
        (angle < 0 ? low : high) = angle;
        angle = low + (high - low) * random.uniform();
    }
}

} // namespace

TEST(Samples, HaveTheMapAndTheErrorsOfALongMarkovChain)
{
    const Grid grid = Grid::over(kilometre, 25);
    for (const SampleNoise &noise : {SampleNoise{SampleNoise::Distribution::NegativeBinomial, 1},
                                     SampleNoise{SampleNoise::Distribution::Tweedie, 2.5, 1.5}}) {
        Random random(2);
        constexpr Index sampled = 40;
        std::vector<Index> cells(sampled + 30);
        std::generate(cells.begin(), cells.end(), [&] { return random.below(grid.size()); });
        const std::vector<Point> places = mapped(cells, [&](Index cell) { return grid.centre(cell); });
        const MatrixXd root = rootOfCovariance(places);
        const double median = 4 * std::exp(-field.covariance(0) / 2);
        VectorXd state = drawWith(root, random);
        std::vector<Plot> plots;
        for (Index k = 0; k < sampled; ++k)
            plots.push_back(
                {discAround(places[k], 1 / std::sqrt(pi)), drawSample(noise, median * std::exp(state[k]), random)});

        const auto likelihood = likelihoodOf(noise);
        const auto logLikelihood = [&](const VectorXd &values) {
            double sum = 0;
            for (Index k = 0; k < sampled; ++k)
                sum += likelihood->at(plots[k].count, median, values[k]).logProbability;
            return sum;
        };
        constexpr int draws = 20000;
        Eigen::ArrayXd means = Eigen::ArrayXd::Zero(state.size());
        Eigen::ArrayXd squares = means;
        for (int draw = 0; draw < draws; ++draw) {
            stepChain(state, root, logLikelihood, random);
            means += median * state.array().exp() / draws;
            squares += (median * state.array().exp()).square() / draws;
        }

        ModelOptions model = given(std::make_shared<MixtureModel>());
        model.predictor = PredictorKind::LogGaussian;
        model.latent = {field, {}, {}, {0, 1}, noise};
        model.intensity = 4;
        MapOptions options;
        options.cellSize = grid.cell;
        options.wantError = true;
        const IntensityMap map =
            mapIntensity(Survey(plots), fitSurvey(Survey(plots), model), Window(kilometre), options);
        std::vector<double> misses;
        std::vector<double> errors;
        for (Index k = 0; k < length(cells); ++k) {
            const double deviation = std::sqrt(squares[k] - square(means[k]));
            misses.push_back(square((map.intensity[cells[k]] - means[k]) / deviation));
            errors.push_back(map.error[cells[k]] / deviation);
        }
        EXPECT_LT(std::sqrt(mean(misses)), 0.25);
        EXPECT_NEAR(mean(errors), 1, 0.15);
        RecordProperty(noise.ofCounts() ? "counts" : "amounts",
                       std::to_string(std::sqrt(mean(misses))) + " " + std::to_string(mean(errors)));
    }
}

TEST(Samples, HaveTheEvidenceOfAnAverageOverTheirPrior)
{
    Random random(1);
    std::vector<Plot> plots;
    std::vector<Point> places;
    for (const double count : {0, 3, 1, 9, 0, 2, 14, 5}) {
        places.push_back(random.within(kilometre));
        plots.push_back({discAround(places.back(), 1), count});
    }
    const MatrixXd root = rootOfCovariance(places);
    const std::vector<Sample> samples = samplesOf(plots, {});
    for (const SampleNoise &noise : {SampleNoise{SampleNoise::Distribution::NegativeBinomial, 0.7},
                                     SampleNoise{SampleNoise::Distribution::Tweedie, 2, 1.5}}) {
        const auto likelihood = likelihoodOf(noise);
        std::vector<double> likelihoods(100000);
        for (double &own : likelihoods) {
            const VectorXd values = drawWith(root, random).array() + 2 * random.normal();
            for (Index k = 0; k < values.size(); ++k)
                own += likelihood->at(plots[k].count, samples[k].expected, values[k]).logProbability;
            own = std::exp(own);
        }
        const double constant =
            sumOf(samples, [&](const Sample &sample) { return logConstantOf(noise, sample.value, sample.expected); });
        EXPECT_NEAR(SamplePatch(samples, field).logEvidence(field, noise, {}), std::log(mean(likelihoods)) + constant,
                    0.1);
    }
}

TEST(PlotKernels, AreNearTheMeanCovarianceBetweenTheirPlaces)
{
    const std::vector<Window> plots{Window(Box{0, 0, 200, 200}), Window(Box{200, 0, 500, 100}),
                                    Window({{{{0, 300}, {20, 280}, {320, 580}, {300, 600}}, {}}})};
    const MatrixXd covariance =
        PlotKernels(mapped(plots, [](const Window &plot) { return &plot; }), field.terms, MatrixXd::Zero(3, 1))
            .covarianceOf(field);
    Random random(1);
    for (Index one = 0; one < 3; ++one)
        for (Index other = 0; other < 3; ++other) {
            const PointPattern first = Scatter(plots[one], {}).draw(4000, random);
            const PointPattern second = Scatter(plots[other], {}).draw(4000, random);
            std::vector<double> values;
            for (std::size_t k = 0; k < first.size(); ++k)
                values.push_back(field.covariance(distanceBetween(first[k], second[k])));
            EXPECT_NEAR(covariance(one, other), mean(values), 0.015);
        }
}

TEST(SpectralApproximation, HasAboutTheDeterminantOfDenseAlgebra)
{
    const Grid grid = Grid::over(kilometre, 50);
    const LatentField fine{{{0.5, 50, 0}, {0.5, 150, 0}}, {}, 0, {}};
    std::vector<Window> cells;
    for (Index cell = 0; cell < grid.size(); ++cell)
        cells.emplace_back(grid.part({cell / grid.cols, cell % grid.cols, 1, 1}).bounds());
    const PlotKernels kernels(mapped(cells, [](const Window &cell) { return &cell; }), fine.terms,
                              MatrixXd::Zero(grid.size(), 1));
    for (const double expected : {0.1, 3.0})
        EXPECT_NEAR(PlaneCovariance(fine, grid).logDeterminant(Raster(grid, expected)) /
                        PlotCovariance(fine, kernels).logDeterminant(Raster(gridOfRow(grid.size()), expected)),
                    1, 0.12);
}

TEST(LikelyCandidates, HaveTheMeanOfAKnownPosteriorAndAreFewOfTheLattice)
{
    const auto logPosterior = [](const Candidate::Place &place) {
        return place[1] == 19 ? noData : -square(place[0] - 22.3) - square(place[1] - 4.6) / 3;
    };
    const std::vector<Candidate> candidates = likelyCandidates({2, 18, 0, 0, 0}, {40, 20, 1, 1, 1}, logPosterior, {});
    EXPECT_NEAR(sumOf(candidates, [](const Candidate &one) { return one.weight * one.place[0]; }), 22.3, 0.03);
    EXPECT_NEAR(sumOf(candidates, [](const Candidate &one) { return one.weight * one.place[1]; }), 4.6, 0.03);
    EXPECT_LT(candidates.size(), 130U);
}

} // namespace ppkrige::test
