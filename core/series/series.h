#pragma once

#include "../survey/coverage.h"
#include "../survey/observations.h"

namespace ppkrige {

/// One run takes at most this many.
inline constexpr Index mostPeriods = 1000;

struct Period {
    /// In the steps that a trend is given for.
    double time = 0;
    /// As a share of a usual period, if finds add up while it lasts.
    double duration = 1;
    /// For located points, the ground that was searched in it. If no period has any, each had the whole window.
    std::vector<WeightedWindow> searches = {};
};

/// A survey whose points, or the visits to whose plots, have the number of a period for their layer.
class Series {
public:
    /// The survey must outlive it. The periods are in order of time, and each must have been searched.
    Series(const Survey &survey, std::vector<Period> periods);

    const Survey &survey() const { return m_survey; }
    const std::vector<Period> &periods() const { return m_periods; }
    Index size() const { return length(m_periods); }
    std::vector<double> times() const;
    bool keepsItsGround() const { return m_periods.front().searches.empty(); }

    /// The points of a period, and its plots.
    const PointPattern &pointsIn(Index period) const { return m_points[period]; }
    std::vector<Plot> plotsIn(Index period) const;
    double countIn(Index period) const { return m_counts[period]; }

    /// One period on a grid that holds the survey, with the plots apart. `weight` is as for bin().
    Observations bin(Index period, const Grid &grid, const Raster &weight, const Progress &progress) const;

private:
    const Survey &m_survey;
    std::vector<Period> m_periods;
    std::vector<PointPattern> m_points;
    std::vector<std::vector<std::pair<const Plot *, const PlotVisit *>>> m_visits;
    std::vector<double> m_counts;
};

} // namespace ppkrige
