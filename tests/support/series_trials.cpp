#include "series_trials.h"

#include "core/loggaussian/field_draw.h"
#include "core/loggaussian/sample_noise.h"
#include "core/support/ranges.h"

namespace ppkrige::test {
namespace {

constexpr double fallInAPeriod = 0.95;

std::vector<Raster> truthsOf(const SeriesTrial &trial, Random &random)
{
    const Grid grid = Grid::over(landscape, 100);
    const auto fieldWith = [&](double variance, double scale) {
        return drawField({{{variance, scale, 0}}, {}, 0, {}}, grid, random);
    };
    const Raster fine = fieldWith(0.4, 600);
    const Raster wide = fieldWith(0.4, 2500);
    Raster passing = fieldWith(0.3, 1500);
    std::vector<Raster> truths;
    for (int period = 0; period < trial.periods; ++period) {
        const Raster news = fieldWith(0.3, 1500);
        passing.assign([&](Index cell) { return 0.5 * passing[cell] + std::sqrt(0.75) * news[cell]; });
        const double level = 0.2 * random.normal();
        truths.push_back(Raster::of(grid, [&](Index cell) {
            const double change = trial.fate == Fate::Wandering ? level + passing[cell]
                                  : trial.fate == Fate::Falling ? period * std::log(fallInAPeriod)
                                                                : 0;
            return 1e-4 * std::exp(fine[cell] + wide[cell] + grid.centre(cell).x / 8000 - 1 + change);
        }));
    }
    return truths;
}

/// `progress` goes from zero to one over the series.
Box driftingPlace(double across, double down, double progress, Random &random)
{
    const double left = (10000 - across) * std::pow(random.uniform(), std::pow(2.5, 1 - 2 * progress));
    const double bottom = (10000 - down) * random.uniform();
    return {left, bottom, left + across, bottom + down};
}

void addPoints(DrawnSeries &drawn, int period, const Window &ground, double effort, Random &random)
{
    const Raster &truth = drawn.truths[period];
    for (CountedPoint point : drawFrom(truth, ground, effort * pointsOn(ground, truth), random)) {
        point.layer = period;
        drawn.survey.points.push_back(point);
    }
}

void addStrips(DrawnSeries &drawn, Random &random)
{
    constexpr int lanes = 100;
    std::vector<bool> wereSearched(lanes);
    const int periods = static_cast<int>(drawn.periods.size());
    for (int period = 0; period < periods; ++period)
        for (int strip = 0; strip < 12; ++strip) {
            const auto lane = static_cast<int>(driftingPlace(0, 0, period / (periods - 1.0), random).left / 100);
            const Window ground(Box{100.0 * lane, 0, 100.0 * (lane + 1), 10000});
            drawn.periods[period].searches.push_back({ground, 0.25});
            addPoints(drawn, period, ground, 0.25, random);
            if (!wereSearched[lane])
                drawn.survey.window.add(ground);
            wereSearched[lane] = true;
        }
}

std::vector<Plot> plotsFor(const SeriesTrial &trial, const std::vector<Raster> &truths, Random &random)
{
    const SampleNoise noise = trial.watching == Watching::Tows
                                  ? SampleNoise{SampleNoise::Distribution::Tweedie, 3, 1.5}
                                  : SampleNoise{SampleNoise::Distribution::NegativeBinomial,
                                                trial.watching == Watching::Districts ? 1e-6 : 0.3};
    std::vector<Plot> plots;
    const auto visit = [&](Plot &plot, int period, double ownEffect) {
        const double count = drawSample(noise, ownEffect * pointsOn(plot.shape, truths[period]), random);
        plot.visits.push_back({period, count});
        plot.count += count;
        plot.effort = static_cast<double>(plot.visits.size());
    };
    const bool moves = trial.watching <= Watching::Tows;
    const Grid board = Grid::over(landscape, 1250);
    for (Index k = 0; k < board.size(); ++k) {
        const double ownEffect = trial.watching == Watching::Stations ? std::exp(0.5 * random.normal() - 0.125) : 1;
        for (int period = 0; period < trial.periods; ++period) {
            if (trial.watching == Watching::Districts && period == 0)
                plots.push_back({Window(board.part({k / board.cols, k % board.cols, 1, 1}).bounds())});
            else if (moves || period == 0)
                plots.push_back(
                    {Window(driftingPlace(120, 120, moves ? period / (trial.periods - 1.0) : 0.5, random))});
            visit(plots.back(), period, ownEffect);
        }
    }
    return plots;
}

} // namespace

DrawnSeries drawSeries(const SeriesTrial &trial, std::uint64_t seed)
{
    Random random(seed);
    DrawnSeries drawn{{}, {}, truthsOf(trial, random)};
    for (int period = 0; period < trial.periods; ++period)
        drawn.periods.push_back({static_cast<double>(period)});
    if (trial.watching == Watching::Strips) {
        addStrips(drawn, random);
    } else if (trial.watching == Watching::Points) {
        drawn.survey.window = Window(landscape);
        for (int period = 0; period < trial.periods; ++period) {
            drawn.truths[period].assign([&truth = drawn.truths[period]](Index cell) { return truth[cell] / 40; });
            addPoints(drawn, period, drawn.survey.window, 1, random);
        }
    } else {
        drawn.survey = Survey(plotsFor(trial, drawn.truths, random));
    }
    return drawn;
}

SeriesOptions coarsely() { return {logGaussian(), 100}; }

SeriesResult runSeries(const SeriesTrial &trial, int seeds)
{
    const Window region(landscape);
    std::vector<Window> zones;
    for (const double left : {0, 5000})
        for (const double bottom : {0, 5000})
            zones.emplace_back(Box{left, bottom, left + 5000, bottom + 5000});
    SeriesResult sums;
    const double each = 1.0 / (seeds * trial.periods);
    for (int seed = 1; seed <= seeds; ++seed) {
        const DrawnSeries drawn =
            drawSeries(trial, 100 * seed + 10 * static_cast<int>(trial.watching) + static_cast<int>(trial.fate));
        const Series series(drawn.survey, drawn.periods);
        const Change change = changeOf(SeriesMap(series, region, coarsely()), region, zones, 0.9);
        for (int period = 0; period < trial.periods; ++period) {
            const Raster &truth = drawn.truths[period];
            sums.totalOverTruth += each * change.whole.totals[period].value / pointsOn(region, truth);
            sums.totalsCovered += change.whole.totals[period].limits.holds(pointsOn(region, truth)) ? each : 0;
            for (std::size_t k = 0; k < zones.size(); ++k)
                sums.zonesCovered +=
                    change.zones[k].totals[period].limits.holds(pointsOn(zones[k], truth)) ? each / 4 : 0;
        }
        const bool falls = trial.fate == Fate::Falling;
        sums.trendCovered += change.whole.trend.limits.holds(falls ? fallInAPeriod : 1) ? 1.0 / seeds : 0;
        sums.falseAlarms += change.rising.largest() > 0 || (!falls && change.falling.largest() > 0) ? 1.0 / seeds : 0;
    }
    return sums;
}

std::string describe(const SeriesTrial &trial)
{
    const std::vector<std::string> watchings{"Points",      "Moving strips", "Moving plots",
                                             "Moving tows", "Stations",      "Districts"};
    const std::vector<std::string> fates{"Steady", "Falling", "Wandering"};
    return watchings.at(static_cast<std::size_t>(trial.watching)) + "," +
           fates.at(static_cast<std::size_t>(trial.fate));
}

} // namespace ppkrige::test
