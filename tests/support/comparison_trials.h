#pragma once

#include "fixtures.h"

// Simulated pairs of patterns, for the tests and the study.

namespace ppkrige::test {

inline constexpr Box county{0, 0, 6000, 6000};

inline constexpr Point source{2400, 3400};

using RatioAt = std::function<double(const Point &)>;
/// Four at a source, and one far from it.
double nearSource(const Point &place);
/// A fall by 60 % in the west.
double fallenInWest(const Point &place);

struct DrawnPair {
    Survey cases;
    /// Its plots hold people if they are districts or pixels.
    Survey controls;
};

/// Both patterns are drawn from one patchy intensity, the cases' times a ratio.
struct ComparisonTrial {
    enum class Controls { Points, SamePlots, Districts, Pixels };

    const char *name = "";
    /// The places to expect in all the county where the ratio is one.
    double cases = 600;
    double controls = 1500;
    Controls kind = Controls::Points;
    Window caseGround{county};
    Window controlGround{county};
    /// The mean size of the groups, which are geometric.
    double groupSize = 1;
    /// If above zero, each point takes the nearest of this many addresses.
    Index addresses = 0;
    /// What is done to the two surveys once they are drawn.
    std::function<void(DrawnPair &, Random &)> afterwards = {};
};

std::vector<ComparisonTrial> comparisonTrials();

DrawnPair draw(const ComparisonTrial &trial, const RatioAt &ratio, std::uint64_t seed);

struct ComparisonOutcome {
    RatioModel model;
    /// Relative to the overall ratio, with 90 % limits.
    RatioMap map;
    /// Over the tallies, and in each cell relative to that.
    double trueOverall = 0;
    Raster truth;
    std::string warnings;

    bool flags() const { return map.surelyHigher.largest() > 0 || map.surelyLower.largest() > 0; }
    /// Over the cells: the share whose limits hold the truth, and the root mean square error of the logarithm.
    double covered() const;
    double error() const;
    /// At the source: the map over the truth, and whether its limits hold that.
    std::pair<double, bool> atSource() const;
};
ComparisonOutcome carryOut(const ComparisonTrial &trial, const RatioAt &ratio, std::uint64_t seed);

} // namespace ppkrige::test
