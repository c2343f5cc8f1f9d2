#pragma once

#include "core/support/progress.h"
#include "target.h"

#include <QDomDocument>

namespace ppkrige {

/// A QML document with only its root, for categories such as "Symbology|Labeling".
QDomDocument emptyStyle(const char *categories);

/// The style that the user has saved for this output. Processing loads a result without it.
std::optional<QByteArray> usersStyle(const Target &target);

/// Puts the style beside the output, where QGIS looks for it. QGIS finds it by the name before the ending, so it is
/// left out if it would also dress another dataset or layer. A style that the user saved there stays. An empty one only
/// removes that of an earlier output.
void saveStyle(const QByteArray &style, const Target &target, const Progress &progress);

} // namespace ppkrige
