#include "calendar.h"

#include "../tuning.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ppkrige {
namespace {

double phaseOf(const DatedPeriod &period, double day)
{
    return (day - static_cast<double>(period.firstDay)) / static_cast<double>(period.days);
}

/// The share that was covered of a period which starts a run of watched ones, or ends it. That goes by when in their
/// periods the other records fell, so that a survey of each June does not seem to have missed its first five months.
double coveredShareOf(const DatedPeriod &end, bool starts, const std::vector<const DatedPeriod *> &others)
{
    const auto [earliest, latest] = std::minmax_element(end.recorded.begin(), end.recorded.end());
    const double from = starts ? phaseOf(end, static_cast<double>(*earliest)) : 0;
    const double to = starts ? 1 : phaseOf(end, static_cast<double>(*latest + 1));
    double within = 0;
    double all = 0;
    std::set<Index> daysBeyond;
    for (const DatedPeriod *other : others)
        for (const Index day : other->recorded) {
            const double phase = phaseOf(*other, static_cast<double>(day) + 0.5);
            ++all;
            if (phase >= from && phase <= to)
                ++within;
            else
                daysBeyond.insert(day);
        }
    const double share = within >= 10 ? within / all : to - from;
    // It takes both that the others have records on such days, and that its own are too many to have missed them.
    const double missed = (1 - to + from) * static_cast<double>(end.days);
    const double withRecords =
        static_cast<double>(daysBeyond.size()) / (missed * static_cast<double>(others.size()) + 0.01);
    const double chance =
        std::max(std::pow(std::max(0.0, 1 - withRecords), missed), std::pow(share, length(end.recorded) - 1));
    return chance < tuning::unlikelyGap ? share : 1;
}

/// Records for each period, over those from `start` on in one direction until a few have had any.
double rateFrom(const std::vector<DatedPeriod> &periods, Index start, Index step)
{
    double records = 0;
    double passed = 0;
    for (Index k = start, filled = 0; k >= 0 && k < length(periods) && filled < 5; k += step, ++passed) {
        records += static_cast<double>(periods[k].recorded.size());
        filled += periods[k].recorded.empty() ? 0 : 1;
    }
    // A series that dwindles to nothing is not interrupted.
    return std::min(records / passed, static_cast<double>(periods[start].recorded.size()));
}

/// One for a period that was watched at all, and otherwise zero.
std::vector<double> watchedAmong(const std::vector<DatedPeriod> &periods)
{
    std::vector<double> watched(periods.size(), 1);
    for (Index before = 0, after = 1; after < length(periods); ++after) {
        if (periods[after].recorded.empty())
            continue;
        const auto empty = static_cast<double>(after - before - 1);
        if (empty > 0 &&
            empty * std::sqrt(rateFrom(periods, before, -1) * rateFrom(periods, after, 1)) > tuning::missedRecords)
            std::fill(watched.begin() + before + 1, watched.begin() + after, 0);
        before = after;
    }
    return watched;
}

} // namespace

std::vector<double> coveredShares(const std::vector<DatedPeriod> &periods)
{
    const std::vector<double> watched = watchedAmong(periods);
    std::vector<const DatedPeriod *> inner, firsts, lasts;
    for (std::size_t k = 0; k < periods.size(); ++k) {
        const bool follows = k > 0 && watched[k - 1] > 0;
        const bool precedes = k + 1 < periods.size() && watched[k + 1] > 0;
        // A period by itself is a visit, and has nothing to be cut from.
        if (watched[k] > 0 && (follows || precedes))
            (follows && precedes ? inner : precedes ? firsts : lasts).push_back(&periods[k]);
    }
    std::vector<double> shares = watched;
    for (const bool starts : {true, false})
        for (const DatedPeriod *end : starts ? firsts : lasts)
            shares[end - periods.data()] = coveredShareOf(*end, starts,
                                                          !inner.empty() ? inner
                                                          : starts       ? lasts
                                                                         : firsts);
    return shares;
}

} // namespace ppkrige
