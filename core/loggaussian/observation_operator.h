#pragma once

#include "../survey/observations.h"
#include "likelihood.h"

#include <memory>

namespace ppkrige {

/// Ties the observed values to a linear predictor η on the nodes of a field, which are cells as a rule. A node's own
/// value has its η. A plot's has the logarithm of the mean of exp η over its nodes, weighted by their exposure.
class ObservationOperator {
public:
    /// The counts are the likelihood's values, and the exposure is its sizes. `offset`, unless empty, is added to η.
    ObservationOperator(Observations observations, std::shared_ptr<const Likelihood> likelihood, Raster offset = {});
    /// Of Poisson counts.
    explicit ObservationOperator(Observations observations);

    const Observations &observations() const { return m_observations; }
    const std::shared_ptr<const Likelihood> &likelihood() const { return m_likelihood; }
    const Grid &nodes() const { return m_observations.grid(); }
    /// The same values on a row of only those nodes that have any exposure, whose numbers here are put in `kept`.
    ObservationOperator compacted(std::vector<Index> &kept) const;

    double logLikelihood(const Raster &predictor) const;

    /// The gradient of that, and the Q by which weigh() gives its curvature. For Poisson counts they are the
    /// counts less their means, and those means.
    struct Linearisation {
        Raster score;
        Exposure information;
    };
    /// Reuses the memory of `result`.
    void linearise(const Raster &predictor, Linearisation &result) const;
    Linearisation linearised(const Raster &predictor) const;
    Raster score(Raster predictor) const;
    /// The mean of that information over the values that could have been. It is another only for samples.
    Raster expectedInformation(const Raster &predictor) const;

private:
    const Raster &ownValues() const { return m_ownValues.empty() ? m_observations.counts : m_ownValues; }
    const Raster &ownSizes() const { return m_ownSizes.empty() ? m_observations.exposure.cells : m_ownSizes; }
    const Raster &withOffset(const Raster &predictor, Raster &room) const;
    void linearise(const Raster &predictor, const Raster &plotValues, Linearisation &result) const;
    Raster predictorsOfPlots(const Raster &ofNodes) const;

    Observations m_observations;
    std::shared_ptr<const Likelihood> m_likelihood;
    Raster m_offset;
    /// What the plots leave of each node, and a row of the plots. All are empty without plots.
    Raster m_ownValues, m_ownSizes;
    Raster m_plotValues, m_plotSizes;
    /// Whether they leave anything.
    bool m_nodesAreObserved = true;
};

} // namespace ppkrige
