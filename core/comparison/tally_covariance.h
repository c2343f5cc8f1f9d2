#pragma once

#include "../loggaussian/covariances/plane.h"
#include "footprints.h"

namespace ppkrige {

/// That of a field on the plane, between its means over the tallies.
class TallyCovariance : public CovarianceOperator {
public:
    /// The footprints must outlive this.
    TallyCovariance(const LatentField &field, const Footprints &footprints)
        : m_footprints(footprints), m_plane(field, footprints.grid())
    {
    }

    void setField(const LatentField &field) override { m_plane.setField(field); }
    void apply(const Raster &in, Raster &out, const Progress &progress) override;
    /// Without the bumps.
    Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const override;
    /// These two are of the field alone.
    double logDeterminant(const Raster &information) const override
    {
        return m_plane.logDeterminant(m_footprints.scatter(information));
    }
    Evidence evidence(const Raster &weights, const Raster &information, const Raster &exposure, std::size_t terms,
                      const Progress &progress) const override;

    /// Unless empty, it multiplies the field in each cell.
    Raster amplitude;
    /// Shapes at the tallies that are added to the field, each times a standard normal height.
    std::vector<Raster> bumps;

private:
    Raster amplified(Raster cells) const;

    const Footprints &m_footprints;
    PlaneCovariance m_plane;
};

} // namespace ppkrige
