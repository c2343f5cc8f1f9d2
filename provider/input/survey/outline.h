#pragma once

#include "../vector/area.h"
#include "core/survey/hull.h"

namespace ppkrige {

/// The windows as one, with the hairline cracks closed that reprojection leaves between districts.
Area joinedGround(const std::vector<const Window *> &windows, const Progress &progress);
/// Whether they have too many parts to join, as pixels do.
bool areTooManyToJoin(const std::vector<const Window *> &windows);

/// The ground that a survey stands for: the windows with their holes, and the gaps between their pieces. Wide bays stay
/// out, as does all beyond the shore of a mainland. `areTracks` tells a winding track from a winding reserve.
Area outlineOfSurvey(const std::vector<const Window *> &windows, bool areTracks, const Progress &progress);

} // namespace ppkrige
