#pragma once

#include "core/survey/raster.h"

#include <QColor>

#include <memory>
#include <vector>

class QgsColorRamp;

namespace ppkrige {

enum class Palette { Intensity, Error, Probability, Residual };

/// Evenly spaced, from the lowest value to the highest.
std::vector<QColor> stopsOf(Palette palette);
std::unique_ptr<QgsColorRamp> rampOf(Palette palette);
QColor colourAt(const std::vector<QColor> &stops, double share);

/// The values that a ramp should span. A few sharp peaks would leave the rest of a map dark, so they saturate.
struct Stretch {
    Stretch(const Raster &values, double factor, Palette palette);

    double lowest = 0;
    double highest = 1;
    bool saturates = false;
};

} // namespace ppkrige
