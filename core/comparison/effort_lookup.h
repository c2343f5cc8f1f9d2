#pragma once

#include "../survey/survey.h"

namespace ppkrige {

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
