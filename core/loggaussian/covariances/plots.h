#pragma once

#include "../../support/matrices.h"
#include "../../survey/window.h"
#include "../covariance_operator.h"

#include <memory>

namespace ppkrige {

class BarrierGrid;

/// The covariances of a field's means over a few hundred plots, term by term. Each plot is taken as a normal
/// distribution with its centroid and second moments, which gives them a closed form.
class PlotKernels {
public:
    /// `columns` has a row for each plot. Their effects have standard normal priors, and join the field.
    /// Among `barriers`, whose grid must hold the plots, each is the cells that it covers.
    PlotKernels(const std::vector<const Window *> &plots, const std::vector<LatentField::Term> &terms,
                const MatrixXd &columns, const BarrierGrid *barriers = nullptr);

    /// Of a field with the same scales, from `finestScale` up, and the columns.
    MatrixXd covarianceOf(const LatentField &field, double finestScale = 0) const;

private:
    /// For a variance of one.
    std::vector<MatrixXd> m_ofTerms;
    MatrixXd m_ofColumns;
};

/// Between plots, as a dense matrix, so that the determinant and the variances are exact. Its map is the plots.
class PlotCovariance : public CovarianceOperator {
public:
    /// The kernels must outlive this.
    PlotCovariance(const LatentField &field, const PlotKernels &kernels);

    void setField(const LatentField &field) override { *this = PlotCovariance(field, *m_kernels); }
    void apply(const Raster &in, Raster &out, const Progress &progress) override;
    Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const override;
    double logDeterminant(const Raster &information) const override;

    /// The variance of the field at each plot, given all the others.
    VectorXd leaveOneOutVariances(const Raster &information) const;

private:
    /// I + √W K √W
    MatrixXd whitened(const Raster &information) const;

    const PlotKernels *m_kernels;
    LatentField m_field;
    MatrixXd m_matrix;
};

} // namespace ppkrige
