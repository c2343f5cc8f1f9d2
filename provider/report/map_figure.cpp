#include "map_figure.h"

#include "../messages.h"
#include "core/survey/grid_size.h"
#include "core/survey/resample.h"
#include "svg.h"

#include <QBuffer>
#include <QImage>

#include <cmath>

namespace ppkrige {
namespace {

constexpr double widest = 640;
constexpr double tallest = 560;
constexpr Point inset{2, 10};

QByteArray pngOf(const Raster &values, const std::vector<QColor> &stops, double lowest, double highest)
{
    QImage image(static_cast<int>(values.cols()), static_cast<int>(values.rows()), QImage::Format_ARGB32);
    for (int row = 0; row < image.height(); ++row)
        for (int col = 0; col < image.width(); ++col) {
            const double value = values(row, col);
            image.setPixel(col, row,
                           std::isnan(value) ? 0 : colourAt(stops, (value - lowest) / (highest - lowest)).rgba());
        }
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return buffer.data();
}

void drawColourBar(Svg &svg, const Point &corner, double height, const MapLegend &legend, const Stretch &stretch)
{
    Raster ramp({0, 0, 1, 128, 1});
    ramp.assign([](Index row) { return 1 - static_cast<double>(row) / 127; });
    svg.image(corner, 14, height, pngOf(ramp, stopsOf(legend.palette), 0, 1));
    for (const double tick : ticksIn(stretch.lowest, stretch.highest, 6)) {
        const double down = height * (stretch.highest - tick) / (stretch.highest - stretch.lowest);
        svg.label({corner.x + 19, corner.y + down + 4}, tr("{}", tick));
    }
    svg.label({corner.x + 90, corner.y + height / 2}, legend.label, "middle", true);
}

} // namespace

QString mapFigure(const Raster &values, const MapLegend &legend, const Window &outline, const PointPattern &points)
{
    const Box box = values.grid().bounds();
    const double scale = std::min(widest / box.width(), tallest / box.height());
    const double height = std::max(scale * box.height(), 220.0);
    const auto place = [&](const Point &p) {
        return Point{inset.x + scale * (p.x - box.left), inset.y + scale * (box.top - p.y)};
    };
    Stretch stretch(values, legend.factor, legend.palette);
    if (legend.palette == Palette::Residual) {
        stretch.highest = std::max({stretch.highest, -stretch.lowest, 2.0});
        stretch.lowest = -stretch.highest;
    }

    Svg svg(height + 52);
    const Raster shown = values.grid().cell * scale < 1 ? meanOver(values, Grid::over(box, 1 / scale)) : values;
    svg.image(inset, scale * shown.grid().bounds().width(), scale * shown.grid().bounds().height(),
              pngOf(shown, stopsOf(legend.palette), stretch.lowest / legend.factor, stretch.highest / legend.factor));
    // More than this would hide the map, and swell the page.
    constexpr std::size_t mostMarks = 5000;
    const Window visible = outline.clipped(box.grown(0.5 / scale));
    for (const Ring &ring : visible.rings().size() <= mostMarks / 5 ? visible.rings() : std::vector<Ring>()) {
        std::vector<Point> line{place(ring.back())};
        for (const Point &corner : ring)
            if (const Point next = place(corner);
                &corner == &ring.back() || std::hypot(next.x - line.back().x, next.y - line.back().y) > 1)
                line.push_back(next);
        svg.line(line, R"(fill="none" stroke="#999" stroke-width="0.9")");
    }
    for (const Point &point : points.size() <= mostMarks ? points : PointPattern())
        if (box.contains(point))
            svg.dot(place(point), 1.2, R"(fill="#fff" stroke="#000" stroke-width="0.3")");
    drawColourBar(svg, {inset.x + scale * box.width() + 16, inset.y}, height, legend, stretch);

    const double bar = roundSizeDown(160 / scale);
    svg.line({{inset.x, height + 32}, {inset.x + scale * bar, height + 32}}, R"(stroke="#333" stroke-width="3")");
    svg.label({inset.x + scale * bar + 8, height + 36}, bar >= 1000 ? tr("{} km", bar / 1000) : tr("{} m", bar));
    return svg.finish();
}

} // namespace ppkrige
