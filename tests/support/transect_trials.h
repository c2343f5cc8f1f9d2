#pragma once

#include "fixtures.h"

// Simulated distance surveys, for the tests and the study.

namespace ppkrige::test {

inline constexpr Box reserve{0, 0, 10000, 10000};

/// From south to north, or if `across` from west to east. Each is a sample of its own.
std::vector<Transect> parallelLines(const Box &box, double spacing, bool across = false);
std::vector<Transect> stationsIn(const Box &box, double spacing, double visits = 1);

using Chance = std::function<double(double)>;
using Visibility = std::function<double(const CountedPoint &)>;
Chance halfNormal(double scale);
Chance hazardRate(double scale, double shape);

/// Each visit to each straight line or point sees each group by its chance. Sightings lie at their true places, and
/// hold their distances.
std::vector<Sighting> sightingsOf(const PointPattern &groups, const std::vector<Transect> &transects,
                                  const Chance &chance, Random &random, const Visibility &visibility = {});

struct TransectTrial {
    const char *name = "";
    std::vector<Transect> transects = parallelLines(reserve, 500);
    ProcessOptions process{Process::LogGaussian, 4e-5, 1000, 0, 1};
    Chance chance = halfNormal(20);
    DistanceProtocol options{{false, 50, Detection::HalfNormal}};
    /// The mean size of groups at a place. Sizes are geometric.
    std::function<double(const Point &)> size = {};
    /// The share of the groups that is left at a place.
    std::function<double(const Point &)> habitat = {};
    /// What the transects' strips cover together, if they overlap.
    Window ground = {};
    /// The standard deviation of a GPS that logs each line every 10 m.
    double wobble = 0;
    /// The factor on the scale of detection for a group. Its logarithm is the sighting's covariate.
    Visibility visibility = {};
    std::vector<Box> strata = {};
};

std::vector<TransectTrial> transectTrials();
/// The first whose name starts so.
TransectTrial transectTrialCalled(const std::string &start);

struct TransectOutcome {
    DistanceSurvey survey;
    /// Of the reserve's sixteen squares, and last of all of it.
    std::vector<Abundance> totals;
    std::vector<double> truths;
    std::string warnings;
    /// By any strata.
    ConventionalEstimate conventional = {};
};

TransectOutcome carryOut(const TransectTrial &trial, std::uint64_t seed);

/// With the plots that lie wholly in it.
Zone zoneOf(const Box &box, const DistanceSurvey &survey);

} // namespace ppkrige::test
