#include "core/loggaussian/layer_fit.h"
#include "core/survey/row.h"
#include "core/tuning.h"
#include "tests/support/fixtures.h"

#include <Eigen/LU>

namespace ppkrige::test {
namespace {

using Course = LayerTerm::Course;

/// Uneven times, and a site in each cell that is seen in most of them. The last site is the mean of two cells.
StackLayout smallStack()
{
    StackLayout layout{Grid::over({0, 0, 600, 500}, 100), {0, 1, 2, 5}, {}, {}};
    for (Index cell = 0; cell < layout.cells.size(); ++cell)
        layout.sites.push_back({{cell, 1}});
    layout.sites.push_back({{3, 0.25}, {4, 0.75}});
    for (Index site = 0; site < length(layout.sites); ++site)
        for (Index layer = 0; layer < 4; ++layer)
            if ((site + layer) % 5 != 0)
                layout.nodes.push_back({site, layer});
    layout.columns = VectorXd::LinSpaced(length(layout.sites), -0.5, 0.5);
    return layout;
}

std::vector<LayerTerm> termsOfEachKind()
{
    return {{0.5, 300, Course::Lasting}, {0.2, 400, Course::Trend},  {0.3, 200, Course::Passing, 2},
            {0.1, 300, Course::Passing}, {0.15, 0, Course::Lasting}, {0.4, infinity, Course::Passing}};
}

MatrixXd denseOf(const LayeredCovariance &covariance)
{
    const Index nodes = length(covariance.layout().nodes);
    MatrixXd dense(nodes, nodes);
    for (Index node = 0; node < nodes; ++node) {
        Raster unit(gridOfRow(nodes));
        unit[node] = 1;
        dense.col(node) = VectorXd::Map(covariance.surfaceOf(unit, 0, {}).begin(), nodes);
    }
    return dense;
}

double byFormula(const StackLayout &layout, const LayerTerm &term, StackLayout::Node one, StackLayout::Node other)
{
    if (term.scale == 0)
        return one.site == other.site ? term.variance : 0;
    double onGround = 0;
    for (const auto &[cell, weight] : layout.sites[one.site])
        for (const auto &[otherCell, otherWeight] : layout.sites[other.site])
            onGround += weight * otherWeight *
                        std::exp(-square(distanceBetween(layout.cells.centre(cell), layout.cells.centre(otherCell)) /
                                         term.scale));
    const double first = layout.times[one.layer];
    const double second = layout.times[other.layer];
    // The times have a mean of 2 and a variance of 3.5.
    const double inTime = term.course == Course::Trend                        ? (first - 2) * (second - 2) / 3.5
                          : term.course == Course::Lasting || first == second ? 1
                          : term.memory > 0 ? std::exp(-std::abs(first - second) / term.memory)
                                            : 0;
    return term.variance * onGround * inTime;
}

} // namespace

TEST(LayeredCovariance, IsTheProductOfGroundAndCourse)
{
    const StackLayout layout = smallStack();
    for (const LayerTerm &term : termsOfEachKind()) {
        const MatrixXd dense = denseOf({layout, {term}});
        const MatrixXd formula = MatrixXd::NullaryExpr(dense.rows(), dense.cols(), [&](Index row, Index col) {
            const StackLayout::Node one = layout.nodes[row];
            const StackLayout::Node other = layout.nodes[col];
            return byFormula(layout, term, one, other) + layout.columns(one.site) * layout.columns(other.site);
        });
        EXPECT_LT((dense - dense.transpose()).norm(), 1e-12);
        EXPECT_LT((dense - formula).norm(), 0.04 * formula.norm()) << term.scale;
    }
}

TEST(LayeredCovariance, HasOneSurfaceOnAnyGrid)
{
    const StackLayout layout = smallStack();
    const LayeredCovariance covariance(layout, termsOfEachKind());
    Random random(1);
    const VectorXd coefficients = VectorXd::NullaryExpr(covariance.coefficientCount(), [&] { return random.normal(); });
    const LayeredCovariance::Heights heights = covariance.heightsOf(coefficients, {Course::Trend, Course::Passing});
    const MatrixXd coarse = covariance.onCells(heights);
    const Raster fine = covariance.onGrid(heights, 3, Grid::over({100, 0, 600, 400}, 20));
    for (const Index cell : {7, 14, 29})
        EXPECT_NEAR(fine[fine.grid().cellAt(covariance.layout().cells.centre(cell))], coarse(3, cell), 1e-12);
}

TEST(LayerFit, HasTheModeAndTheErrorsOfDenseAlgebra)
{
    const StackLayout layout = smallStack();
    const Index nodes = length(layout.nodes);
    Random random(2);
    Raster values(gridOfRow(nodes));
    for (Index k = 0; k < nodes; ++k)
        values[k] =
            static_cast<double>(random.poisson(6 * std::exp(layout.cells.centre(layout.nodes[k].site % 30).x / 600 *
                                                            static_cast<double>(layout.nodes[k].layer - 1))));
    const LayerFit fit(layout, termsOfEachKind(), values, Raster(values.grid(), 10),
                       {SampleNoise::Distribution::NegativeBinomial, 0.1}, {});

    // A large constant stands for the level, which has no prior.
    const MatrixXd prior = denseOf(fit.covariance()).array() + 1e4;
    const double dispersion = fit.noise().dispersion;
    const Eigen::ArrayXd counts = VectorXd::Map(values.begin(), nodes);
    VectorXd field = VectorXd::Zero(nodes);
    MatrixXd posterior;
    for (int step = 0; step < 40; ++step) {
        const Eigen::ArrayXd means = 10 * field.array().exp();
        const VectorXd weights = means / (1 + dispersion * means);
        posterior = prior - prior * (prior + MatrixXd(weights.cwiseInverse().asDiagonal())).lu().solve(prior);
        field = posterior * (weights.array() * (field.array() + counts / means - 1)).matrix();
    }
    for (Index k = 0; k < nodes; ++k)
        ASSERT_NEAR(std::log(fit.means()[k] / 10), field[k], 0.005) << k;

    constexpr int draws = 1500;
    MatrixXd errors(nodes, draws);
    for (int draw = 0; draw < draws; ++draw) {
        const LayerFit::Replicate drawn = fit.replicate(100 + draw, tuning::replicateSlack, {});
        errors.col(draw) =
            VectorXd::Map(fit.covariance().atNodes(drawn.truth - drawn.estimate).begin(), nodes).array() - drawn.level;
    }
    EXPECT_NEAR(errors.squaredNorm() / draws / posterior.trace(), 1, 0.08);
    EXPECT_NEAR(errors.colwise().sum().squaredNorm() / draws / posterior.sum(), 1, 0.15);
}

} // namespace ppkrige::test
