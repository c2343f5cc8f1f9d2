#pragma once

#include "../survey/raster.h"
#include "../survey/window.h"

namespace ppkrige {

/// Measures Lag::crowding for points. It changes slowly with distance, so a coarse grid shows it.
class Crowding {
public:
    /// `weight`, unless empty, is effort times trend.
    Crowding(const Window &window, const Raster &weight, double longestLag, const Progress &progress);

    /// As a function of distance.
    std::function<double(double)> of(const PointPattern &points, const Progress &progress) const;

private:
    /// Each cell's share of the exposure.
    Raster m_shares;
    double m_longestLag;
    /// Of those shares, by ring.
    std::vector<double> m_pairs;
    /// The weight as a share of its mean over the exposure; empty without one.
    Raster m_weight;
};

} // namespace ppkrige
