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
    m_nodesAreObserved = m_ownSizes.largest() > 0;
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

Raster ObservationOperator::predictorsOfPlots(const Raster &ofNodes) const
{
    return Raster::of(m_plotSizes.grid(), [&](Index k) {
        const std::vector<BinnedPlot::Part> &parts = m_observations.exposure.plots[k].parts;
        if (parts.size() == 1)
            return ofNodes(parts.front().row, parts.front().col);
        double sum = 0;
        for (const auto &[row, col, exposure] : parts)
            sum += exposure * clampedExp(ofNodes(row, col));
        return std::log(sum / m_plotSizes[k]);
    });
}

double ObservationOperator::logLikelihood(const Raster &predictor) const
{
    Raster room;
    const Raster &ofNodes = withOffset(predictor, room);
    return (m_nodesAreObserved ? m_likelihood->logProbability(ownValues(), ownSizes(), ofNodes) : 0) +
           m_likelihood->logProbability(m_plotValues, m_plotSizes, predictorsOfPlots(ofNodes));
}

void ObservationOperator::linearise(const Raster &predictor, Linearisation &result) const
{
    linearise(predictor, m_plotValues, result);
}

Raster ObservationOperator::score(Raster predictor) const
{
    if (m_plotSizes.empty() && m_offset.empty())
        return m_likelihood->scores(ownValues(), ownSizes(), std::move(predictor));
    return linearised(predictor).score;
}

Raster ObservationOperator::expectedInformation(const Raster &predictor) const
{
    Raster room;
    Raster means = predictorsOfPlots(withOffset(predictor, room));
    means.assign([&](Index k) { return m_plotSizes[k] * clampedExp(means[k]); });
    Linearisation result;
    linearise(predictor, means, result);
    return std::move(result.information.cells);
}

void ObservationOperator::linearise(const Raster &predictor, const Raster &plotValues, Linearisation &result) const
{
    Raster room;
    const Raster &ofNodes = withOffset(predictor, room);
    Exposure &information = result.information;
    for (Raster *output : {&result.score, &information.cells})
        if (output->size() != ofNodes.size())
            *output = Raster::unfilled(nodes());
    if (m_nodesAreObserved)
        m_likelihood->linearise(ownValues(), ownSizes(), ofNodes, result.score, information.cells);
    else
        forEachCell(ofNodes.size(), [&](Index node) { result.score[node] = information.cells[node] = 0; });

    Raster scores = Raster::unfilled(m_plotSizes.grid());
    Raster weights = Raster::unfilled(m_plotSizes.grid());
    const Raster ofPlots = predictorsOfPlots(ofNodes);
    m_likelihood->linearise(plotValues, m_plotSizes, ofPlots, scores, weights);
    std::size_t spanning = 0;
    for (Index k = 0; k < m_plotSizes.size(); ++k) {
        const BinnedPlot &plot = m_observations.exposure.plots[k];
        if (plot.parts.size() == 1) {
            result.score(plot.bounds.row, plot.bounds.col) += scores[k];
            information.cells(plot.bounds.row, plot.bounds.col) += weights[k];
            continue;
        }
        information.plots.resize(std::max(information.plots.size(), spanning + 1));
        for (auto &[row, col, part] : (information.plots[spanning++] = plot).parts) {
            const double share = part * clampedExp(ofNodes(row, col)) / (m_plotSizes[k] * clampedExp(ofPlots[k]));
            result.score(row, col) += share * scores[k];
            information.cells(row, col) += part = share * weights[k];
        }
    }
    information.plots.resize(spanning);
}

ObservationOperator::Linearisation ObservationOperator::linearised(const Raster &predictor) const
{
    Linearisation result;
    linearise(predictor, result);
    return result;
}

} // namespace ppkrige
