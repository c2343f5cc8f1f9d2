#pragma once

#include <cstdint>
#include <cstring>

namespace ppkrige {

/// exp(logarithm), held to where a wild trial step stays finite. Unlike std::exp, a loop over it can be vectorised.
inline double clampedExp(double logarithm)
{
    constexpr double widest = 60;
    const double raised = logarithm < -widest ? -widest : logarithm;
    const double held = raised > widest ? widest : raised;

    // Adding this rounds to a whole number, and leaves that with an exponent's bias in the lowest bits.
    constexpr double rounder = 0x1.8p52 + 1023;
    constexpr double logOfTwo = 0.6931471805599453;
    const double rounded = held * (1 / logOfTwo) + rounder;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &rounded, sizeof bits);
    bits <<= 52U;
    double powerOfTwo = 0;
    std::memcpy(&powerOfTwo, &bits, sizeof bits);

    // Taylor's series for what is left, in pairs of terms that can be worked out side by side.
    const double x = held - (rounded - rounder) * logOfTwo;
    const double x2 = x * x;
    const double x4 = x2 * x2;
    const double low = 1 + x + x2 * (1.0 / 2 + x * (1.0 / 6));
    const double middle = 1.0 / 24 + x * (1.0 / 120) + x2 * (1.0 / 720 + x * (1.0 / 5040));
    const double high = 1.0 / 40320 + x * (1.0 / 362880) + x2 * (1.0 / 3628800 + x * (1.0 / 39916800));
    return powerOfTwo * (low + x4 * (middle + x4 * high));
}

} // namespace ppkrige
