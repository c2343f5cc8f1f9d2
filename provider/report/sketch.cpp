#include "sketch.h"

#include "core/survey/grid_size.h"

#include <QBuffer>

#include <cmath>

namespace ppkrige {

Raster sketchOf(const Raster &map, double side)
{
    const Grid few = gridOfAbout(square(side), map.grid().bounds(), map.grid().cell);
    return Raster::of(few, [&](Index cell) { return map[map.grid().cellAt(few.centre(cell))]; });
}

QByteArray pngOf(const Raster &values, const Legend &legend, const QColor &noValue)
{
    QImage image(static_cast<int>(values.cols()), static_cast<int>(values.rows()), QImage::Format_ARGB32);
    for (int row = 0; row < image.height(); ++row)
        for (int col = 0; col < image.width(); ++col) {
            const double value = values(row, col);
            image.setPixel(col, row,
                           std::isnan(value) ? noValue.rgba() : legend.colourAt(legend.factor * value).rgba());
        }
    return pngOf(image);
}

QByteArray pngOf(const QImage &image)
{
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return buffer.data();
}

} // namespace ppkrige
