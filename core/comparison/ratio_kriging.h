#pragma once

#include "ratio_field.h"
#include "ratio_model.h"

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
    /// At each tally, without a level.
    Raster trendOfTallies() const;
    void solve(const Progress &progress);
    void addErrorOfEffects(Raster &variance, const Progress &progress);

    const RatioModel &m_model;
    Grid m_map;
    double m_finestScale;
    Footprints m_footprints;
    std::vector<Raster> m_samples;
    /// Of each effect, at each tally.
    std::vector<Raster> m_columns;
    LatentField m_field;
    Raster m_amplitude;
    std::unique_ptr<RatioField> m_ratio;
    Raster m_logarithm;
};

} // namespace ppkrige
