#pragma once

#include "core/support/progress.h"
#include "legend.h"
#include "target.h"

#include <QDomDocument>

// How results are drawn, as QML, and the files that keep it.

class QgsMapLayer;

namespace ppkrige {

/// A QML document with only its root, for categories such as "Symbology|Labeling".
QDomDocument emptyStyle(const char *categories);

/// The style that the user has saved for this output. Processing loads a result without it.
std::optional<QByteArray> usersStyle(const Target &target);

/// Puts the style beside the output, where QGIS looks for it. QGIS finds it by the name before the ending, so it is
/// left out if it would also dress another dataset or layer. A style that the user saved there stays. An empty one only
/// removes that of an earlier output.
void saveStyle(const QByteArray &style, const Target &target, const Progress &progress);

/// Leaves the layer as it is if the style is empty.
void applyStyle(QgsMapLayer &layer, const QByteArray &style);

/// As QML.
QByteArray rasterStyle(const Legend &legend);

/// Filled by the legend's classes of the field. Such a legend has no heading, so any quantity leads its first row.
QByteArray classedStyle(const QString &field, const Legend &legend, const QString &quantity = {});
/// The same for lines, with the highest on top.
QByteArray lineStyle(const QString &field, const Legend &legend, const QString &quantity);
/// Each is labelled with its rank.
QByteArray hotspotStyle(const QString &meaning);
/// Points, labelled likewise.
QByteArray planStyle();
/// By the field percent, of these things.
QByteArray coreAreaStyle(const QString &things);
/// By the field side, of this threshold.
QByteArray sideStyle(const QString &threshold);
/// By the field side, which is rising or falling.
QByteArray changeStyle();
/// By whether the field observed lies above upper, below lower, or between them.
QByteArray surpriseStyle();

} // namespace ppkrige
