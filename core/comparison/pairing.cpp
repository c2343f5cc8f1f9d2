#include "pairing.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../tuning.h"
#include "matching.h"
#include "sample_moments.h"
#include "tallies.h"

#include <cmath>
#include <optional>

namespace ppkrige {
namespace {

/// On the overall ratio. Zero unless both patterns have points.
double totalInformation(const Pairing &pairing)
{
    return pairing.cases() > 0 && pairing.controls() > 0 ? informationOf(pairing).sum() : 0;
}

/// Of the survey that loses less. The other may be far larger.
double shareKept(const Pairing &pairing, const Survey &cases, const Survey &controls)
{
    return std::max(pairing.cases() / cases.count(), pairing.controls() / controls.count());
}

double sideOf(const Pairing &squares) { return squares.tallies.front().shape.bounds().width(); }

/// The smallest squares that tell nearly as much as any, if they hold most of a survey, and tell far more than
/// `shared`. They must, since their two surveys' ground is only alike and not the same.
std::optional<Pairing> betterSquares(double shared, const Survey &cases, const Survey &controls,
                                     const Progress &progress)
{
    if (tuning::gainOfSquares * shared >= 1 / (1 / cases.count() + 1 / controls.count()))
        return {};
    std::vector<Pairing> ladder = inSquares(cases, controls, progress);
    std::vector<double> information = mapped(ladder, totalInformation);
    const double best = ladder.empty() ? 0 : *std::max_element(information.begin(), information.end());
    // Squares that share a piece of ground share its patches, which would pass for a difference.
    const double leastSide = 2 * std::min(cases.window.meanChord(), controls.window.meanChord());
    std::optional<Pairing> chosen;
    for (std::size_t k = 0; k < ladder.size() && best > tuning::gainOfSquares * shared; ++k)
        if (information[k] >= 0.7 * best && shareKept(ladder[k], cases, controls) >= 0.5 &&
            (!chosen || sideOf(*chosen) < leastSide))
            chosen = std::move(ladder[k]);
    return chosen;
}

[[noreturn]] void refuseDistantSurveys(const Pairing &shared, const Survey &cases, const Survey &controls)
{
    const Box overlap = cases.window.bounds().intersected(controls.window.bounds());
    const double gap =
        std::hypot(std::max(0.0, overlap.left - overlap.right), std::max(0.0, overlap.bottom - overlap.top));
    throw InputError(text(
        "The two surveys lie too far apart to compare: {}, and their ground is not interspersed. A change could not be "
        "told from a difference between the places. Check that the layers belong together and have their true CRS, or "
        "map each survey by itself.",
        gap > 0 ? text("{} m lie between them", gap)
                : text("the ground that both searched holds only {} points of the one and {} of the other",
                       shared.cases(), shared.controls())));
}

void accountForUnshared(const Pairing &shared, const Survey &cases, const Survey &controls, const Progress &progress)
{
    if (shared.cases() + shared.controls() > (1 - 1e-9) * (cases.count() + controls.count()))
        return;
    const std::string kept = text("The ground that both surveys searched holds {} of the {} points of the first, and "
                                  "{} of the {} of the second. Only those are compared.",
                                  shared.cases(), cases.count(), shared.controls(), controls.count());
    if (shareKept(shared, cases, controls) < 0.25)
        progress.warn(text("{} The overall ratio is theirs, and may not hold elsewhere. If the surveys should overlap "
                           "more, check their surveyed areas.",
                           kept));
    else
        progress.inform(kept);
}

void remarkOnSharedPoints(const Pairing &shared, const Progress &progress)
{
    const auto always = [&](auto compare) {
        return allOf(shared.tallies, [&](const Tally &tally) { return compare(tally.cases, tally.controls); });
    };
    if (always(std::equal_to<>()))
        progress.warn(text("The two patterns are the very same. If they are two parts of one layer, give each its own "
                           "filter or count field."));
    else if (shared.basis == Pairing::Basis::Places && (always(std::less_equal<>()) || always(std::greater_equal<>())))
        progress.inform(
            text("Every point of one pattern is also in the other, so the ratio is that of a part to the whole. "
                 "If they should be separate, check their filters."));
}

/// As when one pattern is of addresses, and the other of the centres of villages or districts.
void warnOfCoarserPlaces(const Pairing &shared, const Progress &progress)
{
    for (const bool first : {true, false}) {
        const auto &[own, other] =
            first ? std::pair(&Tally::cases, &Tally::controls) : std::pair(&Tally::controls, &Tally::cases);
        const auto [ownTotal, otherTotal] =
            first ? std::pair(shared.cases(), shared.controls()) : std::pair(shared.controls(), shared.cases());
        double places = 0;
        double least = infinity;
        double most = 0;
        double otherPlaces = 0;
        for (const Tally &tally : shared.tallies)
            if (tally.*own > 0) {
                ++places;
                least = std::min(least, tally.*own);
                most = std::max(most, tally.*own);
            } else {
                ++otherPlaces;
            }
        if (shared.basis == Pairing::Basis::Places && ownTotal > 4 * places && most > least &&
            otherPlaces > 0.8 * otherTotal)
            progress.warn(
                text("The {} pattern has {} at each of its places on average, but the other is of single points "
                     "elsewhere. If those places stand for villages or districts, that is mistaken for a "
                     "difference: give them as polygons with a count, or as a {population}.",
                     first ? text("first") : text("second"), ownTotal / places));
    }
}

} // namespace

double Pairing::cases() const { return sumOf(tallies, &Tally::cases); }

double Pairing::controls() const { return sumOf(tallies, &Tally::controls); }

Pairing pairSurveys(const Survey &cases, const Survey &controls, const Progress &progress)
{
    if (!(cases.count() > 0 && controls.count() > 0))
        throw InputError(
            text("One of the two patterns has no points, so they have no ratio. Check its filter and counts."));
    Pairing shared = onSharedGround(cases, controls, progress.silent());
    const double information = totalInformation(shared);
    if (std::optional<Pairing> squares = betterSquares(information, cases, controls, progress.silent())) {
        progress.inform(text("The two surveys share little ground, so they are compared within {} squares of {} m that "
                             "hold some of each, and {} and {} of their points. That takes the ground of both in a "
                             "square to be alike, but for chance.",
                             squares->tallies.size(), sideOf(*squares), squares->cases(), squares->controls()));
        addSampleMoments(*squares, cases, controls, progress.silent());
        return std::move(*squares);
    }
    const bool isSliver = shareKept(shared, cases, controls) < 0.1;
    if (isSliver && information < tuning::leastInformation)
        refuseDistantSurveys(shared, cases, controls);
    if (information <= 0)
        throw InputError(text("The ground that both surveys searched holds {} points of the first and {} of the "
                              "second, so they have no ratio there. Check their surveyed areas.",
                              shared.cases(), shared.controls()));
    accountForUnshared(shared, cases, controls, progress);
    remarkOnSharedPoints(shared, progress);
    warnOfCoarserPlaces(shared, progress);
    addSampleMoments(shared, cases, controls, progress.silent());
    return shared;
}

} // namespace ppkrige
