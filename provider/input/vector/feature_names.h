#pragma once

#include <qgsfeature.h>

#include <vector>

namespace ppkrige {

/// The values of the text field that best names one or more features. Empty if none tells them apart.
QStringList namesOfFeatures(const std::vector<QgsFeature> &features);

} // namespace ppkrige
