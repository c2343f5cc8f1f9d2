#pragma once

#include "../totals/zone_totals.h"

namespace ppkrige {

/// One run plans at most this many.
inline constexpr Index mostPlannedPlots = 2000;

/// What the plots are to make surer.
enum class Goal {
    Total,
    /// The logarithm of the intensity, on all ground alike.
    Map,
    /// On which side of a threshold each place is.
    Hotspots
};

/// Where a plot can be. With neither, that is anywhere in the region.
struct Candidates {
    /// One of about a plot's size is a plot. A larger one is ground to put them on.
    std::vector<Window> polygons;
    /// Tracks to put them along, or with one vertex the centre of one.
    std::vector<std::vector<Point>> paths;
};

struct PlanOptions {
    /// The plan ends at whichever comes first. The error is a share of the total.
    Index plots = mostPlannedPlots;
    std::optional<double> targetError = {};
    Goal goal = Goal::Total;
    /// Zero is like the plots so far.
    double radius = 0;
    Candidates candidates = {};
    /// Of hotspots, as an intensity. Twice the region's mean if it is not given.
    std::optional<double> threshold = {};
    /// Of the map. Zero is automatic.
    double cellSize = 0;
    double memory = infinity;
};

struct SurveyPlan {
    /// What is left to expect after some plots.
    struct Forecast {
        /// The total's standard error over the total. NaN if nothing has been found so far.
        double error;
        /// The map's variance, as a share of what it is now. For hotspots, that of the ground which is in doubt.
        double ofMap;
    };
    struct Step {
        Point place;
        /// The count, or the amount, to expect there.
        double expected;
        Forecast after;
        /// After as many plots at random sites instead.
        Forecast ifRandom;
        /// The number of the polygon that it is, or after all of those, of the path that it is on.
        std::optional<Index> candidate;
    };

    /// In order of worth.
    std::vector<Step> steps;
    double radius;
    /// As the survey so far gives them.
    ZoneTotal total;
    double errorNow;
    Raster intensity;
    /// Of hotspots.
    double threshold = 0;
};

/// Chooses each plot in turn as the one that most lowers the goal's variance. `fitted` is absent if nothing was found,
/// and the plots then spread evenly. Throws InputError if there is no room for any.
SurveyPlan planSurvey(const Observed &observed, const std::optional<SurveyModel> &fitted, const Zone &region,
                      const PlanOptions &options, const Progress &progress = {});

} // namespace ppkrige
