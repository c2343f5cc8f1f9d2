#pragma once

#include "survey.h"

#include <optional>

namespace ppkrige {

/// The distinct places, each with the sum of its counts, from left to right.
PointPattern placesOf(PointPattern points, const Progress &progress = {});

/// The places, if any, that hold so much more than all others that they may be a stand-in for an unknown one,
/// such as a geocoder's fallback address. The largest comes first.
PointPattern suspiciousPlaces(PointPattern places);

/// Whether the places keep about one distance from their nearest neighbours, as on a lattice in any coordinates.
bool evenlySpaced(const PointPattern &places);

/// Whether the places hold several points each, in numbers that resemble their neighbours'. Groups met by chance do
/// not.
bool standForTheirSurroundings(const PointPattern &places);

/// The survey as counts in the parts of its window, if there are many and each has all its points at one place, as
/// when records carry the position of their plot.
std::optional<Survey> countedAtCentres(const Survey &survey);

/// Σc²/Σc for their counts c.
double dispersionOf(const PointPattern &places);

} // namespace ppkrige
