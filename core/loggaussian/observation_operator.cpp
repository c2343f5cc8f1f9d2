#include "observation_operator.h"

#include "../survey/row.h"
#include "likelihoods/poisson.h"

#include <cmath>

namespace ppkrige {

ObservationOperator::ObservationOperator(Observations observations, std::shared_ptr<const Likelihood> likelihood,
                                         Raster offset)
    : m_observations(std::move(observations)), m_likelihood(std::move(likelihood)), m_offset(std::move(offset))
{
    const std::vector<BinnedPlot> &plots = m_observations.exposure.plots;
    if (plots.empty())
        return;
    m_ownValues = m_observations.counts;
    m_ownSizes = m_observations.exposure.outsidePlots();
    m_plotValues = m_plotSizes = Raster(gridOfRow(length(plots)));
    for (Index k = 0; k < length(plots); ++k) {
        m_plotValues[k] = plots[k].count;
        m_plotSizes[k] = plots[k].exposure();
        for (const auto &[row, col, exposure] : plots[k].parts)
            m_ownValues(row, col) -= m_plotValues[k] * exposure / m_plotSizes[k];
    }
    m_ownValues.assign([&](Index node) { return m_ownSizes[node] > 0 ? std::max(0.0, m_ownValues[node]) : 0; });
}

ObservationOperator::ObservationOperator(Observations observations)
    : ObservationOperator(std::move(observations), std::make_shared<PoissonLikelihood>())
{
}

ObservationOperator ObservationOperator::compacted(std::vector<Index> &kept) const
{
    const Exposure &exposure = m_observations.exposure;
    std::vector<Index> numbers(exposure.cells.size());
    for (Index node = 0; node < length(numbers); ++node)
        if (exposure.cells[node] > 0) {
            numbers[node] = length(kept);
            kept.push_back(node);
        }
    Observations row{valuesAt(m_observations.counts, kept), {valuesAt(exposure.cells, kept), {}}, {}};
    for (const BinnedPlot &plot : exposure.plots) {
        BinnedPlot &moved = row.exposure.plots.emplace_back(BinnedPlot{{}, plot.count, {}});
        for (const BinnedPlot::Part &part : plot.parts)
            moved.add({0, numbers[part.row * nodes().cols + part.col], part.exposure});
    }
    return {std::move(row), m_likelihood, m_offset.empty() ? Raster() : valuesAt(m_offset, kept)};
}

const Raster &ObservationOperator::withOffset(const Raster &predictor, Raster &room) const
{
    if (m_offset.empty())
        return predictor;
    room = Raster::unfilled(nodes());
    room.assign([&](Index node) { return predictor[node] + m_offset[node]; });
    return room;
}

double ObservationOperator::logLikelihood(const Raster &predictor) const
{
    Raster room;
    const Raster &ofNodes = withOffset(predictor, room);
    Raster ofPlots(m_plotSizes.grid());
    ofPlots.assign([&](Index k) {
        double sum = 0;
        for (const auto &[row, col, exposure] : m_observations.exposure.plots[k].parts)
            sum += exposure * clampedExp(ofNodes(row, col));
        return std::log(sum / m_plotSizes[k]);
    });
    return m_likelihood->logProbability(ownValues(), ownSizes(), ofNodes) +
           m_likelihood->logProbability(m_plotValues, m_plotSizes, ofPlots);
}

void ObservationOperator::linearise(const Raster &predictor, Linearisation &result) const
{
    Raster room;
    const Raster &ofNodes = withOffset(predictor, room);
    Exposure &information = result.information;
    for (Raster *output : {&result.score, &information.cells})
        if (output->size() != ofNodes.size())
            *output = Raster::unfilled(nodes());
    m_likelihood->linearise(ownValues(), ownSizes(), ofNodes, result.score, information.cells);

    information.plots = m_observations.exposure.plots;
    for (Index k = 0; k < m_plotSizes.size(); ++k) {
        BinnedPlot &plot = information.plots[k];
        for (auto &[row, col, part] : plot.parts)
            part *= clampedExp(ofNodes(row, col));
        const double sum = plot.exposure();
        const Contribution own = m_likelihood->at(plot.count, m_plotSizes[k], std::log(sum / m_plotSizes[k]));
        for (auto &[row, col, part] : plot.parts) {
            result.score(row, col) += own.score * part / sum;
            information.cells(row, col) += part *= own.information / sum;
        }
    }
}

ObservationOperator::Linearisation ObservationOperator::linearised(const Raster &predictor) const
{
    Linearisation result;
    linearise(predictor, result);
    return result;
}

} // namespace ppkrige
