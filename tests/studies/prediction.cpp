#include "studies.h"
#include "tests/support/fixtures.h"

#include <ostream>

namespace ppkrige::test {
namespace {

/// Vertical bands that repeat every `period` of the 96 cells, and end in `gap` unobserved ones.
struct Bands {
    int period;
    int gap;

    double observedShare() const { return 1 - static_cast<double>(gap) / period; }

    /// As in the paper, carried on to the right until the observed area is that of the square.
    Window extended() const
    {
        const double cell = 1000.0 / 96;
        Window window;
        for (int start = 0, left = 96; left > 0; start += period, left -= period - gap)
            window.add(Window(Box{start * cell, 0, (start + std::min(left, period - gap)) * cell, 1000}));
        return window;
    }
};

/// One pattern, of which g is estimated on the extended window and the map made in the square.
class PredictionTrial {
public:
    PredictionTrial(const Bands &bands, int cells, int seed) : m_grid(Grid::over(kilometre, 1000.0 / cells))
    {
        const Window wide = bands.extended();
        Simulation run = simulate(Window(wide.bounds().joined(kilometre)), paperProcess, seed, m_grid);
        m_truth = std::move(run.intensity);
        m_wide = {pointsWithin(run.points, wide), wide};
        const Window window = wide.clipped(kilometre);
        m_seen = bin({pointsWithin(run.points, window), window}, m_grid);
    }

    bool usable() const { return m_wide.count() >= fewestPointsToFit && m_seen.counts.sum() > 0; }

    /// The prediction and the truth in each unobserved cell, per unit square. No family means the true g.
    std::vector<Point> unobserved(std::optional<Family> family) const
    {
        const Raster map = Kriging(m_seen, family ? fitted(*family) : paperModel()).intensity();
        std::vector<Point> pairs;
        for (Index cell = 0; cell < map.size(); ++cell)
            if (m_seen.exposure.cells[cell] == 0)
                pairs.push_back({1e6 * map[cell], 1e6 * m_truth[cell]});
        return pairs;
    }

private:
    ModelPtr fitted(Family family) const
    {
        // The model must also be valid in the square, which can be denser than the extended window.
        PairCorrelation estimate = estimatePairCorrelation(m_wide);
        estimate.peakExposure = std::max(1.0, m_seen.counts.sum() / m_seen.exposure.cells.sum() / estimate.intensity());
        return fitModel(estimate, family);
    }

    Grid m_grid;
    Raster m_truth;
    Survey m_wide;
    Observations m_seen;
};

template <class Term> double meanOf(const std::vector<Point> &pairs, Term term)
{
    double sum = 0;
    for (const Point &pair : pairs)
        sum += term(pair.x, pair.y);
    return sum / static_cast<double>(pairs.size());
}

double rSquared(const std::vector<Point> &pairs)
{
    const double x = meanOf(pairs, [](double a, double) { return a; });
    const double y = meanOf(pairs, [](double, double b) { return b; });
    const double spreads = meanOf(pairs, [&](double a, double) { return square(a - x); }) *
                           meanOf(pairs, [&](double, double b) { return square(b - y); });
    return spreads > 0 ? square(meanOf(pairs, [&](double a, double b) { return (a - x) * (b - y); })) / spreads : 0;
}

} // namespace

void studyBands(std::ostream &out, int patterns)
{
    out << "observed,width,g,bias,msep\n";
    for (int sixths = 1; sixths <= 5; ++sixths)
        for (const int period : {6, 12, 24, 48}) {
            const Bands bands{period, period * sixths / 6};
            std::vector<std::array<double, 4>> results(patterns, {noData});
            forEachTask(patterns, {}, [&](Index seed) {
                const PredictionTrial trial(bands, 96, static_cast<int>(seed));
                for (std::size_t fitted = 0; fitted < 2 && trial.usable(); ++fitted) {
                    const auto pairs = trial.unobserved(fitted == 1 ? std::optional(Family::Mixture) : std::nullopt);
                    results[seed][2 * fitted] = meanOf(pairs, [](double got, double truth) { return got - truth; });
                    results[seed][2 * fitted + 1] =
                        meanOf(pairs, [](double got, double truth) { return square(got - truth); });
                }
            });
            for (const auto &result : results)
                for (std::size_t fitted = 0; fitted < 2 && !std::isnan(result[0]); ++fitted)
                    out << std::lround(100 * bands.observedShare()) << ',' << bands.gap << ','
                        << (fitted == 1 ? "estimated" : "known") << ',' << result[2 * fitted] << ','
                        << result[2 * fitted + 1] << '\n';
        }
}

void studyGrids(std::ostream &out, int patterns)
{
    out << "width,grid,g,r2\n";
    const std::vector<std::optional<Family>> models{std::nullopt, Family::Mixture, Family::Thomas, Family::Empirical};
    for (const int width : {4, 8, 16})
        for (const int cells : {24, 48, 96}) {
            std::vector<std::vector<double>> results(patterns);
            forEachTask(patterns, {}, [&](Index seed) {
                const PredictionTrial trial({2 * width, width}, cells, static_cast<int>(seed));
                for (std::size_t k = 0; k < models.size() && trial.usable(); ++k)
                    results[seed].push_back(rSquared(trial.unobserved(models[k])));
            });
            for (const std::vector<double> &result : results)
                for (std::size_t k = 0; k < result.size(); ++k)
                    out << width << ',' << cells << ',' << (k == 0 ? "known" : nameOf(*models[k])) << ',' << result[k]
                        << '\n';
        }
}

} // namespace ppkrige::test
