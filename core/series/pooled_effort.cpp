#include "pooled_effort.h"

#include "../survey/resample.h"

namespace ppkrige {
namespace {

class PooledEffort : public Field {
public:
    PooledEffort(const Series &series, const std::function<Raster(Index)> &factorIn) : m_series(series)
    {
        for (Index period = 0; period < series.size(); ++period)
            m_factors.push_back(factorIn(period));
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        Raster effort(grid);
        for (Index period = 0; period < m_series.size(); ++period) {
            const Raster searched = weightedCoverage(m_series.periods()[period].searches, grid, progress);
            effort.assign([&](Index cell) {
                return effort[cell] +
                       (searched[cell] > 0 ? searched[cell] * bilinearAt(m_factors[period], grid.centre(cell)) : 0);
            });
        }
        const Survey &survey = m_series.survey();
        const Raster area = coverage(survey.window, grid, progress);
        const Raster given = survey.effort ? survey.effort->sample(grid, progress) : Raster(grid, 1);
        // Cells off the window get some too, since a point on its edge can fall in one.
        effort.assign([&](Index cell) { return given[cell] * (area[cell] > 0 ? effort[cell] / area[cell] : 1); });
        return effort;
    }

    double resolution() const override
    {
        const Survey &survey = m_series.survey();
        return std::min({m_factors.front().grid().cell, survey.window.meanChord() / 4,
                         survey.effort ? survey.effort->resolution() : +infinity});
    }

private:
    const Series &m_series;
    std::vector<Raster> m_factors;
};

} // namespace

std::shared_ptr<const Field> pooledEffort(const Series &series, const std::function<Raster(Index)> &factorIn)
{
    return std::make_shared<PooledEffort>(series, factorIn);
}

} // namespace ppkrige
