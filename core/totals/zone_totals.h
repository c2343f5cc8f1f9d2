#pragma once

#include "../fitting/survey_model.h"
#include "count_interval.h"

namespace ppkrige {

struct Zone {
    Window whole;
    /// The part of it that is in the survey's window. For counts in plots, the plots that lie wholly in it.
    Window seen;
    /// The numbers of those plots. Nobody saw on which side of the zone's edge a cut plot's points lay.
    std::vector<Index> plots;
    /// A point on an edge that zones share counts in the first of them only. This zone takes no part in that, as
    /// suits the union of the others.
    bool standsApart = false;
    /// Its part in each stratum, if the survey has any. With these, a cell that a border cuts gives each side its own
    /// level.
    std::vector<Window> inStrata = {};
    /// With these, the count of a district that it cuts is shared out, so that zones add up to what was counted.
    std::vector<PlotPart> cutPlots = {};
};

struct ZoneTotal {
    double observed = 0;
    /// The share of the zone's area.
    double surveyed = 0;
    double total = 0;
    double standardError = 0;
    Interval interval;
    /// The share of its variance that comes from edges which cut cells, and that smaller cells would lessen.
    double shareOfCuts = 0;
    /// Whether it is the number to expect at one visit, of which none was counted.
    bool perVisit = false;
    /// The part of the total that was not counted.
    CountForecast forecast = {};
    /// The one that made the forecast.
    PredictorKind predictor = PredictorKind::Linear;
    /// Whether the forecast includes shares of the counts of districts that the zone cuts.
    bool sharesOut = false;
};

struct TotalsOptions {
    double confidence = 0.9;
    /// Zero is automatic.
    double cellSize = 0;
    double memory = infinity;
    /// Ground was visited more than once, though the effort may not show it.
    bool repeatedVisits = false;
    /// Bounds the automatic cell size.
    double widestCell = infinity;
};

/// The points seen in each zone plus those forecast in the rest of it. Effort up to one is the probability of
/// finding a point, so the total includes the points missed on surveyed ground. If effort exceeds one, as with repeated
/// visits, the total is the number to expect at one visit.
std::vector<ZoneTotal> zoneTotals(const Observed &observed, const SurveyModel &fitted, const std::vector<Zone> &zones,
                                  const TotalsOptions &options = {}, const Progress &progress = {});
std::vector<ZoneTotal> zoneTotals(const Survey &survey, const SurveyModel &fitted, const std::vector<Zone> &zones,
                                  const TotalsOptions &options = {}, const Progress &progress = {});

/// What was seen in each zone, as if that were all. It needs no model.
std::vector<ZoneTotal> countsInZones(const Survey &survey, const std::vector<Zone> &zones,
                                     const Progress &progress = {});

/// Warns if the cells' size rules the errors of many of them. zoneTotals() calls it.
void warnOfCoarseCells(const std::vector<ZoneTotal> &totals, const Progress &progress);

/// Throws InputError if the highest effort cannot be a probability. For callers who mean it as one.
void requireProbability(double highestEffort);

} // namespace ppkrige
