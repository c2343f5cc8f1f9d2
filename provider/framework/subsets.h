#pragma once

#include "../input/vector/vector_input.h"

class QgsProcessingContext;

// What to say of a layer of which a run gets only part.

namespace ppkrige {

/// A sentence on its filter, and one on its selection, as far as it has them.
QStringList subsetsInWords(const VectorInput &input, const QgsVectorLayer &layer);

/// The name of the one feature that was selected, or that QGIS has got to while it iterates. Otherwise empty.
QString nameOfLoneFeature(const VectorInput &input, const QgsVectorLayer &layer, QgsProcessingContext &context);

} // namespace ppkrige
