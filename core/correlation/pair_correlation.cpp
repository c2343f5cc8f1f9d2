#include "pair_correlation.h"

#include "../support/ranges.h"

#include <cmath>

namespace ppkrige {

double PairCorrelation::defaultHalfWidth() const { return 0.15 * std::sqrt(dispersion / intensity()); }

double PairCorrelation::at(double r, double halfWidth) const
{
    const auto before = [](const Lag &lag, double distance) { return lag.distance < distance; };
    // A kernel narrower than the rings could fall between two of them.
    if (const auto next = std::lower_bound(lags.begin(), lags.end(), r, before); !lags.empty()) {
        const Lag &ring = next == lags.end() ? lags.back() : *next;
        halfWidth = std::max(halfWidth, ring.width > 0 ? std::min(ring.width, 0.004 * r) : 0.004 * r);
    }
    double observed = 0;
    double expected = 0;
    for (auto lag = std::lower_bound(lags.begin(), lags.end(), r - halfWidth, before);
         lag != lags.end() && lag->distance < r + halfWidth; ++lag) {
        const double kernel = 1 - square((lag->distance - r) / halfWidth);
        observed += kernel * lag->observed;
        expected += kernel * lag->expected;
    }
    return expected > 0 ? observed / expected : noData;
}

double PairCorrelation::visibleDistance() const
{
    const double within = sumOf(lags, &Lag::expected);
    // The sum is good to a per cent or so; short of that, plenty of pairs lie beyond maxDistance.
    if (within < 0.98 * allPairs)
        return maxDistance;
    double beyond = 0;
    for (auto lag = lags.rbegin(); lag != lags.rend(); ++lag) {
        beyond += lag->expected;
        if (beyond > 0.002 * allPairs)
            return std::min(maxDistance, lag->distance);
    }
    return maxDistance;
}

PairCorrelation estimatePairCorrelation(const Survey &survey, double maxDistance, const Raster &weight,
                                        const Progress &progress)
{
    return PairCounter(survey, maxDistance, weight, progress.part(0, 0.3)).observed(progress.part(0.3, 1));
}

} // namespace ppkrige
