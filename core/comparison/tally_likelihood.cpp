#include "tallies.h"

#include "../loggaussian/likelihoods/binomial.h"
#include "../loggaussian/likelihoods/poisson.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/row.h"

#include <cmath>

namespace ppkrige {

namespace {

const std::shared_ptr<const Likelihood> &likelihoodOf(const Pairing &pairing)
{
    static const std::shared_ptr<const Likelihood> ofPeople = std::make_shared<PoissonLikelihood>();
    static const std::shared_ptr<const Likelihood> ofControls = std::make_shared<BinomialLikelihood>();
    return pairing.basis == Pairing::Basis::People ? ofPeople : ofControls;
}

double sizeOf(const Pairing &pairing, const Tally &tally)
{
    return tally.controls + (pairing.basis == Pairing::Basis::People ? 0 : tally.cases);
}

} // namespace

Contribution contributionOf(const Pairing &pairing, const Tally &tally, double logRatio)
{
    return likelihoodOf(pairing)->at(tally.cases, sizeOf(pairing, tally), logRatio + tally.offset);
}

ObservationOperator observationsOf(const Pairing &pairing, Raster base)
{
    Raster sizes = perTally(pairing);
    sizes.assign([&](Index k) { return sizeOf(pairing, pairing.tallies[k]); });
    base.assign([&](Index k) { return base[k] + pairing.tallies[k].offset; });
    return {{valuesOf(pairing, &Tally::cases), {std::move(sizes), {}}, {}}, likelihoodOf(pairing), std::move(base)};
}

Raster perTally(const Pairing &pairing, double value) { return Raster(gridOfRow(length(pairing.tallies)), value); }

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
            const Contribution own = contributionOf(pairing, pairing.tallies[k], level + (base.empty() ? 0 : base[k]));
            slope += own.score;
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
    information.assign([&, level = levelOf(pairing)](Index k) {
        return contributionOf(pairing, pairing.tallies[k], level).information;
    });
    return information;
}

void requireConverged(bool converged)
{
    if (!converged)
        throw InputError(text("The ratio could not be fitted: its equations did not converge. Check the data for wild "
                              "counts or efforts, and leave out any covariate that parts the two patterns wholly."));
}

void rescale(Tally &tally, double caseUnit, double controlUnit)
{
    tally.cases /= caseUnit;
    tally.controls /= controlUnit;
    tally.offset += std::log(controlUnit / caseUnit);
}

} // namespace ppkrige
