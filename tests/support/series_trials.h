#pragma once

#include "core/series/change.h"
#include "survey_trials.h"

// Simulated series on the landscape, whose true intensity in each period is known.

namespace ppkrige::test {

/// Points are located on all the ground, or on strips. Strips, plots and tows are new each time, and drift from the
/// poor west to the rich east. Stations are visited again, and districts cover the ground.
enum class Watching { Points, Strips, Plots, Tows, Stations, Districts };
/// Falling is by 5 % a period. Wandering has good and bad periods, and patches that come and go, but no trend.
enum class Fate { Steady, Falling, Wandering };

struct SeriesTrial {
    Watching watching;
    Fate fate;
    int periods = 8;
};

struct DrawnSeries {
    Survey survey;
    std::vector<Period> periods;
    std::vector<Raster> truths;
};

DrawnSeries drawSeries(const SeriesTrial &trial, std::uint64_t seed);
SeriesOptions coarsely();

/// Means over the seeds. The intervals are of 90 %, and the zones are the quarters of the landscape.
struct SeriesResult {
    double totalOverTruth = 0;
    double totalsCovered = 0;
    double zonesCovered = 0;
    double trendCovered = 0;
    /// The share of the runs that outline a change which is not there.
    double falseAlarms = 0;
};

SeriesResult runSeries(const SeriesTrial &trial, int seeds);
/// Its two factors, separated by a comma.
std::string describe(const SeriesTrial &trial);

} // namespace ppkrige::test
