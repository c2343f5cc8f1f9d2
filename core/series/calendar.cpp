#include "calendar.h"

#include "../tuning.h"

#include <algorithm>
#include <cmath>

namespace ppkrige {
namespace {

double phaseOf(const DatedPeriod &period, double day)
{
    return (day - static_cast<double>(period.firstDay)) / static_cast<double>(period.days);
}

/// The share of an end period that was covered. It goes by when in their periods the other records fell, so that a
/// survey of each June does not seem to have missed its first five months.
double coveredShareOf(const std::vector<DatedPeriod> &periods, bool ofFirst)
{
    const DatedPeriod &end = ofFirst ? periods.front() : periods.back();
    const auto [earliest, latest] = std::minmax_element(end.recorded.begin(), end.recorded.end());
    const double from = ofFirst ? phaseOf(end, static_cast<double>(*earliest)) : 0;
    const double to = ofFirst ? 1 : phaseOf(end, static_cast<double>(*latest + 1));
    // The other end may be cut too, and is asked only if it is all that there is.
    const std::size_t skipped = periods.size() > 2 ? 1 : 0;
    double within = 0;
    double all = 0;
    for (std::size_t k = skipped; k + skipped < periods.size(); ++k)
        for (const Index day : periods[k].recorded)
            if (&periods[k] != &end) {
                const double phase = phaseOf(periods[k], static_cast<double>(day) + 0.5);
                within += phase >= from && phase <= to ? 1 : 0;
                ++all;
            }
    const double share = within >= 10 ? within / all : to - from;
    // Records of one day often come together, so chance goes by the days.
    std::vector<Index> days = end.recorded;
    std::sort(days.begin(), days.end());
    const auto distinct = static_cast<double>(std::unique(days.begin(), days.end()) - days.begin());
    const double tries = std::sqrt(distinct * static_cast<double>(days.size()));
    return std::pow(share, tries) < tuning::unlikelyGap ? share : 1;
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

} // namespace

std::vector<double> coveredShares(const std::vector<DatedPeriod> &periods)
{
    std::vector<double> shares(periods.size(), 1);
    if (periods.size() < 2)
        return shares;
    shares.front() = coveredShareOf(periods, true);
    shares.back() = coveredShareOf(periods, false);
    for (Index before = 0, after = 1; after < length(periods); ++after) {
        if (periods[after].recorded.empty())
            continue;
        const double rate = std::min(rateFrom(periods, before, -1), rateFrom(periods, after, 1));
        if (rate * static_cast<double>(after - before - 1) > tuning::missedRecords)
            std::fill(shares.begin() + before + 1, shares.begin() + after, 0);
        before = after;
    }
    return shares;
}

} // namespace ppkrige
