#include "count_interval.h"

#include "../support/errors.h"
#include "../support/numbers.h"
#include "../support/text.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <cmath>

namespace ppkrige {
namespace {

double chanceOfAtMost(double count, const CountForecast &forecast)
{
    const double extra = forecast.variance - forecast.mean;
    if (extra <= 1e-6 * forecast.mean)
        return boost::math::gamma_q(count + 1, forecast.mean);
    return boost::math::ibeta(forecast.mean * forecast.mean / extra, count + 1, forecast.mean / forecast.variance);
}

/// The least count with at least this chance of not being exceeded. Boost's own quantiles round outwards instead.
double quantile(double chance, const CountForecast &forecast)
{
    const double deviation = std::sqrt(std::max(forecast.variance, forecast.mean));
    // Cantelli's inequality brackets it.
    double below = std::max(-1.0, std::floor(forecast.mean - deviation / std::sqrt(chance)) - 1);
    double enough = std::ceil(forecast.mean + deviation / std::sqrt(1 - chance));
    while (enough - below > std::max(1.0, 1e-12 * enough)) {
        const double middle = std::floor((below + enough) / 2);
        (chanceOfAtMost(middle, forecast) >= chance ? enough : below) = middle;
    }
    return enough;
}

} // namespace

Interval countInterval(const CountForecast &forecast, double confidence)
{
    if (!(confidence > 0 && confidence < 1))
        throw InputError(text("The confidence is {} %, but must be between 0 and 100 %.", 100 * confidence));
    if (forecast.mean <= 0)
        return {};
    const double unit = forecast.unit;
    const CountForecast points{forecast.mean / unit, forecast.variance / square(unit)};
    return {unit * quantile((1 - confidence) / 2, points), unit * quantile((1 + confidence) / 2, points)};
}

} // namespace ppkrige
