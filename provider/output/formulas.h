#pragma once

#include <QString>

class QgsFeature;

namespace ppkrige {

/// With an apostrophe before it, if a spreadsheet would run it as a formula from a file of that format.
QString keptAsText(const QString &text, const QString &driver);
/// The same for each of its texts.
void keepAsText(QgsFeature &feature, const QString &driver);

} // namespace ppkrige
