#pragma once

#include "legend.h"

// How layers of polygons are drawn, as QML.

namespace ppkrige {

/// Filled by the legend's classes of the field. Such a legend has no heading, so any quantity leads its first row.
QByteArray classedStyle(const QString &field, const Legend &legend, const QString &quantity = {});
/// Each is labelled with its rank.
QByteArray hotspotStyle(const QString &meaning);
/// By the field percent, of these things.
QByteArray coreAreaStyle(const QString &things);
/// By the field side, of this threshold.
QByteArray sideStyle(const QString &threshold);
/// By whether the field observed lies above upper, below lower, or between them.
QByteArray surpriseStyle();

} // namespace ppkrige
