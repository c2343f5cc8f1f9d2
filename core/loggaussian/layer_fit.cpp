#include "layer_fit.h"

#include "../support/errors.h"
#include "../support/minimise.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../tuning.h"
#include "replicates.h"
#include "sample_noise.h"

#include <cmath>

namespace ppkrige {

LayerFit::LayerFit(const StackLayout &layout, std::vector<LayerTerm> terms, const Raster &values,
                   const Raster &expected, const SampleNoise &noise, const Progress &progress)
    : m_covariance(std::make_shared<LayeredCovariance>(layout, std::move(terms))), m_noise(noise)
{
    const auto data = [&] { return ObservationOperator({values, {expected, {}}, {}}, likelihoodOf(m_noise)); };
    Posterior posterior(data(), m_covariance, Mean::Estimated);
    for (int round = 0;; ++round) {
        const bool isLast = round == tuning::layerRounds;
        // The variances move so far in a round that a rough field will do.
        if (!posterior.converge(isLast ? tuning::mapTolerance : 0.2, progress.silent()))
            throw InputError(text("The periods could not be fitted: their equations did not converge. Check the data "
                                  "for wild counts or efforts."));
        m_weights = posterior.weights();
        m_coefficients = m_covariance->coefficientsOf(m_weights);
        m_means = Raster::of(values.grid(), [&](Index k) { return expected[k] * std::exp(posterior.predictor()[k]); });
        m_information = Raster::of(
            values.grid(), [&](Index k) { return posterior.likelihood()->at(m_means[k], m_means[k], 0).information; });
        if (isLast)
            return;
        std::vector<Replicate> replicates(tuning::replicatesInFit);
        forEachTask(length(replicates), progress.silent(),
                    [&](Index k) { replicates[k] = replicate(k, tuning::slackInFit, progress.silent()); });
        improveVariances(replicates);
        improveDispersion(values, replicates);
        posterior.setData(data());
        posterior.followCovariance();
        progress.report((round + 1.0) / (tuning::layerRounds + 1));
    }
}

LayerFit::Replicate LayerFit::replicate(std::uint64_t seed, double slack, const Progress &progress) const
{
    Random random(seed);
    VectorXd truth(m_covariance->coefficientCount());
    std::generate(truth.begin(), truth.end(), [&] { return random.normal(); });
    NewtonStep step = estimateOf(m_covariance->atNodes(truth), m_information, m_covariance, random, slack, progress);
    return {std::move(truth), m_covariance->coefficientsOf(step.weights), step.level, std::move(step.weights)};
}

void LayerFit::improveVariances(const std::vector<Replicate> &replicates)
{
    LatentField field;
    std::vector<MatrixXd> coefficients;
    for (const LayerTerm &term : m_covariance->terms()) {
        if (std::isinf(term.scale))
            break;
        const auto own = m_covariance->ofTerm(m_coefficients, field.terms.size());
        MatrixXd &columns = coefficients.emplace_back(own.replicate(1, length(replicates) + 1));
        for (Index k = 0; k < length(replicates); ++k)
            columns.col(k) = m_covariance->ofTerm(replicates[k].estimate, field.terms.size());
        field.terms.push_back({term.variance / tuning::layerPriorUnit, term.scale, 0});
    }
    Evidence evidence = evidenceOf(coefficients);
    evidence.points = 1;
    evidence.information.explained.assign(coefficients.size(), tuning::explainedOfLayers);
    ppkrige::improveVariances(field, evidence);
    for (LatentField::Term &term : field.terms)
        term.variance *= tuning::layerPriorUnit;
    const std::vector<LayerTerm> &terms = m_covariance->terms();
    m_covariance->setField(sharedWithNeighbours(field, [&](std::size_t fine, std::size_t wide) {
        return terms[wide].scale == 2 * terms[fine].scale && terms[wide].course == terms[fine].course &&
               terms[wide].memory == terms[fine].memory;
    }));
}

/// By the likelihood, and not by the squared residuals: those of a field that has sunk under each zero are next to
/// none.
void LayerFit::improveDispersion(const Raster &values, const std::vector<Replicate> &replicates)
{
    // How far log det(I + KW) moves with the logarithm of each node's information.
    const Raster leverages = Raster::of(values.grid(), [&](Index k) {
        const double energy = sumOf(replicates, [&](const Replicate &drawn) { return square(drawn.weights[k]); });
        return m_information[k] > 0 ? 1 - energy / (m_information[k] * static_cast<double>(replicates.size())) : 0;
    });
    const auto loss = [&](double dispersion) {
        SampleNoise noise = m_noise;
        noise.dispersion = dispersion;
        const std::shared_ptr<const Likelihood> likelihood = likelihoodOf(noise);
        return sumOverRuns(values.size(), [&](Index begin, Index end) {
            double sum = 0;
            for (Index k = begin; k < end; ++k)
                sum += leverages[k] * std::log(likelihood->at(m_means[k], m_means[k], 0).information) / 2 -
                       likelihood->at(values[k], m_means[k], 0).logProbability -
                       (values[k] > 0 ? logConstantOf(noise, values[k], m_means[k]) : 0);
            return sum;
        });
    };
    m_noise.dispersion =
        minimise(loss, m_noise.dispersion / tuning::mostChange, m_noise.dispersion * tuning::mostChange, 3).at;
}

} // namespace ppkrige
