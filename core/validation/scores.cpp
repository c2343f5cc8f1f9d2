#include "cross_validation.h"

#include <cmath>

namespace ppkrige {
namespace {

template <class Rival> double leadOfKriging(const std::vector<ValidatedBlock> &blocks, Rival rivalIn)
{
    double sum = 0;
    double squares = 0;
    for (const ValidatedBlock &block : blocks) {
        const double lead = block.forecasts[ByKriging].logGain - rivalIn(block).logGain;
        sum += lead;
        squares += square(lead);
    }
    const double spread = std::sqrt(std::max(0.0, squares - square(sum) / static_cast<double>(blocks.size())));
    return spread > 1e-6 ? sum / spread : 0;
}

} // namespace

Scores Validation::scores(Contender contender) const
{
    Scores sums;
    double points = 0;
    for (const ValidatedBlock &block : blocks) {
        const BlockForecast &forecast = block.forecasts[contender];
        points += block.observed;
        sums.logScore += forecast.logGain;
        sums.rmse += square(forecast.predicted - block.observed);
        sums.bias += forecast.predicted - block.observed;
        sums.coverage += forecast.interval.holds(block.observed) ? 1 : 0;
    }
    const auto count = static_cast<double>(blocks.size());
    return {sums.logScore / points, std::sqrt(sums.rmse / count), sums.bias / count, sums.coverage / count};
}

double Validation::advantageOver(Contender rival) const
{
    return leadOfKriging(blocks, [&](const ValidatedBlock &block) { return block.forecasts[rival]; });
}

double Validation::advantageOverLinear() const
{
    return leadOfKriging(blocks, [](const ValidatedBlock &block) { return block.linear; });
}

Validation Validation::underLinear() const
{
    Validation other = *this;
    other.predictor = PredictorKind::Linear;
    for (ValidatedBlock &block : other.blocks)
        block.forecasts[ByKriging] = block.linear;
    return other;
}

PredictorKind Validation::predictorToUse() const
{
    return advantageOverLinear() <= -clearLead ? PredictorKind::Linear : predictor;
}

} // namespace ppkrige
