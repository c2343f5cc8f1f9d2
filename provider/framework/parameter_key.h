#pragma once

#include <QString>

class QgsProcessingAlgorithm;

namespace ppkrige {

/// Messages name parameters as scripts do, but a dialog shows only labels. This adds the label of each that is named.
QString withParameterKey(const QString &message, const QgsProcessingAlgorithm &algorithm);

} // namespace ppkrige
