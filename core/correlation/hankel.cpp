#include "hankel.h"

#include "../support/numbers.h"
#include "../support/special_functions.h"

#include <algorithm>
#include <cmath>

namespace ppkrige {

std::vector<std::vector<double>> hankelWeights(const std::vector<double> &r)
{
    // The transform turns over in about π / r.back(); eight steps to that miss a trough by 2 % at most.
    constexpr Index stepsPerTurn = 8;
    const Index turns = std::clamp<Index>(length(r), 16, 128);
    const double longestPiece = r.back() / static_cast<double>(2 * turns);
    std::vector<std::vector<double>> rows(stepsPerTurn * turns, std::vector<double>(r.size()));
    for (std::size_t node = 0; node < r.size(); ++node) {
        const double start = node == 0 ? 0 : r[node - 1];
        const double width = r[node] - start;
        const auto pieces = static_cast<int>(std::ceil(width / longestPiece));
        for (int sample = 0; sample < 2 * pieces; ++sample) {
            const int piece = sample / 2;
            const double share = (piece + 0.5 + (sample % 2 == 0 ? -0.5 : 0.5) / std::sqrt(3.0)) / pieces;
            const double at = start + share * width;
            for (Index step = 0; step < length(rows); ++step) {
                const double wavenumber = pi / r.back() * static_cast<double>(step) / stepsPerTurn;
                const double weight = pi * at * width / pieces * besselJ0(wavenumber * at);
                rows[step][node] += share * weight;
                rows[step][node == 0 ? 0 : node - 1] += (1 - share) * weight;
            }
        }
    }
    return rows;
}

} // namespace ppkrige
