#include "value_tally.h"

#include <algorithm>
#include <array>
#include <cmath>

// The thresholds are judgements. tests/provider/doubts_test.cpp has the rasters that must and must not meet them.

namespace ppkrige {
namespace {

/// As many as a categorical covariate may have.
constexpr std::size_t mostCodes = 50;
/// A measurement seldom takes fewer values than this.
constexpr std::size_t fewCodes = 12;

bool isCustomaryFill(double value)
{
    constexpr std::array<double, 17> customary{-99, -999, -9999, -99999, -999999, -8888, -32767,     -32768,       255,
                                               999, 9999, 99999, 999999, 32767,   65535, 2147483647, -2147483648.0};
    // Some end in nines after the point too.
    return std::abs(value) >= 1e15 ||
           std::find(customary.begin(), customary.end(), std::trunc(value)) != customary.end();
}

} // namespace

void ValueTally::End::add(double value)
{
    if (value < extreme.value) {
        next = extreme.value;
        extreme = {value, 1};
    } else if (value == extreme.value) {
        ++extreme.count;
    } else {
        next = std::min(next, value);
    }
}

void ValueTally::add(double value)
{
    if (std::isnan(value))
        return;
    ++m_size;
    m_low.add(value);
    m_high.add(-value);
    if (!m_couldBeCodes || value == m_previous)
        return;
    m_codes.insert(value);
    m_couldBeCodes = value == std::round(value) && m_codes.size() <= mostCodes;
    ++(std::abs(value - m_previous) > 1 ? m_leaps : m_steps);
    m_previous = value;
}

std::optional<ValueTally::Extreme> ValueTally::isolatedEnd(bool onlyCustomary) const
{
    for (const double sign : {1, -1}) {
        const End &end = sign > 0 ? m_low : m_high;
        const End &other = sign > 0 ? m_high : m_low;
        const Extreme found{sign * end.extreme.value, end.extreme.count};
        // The other end may be a fill value too.
        const bool bothFilled = isCustomaryFill(-sign * other.extreme.value) && -other.next > end.next;
        const double gap = end.next - end.extreme.value;
        const double span = -(bothFilled ? other.next : other.extreme.value) - end.next;
        if (std::isinf(gap))
            continue;
        // A mask of 0 and 255 is no fault.
        const bool isMask = span == 0 && found.value == 255;
        const bool aloneBelowZero = sign > 0 && found.value < 0 && end.next >= 0;
        if (isCustomaryFill(found.value) && !isMask && (aloneBelowZero || gap > 0.5 * span))
            return found;
        if (!onlyCustomary && span > 0 && found.count > 2 && !m_couldBeCodes && gap > (found.value == 0 ? 1 : 3) * span)
            return found;
    }
    return {};
}

std::optional<ValueTally::Extreme> ValueTally::fillValue() const { return isolatedEnd(false); }

std::optional<ValueTally::Extreme> ValueTally::customaryFillValue() const { return isolatedEnd(true); }

std::vector<double> ValueTally::classCodes() const
{
    // Two classes give the same trend either way, and a few coarse pixels are bound to have few values.
    if (!m_couldBeCodes || m_codes.size() < 3 || m_size < 5 * length(m_codes))
        return {};
    // A measurement in whole numbers climbs by ones or is noisy. Classes come in patches, and leap between them.
    const bool isPatchy = m_leaps > m_steps && 3 * (m_leaps + m_steps) < m_size;
    if (m_codes.size() > fewCodes && !isPatchy)
        return {};
    return {m_codes.begin(), m_codes.end()};
}

} // namespace ppkrige
