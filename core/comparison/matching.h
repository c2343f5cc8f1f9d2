#pragma once

#include "../survey/survey.h"
#include "pairing.h"

namespace ppkrige {

/// On the ground that both surveys searched: by places, or by plots if either has any. It may have no tallies.
Pairing onSharedGround(const Survey &cases, const Survey &controls, const Progress &progress);

/// In squares of ever larger sides, as long as enough of them hold ground of both surveys.
std::vector<Pairing> inSquares(const Survey &cases, const Survey &controls, const Progress &progress);

/// The effort on the ground where a survey located its points. The survey must outlive this.
class EffortLookup {
public:
    EffortLookup(const Survey &survey, const Progress &progress);

    /// At a place of its window. Zero where it is unknown.
    double at(const Point &place) const;
    /// The mean over some ground, with zero for the part outside the window.
    double over(const Window &ground) const;

private:
    const Window &m_window;
    Raster m_effort;
};

} // namespace ppkrige
