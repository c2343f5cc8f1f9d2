#include "survey_checks.h"

#include "../support/ranges.h"

namespace ppkrige {
namespace {

/// Whether equal Poisson counts would leave none of these plots empty less than once in a hundred surveys, given the
/// plots that hold up to two and their sum. Unequal means make zeros likelier, so the test holds for any mixture.
bool excludesChance(double ones, double twos)
{
    double odds = 1;
    double allOdds = 1;
    // Each step turns two ones into a zero and a two.
    for (int zeros = 1; 2 * zeros <= ones && allOdds <= 100; ++zeros) {
        const double left = ones - 2 * (zeros - 1);
        odds *= left * (left - 1) / (2 * zeros * (twos + zeros));
        allOdds += odds;
    }
    return allOdds > 100;
}

} // namespace

double missingZeros(const std::vector<Plot> &plots)
{
    const auto holding = [&](double count) {
        return static_cast<double>(countIf(plots, [&](const Plot &plot) { return plot.count == count; }));
    };
    const double ones = holding(1);
    const double twos = holding(2);
    return holding(0) == 0 && excludesChance(ones, twos) ? ones * (ones - 1) / (2 * (twos + 1)) : 0;
}

} // namespace ppkrige
