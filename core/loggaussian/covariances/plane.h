#pragma once

#include "../../kriging/mixture_product.h"
#include "../covariance_operator.h"

namespace ppkrige {

/// Stationary and isotropic, between the cells of a grid.
class PlaneCovariance : public CovarianceOperator {
public:
    PlaneCovariance(const LatentField &field, const Grid &grid, Phase phase = {});

    void setField(const LatentField &field) override { *this = PlaneCovariance(field, m_grid, m_phase); }
    void apply(const Raster &in, Raster &out, const Progress &progress) override { m_product.apply(in, out, progress); }
    MixtureProduct *asMixture() override { return &m_product; }
    Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const override;
    Raster meanCorrection(const Raster &information) const override;
    double logDeterminant(const Raster &information) const override { return m_spectral.logDeterminant(information); }
    Evidence evidence(const Raster &weights, const Raster &information, const Raster &exposure, std::size_t terms,
                      const Progress &progress) const override;

    const SpectralApproximation &spectral() const { return m_spectral; }

private:
    Raster fieldOf(const Raster &weights, const std::vector<Gaussian> &terms, double nugget,
                   const Progress &progress) const;

    LatentField m_field;
    Grid m_grid;
    Phase m_phase;
    MixtureProduct m_product;
    SpectralApproximation m_spectral;
};

} // namespace ppkrige
