#pragma once

#include <QString>

class QgsProcessingAlgorithm;

namespace ppkrige {

/// A pattern of the core, translated, and with our parameters for the options that it names.
std::string inOurTerms(const std::string &pattern);

/// Messages name parameters as scripts do, but a dialog shows only labels. This adds the label of each that is named.
QString withParameterKey(const QString &message, const QgsProcessingAlgorithm &algorithm);

} // namespace ppkrige
