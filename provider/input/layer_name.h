#pragma once

#include <QString>

class QgsMapLayer;

namespace ppkrige {

/// What messages and reports call a layer.
QString nameOf(const QgsMapLayer &layer);

} // namespace ppkrige
