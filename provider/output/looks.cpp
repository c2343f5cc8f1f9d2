#include "looks.h"

namespace ppkrige {

// With a fill that is more opaque, LayerOrder would put it under the core areas.
Look plannedLook() { return {{33, 102, 172}, Qt::white, 0.25}; }

Look hotspotLook() { return {{255, 45, 0, 127}, {150, 10, 20}, 0.35}; }

Look coreAreaLook(double share)
{
    return share > 0.5 ? Look{Qt::transparent, {140, 140, 140}, 0.15, true} : Look{Qt::transparent, {70, 70, 70}, 0.15};
}

Look sideLook(bool higher)
{
    return higher ? Look{Qt::transparent, {103, 0, 31}, 0.4} : Look{Qt::transparent, {5, 48, 97}, 0.4, true};
}

} // namespace ppkrige
