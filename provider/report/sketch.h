#pragma once

#include "../output/legend.h"

#include <QImage>

namespace ppkrige {

/// About `side` by `side` of its cells, picked so that peaks keep their height.
Raster sketchOf(const Raster &map, double side);

/// A pixel for each cell.
QByteArray pngOf(const Raster &values, const Legend &legend, const QColor &noValue = Qt::transparent);
QByteArray pngOf(const QImage &image);

} // namespace ppkrige
