#pragma once

#include <cstdint>

namespace ppkrige {

/// A number in [0, 1) that looks random but depends on `index` alone (the SplitMix64 finaliser).
inline double scramble(std::uint64_t index)
{
    index = (index + 0x9e3779b97f4a7c15U);
    index = (index ^ (index >> 30U)) * 0xbf58476d1ce4e5b9U;
    index = (index ^ (index >> 27U)) * 0x94d049bb133111ebU;
    return static_cast<double>((index ^ (index >> 31U)) >> 11U) * 0x1p-53;
}

} // namespace ppkrige
