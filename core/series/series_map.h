#pragma once

#include "../mapping/intensity_map.h"
#include "series.h"

namespace ppkrige {

class Departures;

struct SeriesOptions {
    ModelOptions model;
    /// Zero is automatic.
    double cellSize = 0;
    double memory = infinity;
    /// What the pooled survey means, if it has to be told, as when its points lie on a lattice.
    std::function<Observed(const Survey &)> interpret = {};
};

/// The map of each period. They are made when they are asked for, so that a long series needs no more memory than one.
class SeriesMap {
public:
    /// The series must outlive it.
    SeriesMap(const Series &series, const Window &region, const SeriesOptions &options, const Progress &progress = {});
    SeriesMap(const SeriesMap &) = delete;
    SeriesMap &operator=(const SeriesMap &) = delete;
    ~SeriesMap();

    const Series &series() const { return m_series; }
    const Departures &departures() const { return *m_departures; }
    /// Of all periods together.
    const SurveyModel &fitted() const { return m_fitted; }
    const Grid &grid() const { return m_onRegion.intensity.grid(); }

    /// Per square metre and usual period, with no data outside the region.
    Raster intensity(Index period, const Progress &progress = {}) const;
    /// A period's searches, with what they would find under its smooth map for their exposure.
    Observations expectedIn(Index period, const Progress &progress) const;

private:
    /// The map of all periods together, and each one's share of it.
    struct Whole {
        Raster intensity;
        std::function<Raster(Index)> shareIn;

        Raster in(Index period) const;
    };

    const Whole &onGround() const { return m_onGround ? *m_onGround : m_onRegion; }

    const Series &m_series;
    std::unique_ptr<const Departures> m_departures;
    Survey m_pooled;
    SurveyModel m_fitted;
    /// On the region, and on all the surveyed ground if that reaches beyond it.
    Whole m_onRegion;
    std::optional<Whole> m_onGround;
    /// On the cells of the latter.
    Raster m_effort;
    /// Under which each period's searches hold what they found.
    std::vector<double> m_levels;
};

} // namespace ppkrige
