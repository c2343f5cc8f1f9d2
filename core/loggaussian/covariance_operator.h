#pragma once

#include "evidence.h"

namespace ppkrige {

class MixtureProduct;

/// The prior covariance K of a field between its nodes, with the variances that a fit may move.
class CovarianceOperator {
public:
    virtual ~CovarianceOperator() = default;

    virtual void setField(const LatentField &field) = 0;
    /// out = K in. The two must be different rasters.
    virtual void apply(const Raster &in, Raster &out, const Progress &progress) = 0;
    /// The same product, if it can be taken in single precision too.
    virtual MixtureProduct *asMixture() { return nullptr; }
    /// The field with these weights α on the cells of a map, from its terms of `finestScale` and more.
    virtual Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const = 0;

    /// What to take off the field's mode at each node, so that its exponential is the posterior mean.
    virtual Raster meanCorrection(const Raster &information) const { return Raster(information.grid()); }
    /// log det(I + KW), for the information W at the nodes. NaN if it is not known.
    virtual double logDeterminant(const Raster & /*information*/) const { return noData; }

    /// For Fisher scoring on the finest `terms`. Without an exposure, it has no totals. It is about no terms if the
    /// variances can only be averaged.
    virtual Evidence evidence(const Raster & /*weights*/, const Raster & /*information*/, const Raster & /*exposure*/,
                              std::size_t /*terms*/, const Progress & /*progress*/) const
    {
        return {};
    }
};

} // namespace ppkrige
