#include "series.h"

#include "../support/ranges.h"
#include "../survey/barrier_grid.h"

#include <utility>

namespace ppkrige {

Series::Series(const Survey &survey, std::vector<Period> periods)
    : m_survey(survey), m_periods(std::move(periods)), m_points(size()), m_visits(size()), m_counts(size())
{
    for (const CountedPoint &point : survey.points) {
        m_points.at(point.layer).push_back(point);
        m_counts[point.layer] += point.count;
    }
    for (const Plot &plot : survey.plots)
        for (const PlotVisit &visit : plot.visits) {
            m_visits.at(visit.layer).emplace_back(&plot, &visit);
            m_counts[visit.layer] += visit.count;
        }
}

std::vector<double> Series::times() const { return mapped(m_periods, &Period::time); }

std::vector<Plot> Series::plotsIn(Index period) const
{
    std::vector<Plot> plots;
    const Plot *last = nullptr;
    for (const auto &[plot, visit] : m_visits[period]) {
        if (std::exchange(last, plot) != plot)
            plots.push_back({plot->shape, 0, 0});
        plots.back().count += visit->count;
        plots.back().effort += visit->effort * m_periods[period].duration;
    }
    return plots;
}

Observations Series::bin(Index period, const Grid &grid, const Raster &weight, const Progress &progress) const
{
    if (!m_survey.plots.empty())
        return binAmong(m_survey.barriers.get(), Survey(plotsIn(period)), grid, weight, true, progress);
    const Period &when = m_periods[period];
    Raster exposure =
        keepsItsGround() ? coverage(m_survey.window, grid, progress) : weightedCoverage(when.searches, grid, progress);
    const std::shared_ptr<const BarrierGrid> barriers = barriersOn(grid, m_survey.barriers.get(), progress);
    if (barriers)
        exposure = barriers->settled(m_survey.window, exposure);
    exposure.assign([&](Index cell) {
        const double factor = weight.empty() ? 1 : weight[cell];
        return factor > 0 ? exposure[cell] * factor * when.duration : 0;
    });
    Raster counts(grid);
    for (const CountedPoint &point : m_points[period])
        if (const Index cell = barriers ? barriers->ownerOf(point) : grid.cellAt(point); exposure[cell] > 0)
            counts[cell] += point.count;
    return {std::move(counts), {std::move(exposure), {}}, {}};
}

} // namespace ppkrige
