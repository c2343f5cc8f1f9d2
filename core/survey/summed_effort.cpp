#include "summed_effort.h"

namespace ppkrige {
namespace {

class SummedEffort : public Field {
public:
    SummedEffort(std::vector<WeightedWindow> searches, Window window, std::shared_ptr<const Field> factor)
        : m_searches(std::move(searches)), m_window(std::move(window)), m_factor(std::move(factor))
    {
        for (const WeightedWindow &search : m_searches)
            m_least = std::min(m_least, search.weight);
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        const Raster area = coverage(m_window, grid, progress);
        const Raster factor = m_factor ? m_factor->sample(grid, progress) : Raster();
        Raster effort = weightedCoverage(m_searches, grid, progress);
        // Cells off the window get some too, since a point on its edge can fall in one.
        effort.assign([&](Index cell) {
            return std::max(area[cell] > 0 ? effort[cell] / area[cell] : 0, m_least) *
                   (factor.empty() ? 1 : factor[cell]);
        });
        return effort;
    }

    double resolution() const override
    {
        const double own = m_window.meanChord() / 4;
        return m_factor ? std::min(own, m_factor->resolution()) : own;
    }

private:
    std::vector<WeightedWindow> m_searches;
    Window m_window;
    std::shared_ptr<const Field> m_factor;
    double m_least = infinity;
};

} // namespace

std::shared_ptr<const Field> summedEffort(std::vector<WeightedWindow> searches, Window window,
                                          std::shared_ptr<const Field> factor)
{
    if (searches.empty())
        return factor;
    return std::make_shared<SummedEffort>(std::move(searches), std::move(window), std::move(factor));
}

} // namespace ppkrige
