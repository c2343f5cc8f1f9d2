#pragma once

#include "core/survey/raster.h"

#include <QColor>

#include <memory>
#include <vector>

class QgsColorRamp;

namespace ppkrige {

/// The last three diverge: a residual from zero, a ratio on a log scale, and a chance from one half.
enum class Palette { Intensity, Error, Probability, Residual, Ratio, EitherWay };

/// Evenly spaced, from the lowest value to the highest.
std::vector<QColor> stopsOf(Palette palette);
std::unique_ptr<QgsColorRamp> rampOf(Palette palette);
QColor colourAt(const std::vector<QColor> &stops, double share);

/// The values that a ramp should span. A few sharp peaks would leave the rest of a map dark, so they saturate.
struct Stretch {
    /// `neutral` is the ratio that means no difference.
    Stretch(const Raster &values, double factor, Palette palette, double neutral = 1);

    /// Keeps the colours for another raster, which may go beyond them.
    Stretch lentTo(const Raster &values, double factor) const;

    /// Between a value and how far up the ramp it is.
    double valueAt(double share) const;
    double shareOf(double value) const;

    double lowest = 0;
    double highest = 1;
    /// Whether values go on beyond the highest colour, and up to which.
    bool saturates = false;
    double peak = 0;
    bool logarithmic = false;
};

} // namespace ppkrige
