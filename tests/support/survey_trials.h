#pragma once

#include "fixtures.h"

// Simulated surveys of a 10 km square whose true intensity is known.

namespace ppkrige::test {

inline constexpr Box landscape{0, 0, 10000, 10000};

/// 400 square plots in each design of plots, 20 strips of 20 segments, or one block of 400 quadrats.
enum class Design { SquareGrid, StaggeredGrid, Subplots, Strips, RandomPlots, OneBlock };
/// Groups are the smooth trend, with a log-normal number of individuals at each point.
enum class Pattern { Random, Clustered, SmoothTrend, Groups };
enum class Records { Located, Counted };

struct Trial {
    Design design = Design::SquareGrid;
    /// The share of the landscape that is searched.
    double cover = 0.01;
    Pattern pattern = Pattern::SmoothTrend;
    /// The points, or groups, to expect on the searched ground.
    double size = 500;
    Records records = Records::Located;
};

struct TrialResult {
    /// The mean squared error of each map, over the square of the true mean intensity.
    double fittedError = 0;
    double logGaussianError = 0;
    double trueModelError = 0;
    double flatError = 0;
    /// The share of 25 zones whose 90 % interval holds their true total, under each predictor.
    double coverage = 0;
    double logGaussianCoverage = 0;
    /// The share of the runs that warned that the zones lie beyond what the survey can tell.
    double warned = 0;
    /// Of the last run.
    std::string model;

    /// A map with this error lost over a third of what the true model gains on a flat map, and over 2 % of the
    /// squared mean.
    bool farFromTrueModel(double error) const;
    /// By a tenth, and by 2 % of the squared mean.
    bool worseThanFlat(double error) const;
};

/// With the plots that lie wholly in it, if the survey has any.
Zone zoneWithPlots(const Box &box, const Survey &survey);

std::vector<Window> plotsOf(Design design, double cover, std::uint64_t seed);
/// Per square metre, with a mean of one.
Raster trueIntensity(Pattern pattern, std::uint64_t seed);
/// About `size` points in the window, in proportion to the intensity.
PointPattern drawFrom(const Raster &intensity, const Window &window, double size, Random &random);
/// The smooth trend of this seed, searched all over.
Survey onHills(double size, std::uint64_t seed);

/// The means over that many seeds.
TrialResult runTrial(const Trial &trial, int seeds);
/// Its five factors, separated by commas.
std::string describe(const Trial &trial);

} // namespace ppkrige::test
