#include "departures.h"

#include "../support/clamped_exp.h"
#include "../support/ranges.h"
#include "../tuning.h"
#include "pooled_effort.h"

#include <cmath>

namespace ppkrige {
namespace {

using Course = LayerTerm::Course;

std::vector<LayerTerm> termsOf(const Stack &stack)
{
    const std::vector<double> &times = stack.layout.times;
    const Index periods = length(times);
    std::vector<LayerTerm> courses{{tuning::firstVariance, 0, Course::Lasting}};
    if (periods > 1)
        courses.push_back({tuning::firstLayerVariance, 0, Course::Trend});
    // Two periods differ by a trend and nothing else, and a memory as long as the series is one too.
    if (periods > 2)
        courses.push_back({tuning::firstLayerVariance, 0, Course::Passing});
    for (Index steps = 2; 5 * steps <= 2 * periods; steps *= 4)
        courses.push_back(
            {tuning::firstLayerVariance, 0, Course::Passing,
             (times.back() - times.front()) * static_cast<double>(steps) / static_cast<double>(periods - 1)});

    const Grid &cells = stack.layout.cells;
    std::vector<LayerTerm> terms;
    const double finest = std::max(tuning::cellsPerLayerScale * cells.cell, tuning::finestPerSpacing * stack.spacing);
    for (int octave = 0; octave == 0 || std::ldexp(finest, octave) < 0.75 * cells.bounds().longerSide(); ++octave)
        for (const LayerTerm &term : courses)
            terms.push_back({term.variance, std::ldexp(finest, octave), term.course, term.memory});

    // At a site that is seen only once, its own effect is just noise.
    const auto seen = countIf(stack.areas, [](double area) { return area > 0; });
    if (5 * length(stack.layout.nodes) > 6 * seen)
        terms.push_back({tuning::firstVariance, 0, Course::Lasting});
    for (const Course course : {Course::Trend, Course::Passing})
        terms.push_back({square(tuning::levelDeviation), infinity, course});
    // One survey tells little of the variance of a gradient across it. Were that fitted too low, searches that move up
    // the gradient would show a trend.
    terms.push_back({tuning::gradientVariance, 1.5 * cells.bounds().longerSide(), Course::Lasting});
    return terms;
}

} // namespace

Departures::Departures(const Series &series, const Box &region, EffectShape effects, const Progress &progress)
    : m_series(series), m_stack(series, region, effects, progress.silent()),
      m_fit(m_stack.layout, termsOf(m_stack), m_stack.values, m_stack.expected, m_stack.noise, progress),
      m_departures(m_fit.covariance().heightsOf(m_fit.coefficients(), {Course::Trend, Course::Passing})),
      m_trends(m_fit.covariance().heightsOf(m_fit.coefficients(), {Course::Trend}, finestTrend()))
{
    m_means = sumByPeriod([&](Index node) { return m_fit.means()[node]; });
    m_pulls = m_means.cwiseQuotient(sumByPeriod([&](Index node) { return m_fit.information()[node]; }));
    const VectorXd found = sumByPeriod([&](Index node) { return m_stack.values[node]; });
    const VectorXd weights = sumByPeriod([&](Index node) { return m_fit.weights()[node]; });
    m_held = noise().unit * (found - m_pulls.cwiseProduct(weights)).cwiseMax(m_means / 10);
}

double Departures::finestTrend() const { return cells().bounds().longerSide() / tuning::trendScalesAcross; }

VectorXd Departures::sumByPeriod(const std::function<double(Index)> &ofNode) const
{
    VectorXd sums = VectorXd::Zero(m_series.size());
    for (Index node = 0; node < length(m_stack.layout.nodes); ++node)
        sums[m_stack.layout.nodes[node].layer] += ofNode(node);
    return sums;
}

Raster Departures::exponentialOf(Index period, const Grid &grid) const
{
    Raster values = m_fit.covariance().onGrid(m_departures, period, grid);
    values.assign([&](Index cell) { return clampedExp(values[cell]); });
    return values;
}

std::function<Raster(Index)> Departures::sharesOn(const Grid &grid) const
{
    Raster all(grid);
    for (Index period = 0; period < m_series.size(); ++period) {
        const Raster own = exponentialOf(period, grid);
        all.assign([&, duration = m_series.periods()[period].duration](Index cell) {
            return all[cell] + duration * own[cell];
        });
    }
    return [this, all = std::move(all)](Index period) {
        Raster share = exponentialOf(period, all.grid());
        share.assign([&](Index cell) { return share[cell] / all[cell]; });
        return share;
    };
}

Raster Departures::localTrend(const Grid &grid) const
{
    const Raster first = m_fit.covariance().onGrid(m_trends, 0, grid);
    const Raster last = m_fit.covariance().onGrid(m_trends, m_series.size() - 1, grid);
    return Raster::of(grid, [&](Index cell) { return (last[cell] - first[cell]) / span(); });
}

Survey Departures::pooled() const
{
    Survey survey = m_series.survey();
    if (!m_series.keepsItsGround()) {
        const Grid smooth = Grid::over(survey.window.bounds(), cells().cell / 3);
        survey.effort = pooledEffort(m_series, sharesOn(smooth));
    }
    if (survey.plots.empty())
        return survey;
    std::vector<Raster> shares;
    const auto shareIn = sharesOn(cells());
    for (Index period = 0; period < m_series.size(); ++period)
        shares.push_back(shareIn(period));
    for (Index k = 0; k < length(survey.plots); ++k)
        survey.plots[k].effort = sumOf(survey.plots[k].visits, [&](const PlotVisit &visit) {
            return visit.effort * m_series.periods()[visit.layer].duration *
                   sumOf(m_stack.layout.sites[k],
                         [&](const CellShare &share) { return share.weight * shares[visit.layer][share.cell]; });
        });
    return survey;
}

Departures::Error Departures::drawError(std::uint64_t seed, const Progress &progress) const
{
    const LayeredCovariance &covariance = m_fit.covariance();
    const LayerFit::Replicate drawn = m_fit.replicate(seed, tuning::replicateSlack, progress);
    const VectorXd missed = drawn.truth - drawn.estimate;
    MatrixXd intensity =
        covariance.onCells(covariance.heightsOf(missed, {Course::Lasting, Course::Trend, Course::Passing})).transpose();

    // The sites' own effects count as far as they cover the ground. This weight leaves the mean of a cell the variance
    // that a sample of a finite population has.
    VectorXd cover = VectorXd::Zero(cells().size());
    VectorXd own = cover;
    const VectorXd effects = covariance.effectsOfSites(missed);
    for (Index site = 0; site < effects.size(); ++site)
        for (const auto &[cell, weight] : m_stack.layout.sites[site]) {
            const double share = weight * m_stack.areas[site] / cells().cellArea();
            cover[cell] += share;
            own[cell] += share * effects[site];
        }
    own.array() /= cover.array().max(1) + (1 - cover.array()).max(0).sqrt();
    intensity.colwise() += own + m_stack.columnsOnCells * covariance.effectsOfColumns(missed);

    // Scaling a map to hold the counts adds the residuals of their sum.
    const VectorXd residuals = sumByPeriod([&](Index node) {
        return drawn.weights[node] *
               (m_fit.means()[node] / m_fit.information()[node] - m_pulls[m_stack.layout.nodes[node].layer]);
    });
    intensity.rowwise() -= (residuals.array() / m_means.array() + drawn.level).matrix().transpose();

    const MatrixXd trends = covariance.onCells(covariance.heightsOf(missed, {Course::Trend}, finestTrend()));
    return {std::move(intensity), (trends.bottomRows(1) - trends.topRows(1)).transpose() / span()};
}

} // namespace ppkrige
