#pragma once

#include "../cascade.h"
#include "../covariance_operator.h"

namespace ppkrige {

/// Along a graph. Each term is a sum of bumps that spread along its ways, so it is a valid covariance, which a function
/// of the shortest way need not be. On open ground it is the plane's.
class GraphCovariance : public CovarianceOperator {
public:
    GraphCovariance(const LatentField &field, std::shared_ptr<const Routes> routes, const Progress &progress = {});

    void setField(const LatentField &field) override { *this = GraphCovariance(field, m_routes); }
    void apply(const Raster &in, Raster &out, const Progress &progress) override { out = surfaceOf(in, 0, progress); }
    Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const override;
    Raster meanCorrection(const Raster &information) const override { return meanCorrection(information, 0); }
    /// Between cells, it is taken as the plane's.
    double logDeterminant(const Raster &information) const override;
    /// It has no totals, so each mean correction stays the same share of its variance.
    Evidence evidence(const Raster &weights, const Raster &information, const Raster &exposure, std::size_t terms,
                      const Progress &progress) const override;

    /// As in SpectralApproximation.
    double variance(double finestScale) const { return sumFrom(finestScale, &LatentField::Term::variance); }
    Raster explained(const Raster &information, double finestScale) const;
    Raster meanCorrection(const Raster &information, double finestScale) const;

private:
    /// For each term, the heights of its bumps, whose prior is standard normal.
    using Heights = std::vector<VectorXd>;
    Heights heightsOf(const Raster &weights) const;
    Raster fieldOf(const Heights &heights, double finestScale, const Grid &nodes) const;
    double sumFrom(double finestScale, double LatentField::Term::*weight) const;
    Raster sumExplained(const Raster &information, double finestScale, double LatentField::Term::*weight) const;

    LatentField m_field;
    std::shared_ptr<const Routes> m_routes;
    std::vector<GraphTerm> m_terms;
};

} // namespace ppkrige
