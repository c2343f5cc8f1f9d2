#pragma once

#include "../support/numbers.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

namespace ppkrige {

/// Sums over pairs of places, by their distance and direction.
///
/// Distances are binned by the leading bits of their square as a float. That takes no root or logarithm, and gives
/// bins 0.2 to 0.4 % wide from the longest lag down to a 65,000th of it, which suits clusters of any size.
class LagTable {
public:
    static constexpr int bins = 32 * 128;
    static constexpr int sectors = 8;
    using Row = std::array<double, sectors>;

    /// `bins` itself takes whatever is beyond the longest lag. Lags are given as shares of that lag.
    static int binOf(float squaredLag)
    {
        std::int32_t bits = 0;
        std::memcpy(&bits, &squaredLag, sizeof bits);
        return std::min(std::max((bits >> 16) - firstBits, 0), bins);
    }

    static double lowerEdge(int bin)
    {
        const std::int32_t bits = (bin + firstBits) << 16;
        float squaredLag = 0;
        std::memcpy(&squaredLag, &bits, sizeof bits);
        return bin == 0 ? 0 : std::sqrt(static_cast<double>(squaredLag));
    }

    /// Eight equal sectors of the half turn, in no useful order, found without a branch or an arctangent.
    static int sectorOf(float dx, float dy)
    {
        constexpr float tanOfSector = 0.41421356F;
        const float across = std::abs(dx);
        const float up = std::abs(dy);
        return static_cast<int>(up > tanOfSector * across) + static_cast<int>(up > across) +
               static_cast<int>(tanOfSector * up > across) + 4 * static_cast<int>(dx * dy < 0);
    }

    Row &operator[](int bin) { return m_rows[bin]; }
    const Row &operator[](int bin) const { return m_rows[bin]; }

    void add(const LagTable &other, double factor = 1)
    {
        for (int bin = 0; bin < bins; ++bin)
            for (int sector = 0; sector < sectors; ++sector)
                m_rows[bin][sector] += factor * other[bin][sector];
    }

private:
    static constexpr std::int32_t firstBits = (127 - 32) * 128;
    std::vector<Row> m_rows = std::vector<Row>(bins + 1);
};

} // namespace ppkrige
