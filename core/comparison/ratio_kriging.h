#pragma once

#include "lone_cluster.h"
#include "ratio_model.h"
#include "tally_covariance.h"

namespace ppkrige {

/// Kriges the logarithm of a ratio about its trend, whose level is that of all tallies together. So far from them the
/// ratio tends to the overall one. If the model's ratio is even, it kriges what may have gone unseen.
class RatioKriging {
public:
    /// The model must outlive this.
    RatioKriging(const RatioModel &model, const Grid &map, double finestScale, const Progress &progress);

    /// In the map's cells: the covariates, the logarithm of the ratio over the overall one, and its variance.
    const std::vector<Raster> &samples() const { return m_samples; }
    const Raster &logarithm() const { return m_logarithm; }
    Raster variance(const Progress &progress);

private:
    /// After a change of the covariance.
    void solve(double tolerance, const Progress &progress);
    void letPeaksStand(const Progress &progress);
    void addLoneClusters(const Progress &progress);
    /// The field and the clusters, from the finest scale up, on the footprints' grid.
    Raster surface(const Progress &progress) const;
    void addErrorOfEffects(Raster &variance, const Progress &progress);

    const RatioModel &m_model;
    Grid m_map;
    double m_finestScale;
    Footprints m_footprints;
    std::vector<Raster> m_samples;
    /// Of each effect, at each tally.
    std::vector<Raster> m_columns;
    LatentField m_field;
    std::shared_ptr<TallyCovariance> m_covariance;
    /// One for each of its bumps.
    std::vector<LoneCluster> m_clusters;
    std::unique_ptr<Posterior> m_ratio;
    Raster m_logarithm;
};

} // namespace ppkrige
