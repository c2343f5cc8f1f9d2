#include "likelihood.h"

#include "../support/clamped_exp.h"

#include <cmath>

namespace ppkrige {

Likelihood::Likelihood(const Pairing &pairing, const Tally &tally, double logRatio)
{
    const double odds = clampedExp(logRatio + tally.offset);
    if (pairing.basis == Pairing::Basis::People) {
        information = tally.controls * odds;
        residual = tally.cases - information;
        value = tally.cases * (logRatio + tally.offset) - information;
        return;
    }
    const double points = tally.cases + tally.controls;
    const double other = 1 / (1 + odds);
    chance = odds * other;
    residual = tally.cases * other - tally.controls * chance;
    information = points * chance * other;
    value = tally.cases * (logRatio + tally.offset) + points * std::log(other);
}

Raster perTally(const Pairing &pairing, double value) { return Raster({0, 0, 1, 1, length(pairing.tallies)}, value); }

Raster valuesOf(const Pairing &pairing, double Tally::*member)
{
    Raster values = perTally(pairing);
    values.assign([&](Index k) { return pairing.tallies[k].*member; });
    return values;
}

double levelOf(const Pairing &pairing, const Raster &base, double total)
{
    constexpr int mostSteps = 200;
    double level = std::log(pairing.cases() / pairing.controls());
    double longest = 2;
    double last = 0;
    for (int iteration = 0; iteration < mostSteps; ++iteration) {
        double slope = -total;
        double curvature = 0;
        for (Index k = 0; k < length(pairing.tallies); ++k) {
            const Likelihood own(pairing, pairing.tallies[k], level + (base.empty() ? 0 : base[k]));
            slope += own.residual;
            curvature += own.information;
        }
        // Newton's steps can swing for ever between the two flat ends of a logistic curve.
        longest /= slope * last < 0 ? 2 : 1;
        last = std::clamp(slope / curvature, -longest, longest);
        level += last;
        if (std::abs(last) < 1e-9)
            break;
    }
    return level;
}

Raster informationOf(const Pairing &pairing)
{
    Raster information = perTally(pairing);
    information.assign(
        [&, level = levelOf(pairing)](Index k) { return Likelihood(pairing, pairing.tallies[k], level).information; });
    return information;
}

void rescale(Tally &tally, double caseUnit, double controlUnit)
{
    tally.cases /= caseUnit;
    tally.controls /= controlUnit;
    tally.offset += std::log(controlUnit / caseUnit);
}

} // namespace ppkrige
