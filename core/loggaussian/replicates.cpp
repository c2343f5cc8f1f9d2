#include "replicates.h"

#include <cmath>

namespace ppkrige {

NewtonStep estimateOf(Raster field, const Raster &information, std::shared_ptr<CovarianceOperator> covariance,
                      Random &random, double slack, const Progress &progress)
{
    double gain = 0;
    Raster &scores = field;
    for (Index k = 0; k < scores.size(); ++k) {
        gain += information[k] * square(field[k]);
        scores[k] = information[k] * field[k] + std::sqrt(information[k]) * random.normal();
    }
    // Poisson counts with this exposure have this information.
    Posterior linear(ObservationOperator({information, {information, {}}, {}}), std::move(covariance), Mean::Estimated);
    return linear.respond(std::move(scores), progress, std::min(1e-3, slack / gain));
}

/// A term's trace is the mean energy of its replicates. For two replicates, the product of their dot products in two
/// terms has the mean tr(Σ⁻¹K Σ⁻¹K').
Evidence evidenceOf(const std::vector<MatrixXd> &coefficients)
{
    if (coefficients.empty())
        return {};
    const Index replicates = coefficients.front().cols() - 1;
    const auto terms = length(coefficients);
    MatrixXd pairs(replicates * (replicates - 1) / 2, terms);
    Evidence evidence;
    for (Index term = 0; term < terms; ++term) {
        const MatrixXd products = coefficients[term].transpose() * coefficients[term];
        evidence.energies.push_back(products(replicates, replicates));
        evidence.information.traces.push_back(products.diagonal().head(replicates).mean());
        for (Index one = 0, pair = 0; one < replicates; ++one)
            for (Index other = 0; other < one; ++other)
                pairs(pair++, term) = products(one, other);
    }
    const MatrixXd products = pairs.transpose() * pairs / static_cast<double>(pairs.rows());
    evidence.information.products.assign(products.data(), products.data() + products.size());
    return evidence;
}

} // namespace ppkrige
