#include "map_figure.h"

#include "../messages.h"
#include "core/support/ranges.h"
#include "core/survey/grid_size.h"
#include "core/survey/locator.h"
#include "core/survey/resample.h"
#include "sketch.h"
#include "svg.h"

#include <QPainter>

#include <cmath>

namespace ppkrige {
namespace {

constexpr double tallest = 560;
constexpr Point inset{2, 10};
/// More than this would hide the map, and swell the page.
constexpr std::size_t mostMarks = 5000;

QString attributesOf(const Look &look)
{
    constexpr double pixelsInMillimetre = 3.8;
    return QString(R"(fill="%1" fill-opacity="%2" stroke="%3" stroke-width="%4" stroke-linejoin="round"%5)")
        .arg(look.fill.name(), QString::number(look.fill.alphaF(), 'f', 2), look.line.name(),
             QString::number(pixelsInMillimetre * look.width, 'f', 2),
             QString(look.dashed ? R"( stroke-dasharray="4 2")" : ""));
}

QString headingOf(const Legend &legend)
{
    constexpr int longest = 44;
    return legend.heading.size() > longest ? legend.heading.left(longest) + QChar(0x2026) : legend.heading;
}

/// With its margin, and at most half the page.
double widthOf(const Legend &legend)
{
    double letters = static_cast<double>(headingOf(legend).size()) - 3;
    for (const Legend::Stop &stop : legend.stops)
        letters = std::max(letters, static_cast<double>(stop.label.size()));
    return std::min(46 + 7.4 * letters, Svg::width / 2);
}

void drawLegend(Svg &svg, Point corner, const Legend &legend)
{
    svg.label({corner.x, corner.y + 12}, headingOf(legend));
    for (const Legend::Stop &stop : legend.stops) {
        corner.y += 22;
        svg.rectangle(corner, 20, 16, attributesOf({stop.colour, Qt::gray, 0.15}));
        svg.label({corner.x + 26, corner.y + 13}, stop.label);
    }
}

/// A box of ground on the page.
class Frame {
public:
    Frame(const Box &box, const Legend &legend)
        : m_box(box), m_scale(std::min((Svg::width - widthOf(legend)) / box.width(), tallest / box.height())),
          m_height(std::max(m_scale * box.height(), 220.0)), m_svg(m_height + 52)
    {
    }

    void drawRaster(const Raster &values, const Legend &legend)
    {
        // Empty ground is white, and must not look like land.
        const QColor unmapped(226, 226, 226);
        const Raster shown =
            values.grid().cell * m_scale < 1 ? meanOver(values, Grid::over(m_box, 1 / m_scale)) : values;
        m_svg.image(place({shown.grid().left, shown.grid().top}), m_scale * shown.grid().bounds().width(),
                    m_scale * shown.grid().bounds().height(), pngOf(shown, legend, unmapped));
        // A threshold may stand beyond the top.
        const double top = std::find_if(legend.stops.begin(), legend.stops.end(), [&](const Legend::Stop &stop) {
                               return stop.colour == legend.stops.back().colour;
                           })->value;
        if (const double peak = legend.factor * values.largest(); peak > 1.1 * top)
            m_key << tr("The colours end at {} {}, and higher values take the last one. The highest is {}.", top,
                        legend.unit, peak);
    }

    void drawGround(const Window &ground, const QString &style, std::size_t mostRings = 4 * mostMarks)
    {
        const Window visible = ground.clipped(m_box.grown(0.5 / m_scale));
        if (visible.rings().size() > mostRings)
            return;
        std::vector<Ring> rings;
        for (const Ring &ring : visible.rings()) {
            Ring &line = rings.emplace_back(1, place(ring.front()));
            for (const Point &corner : ring)
                if (const Point next = place(corner); distanceBetween(next, line.back()) > 1)
                    line.push_back(next);
        }
        m_svg.shape(rings, style);
    }

    void drawSurvey(const Window &outline, const PointPattern &points)
    {
        drawGround(outline, R"(fill="none" stroke="#888" stroke-width="1" stroke-linecap="round")", mostMarks / 5);
        if (points.empty() || points.size() > mostMarks)
            return;
        m_key << tr("Black dots are the points that were found.");
        for (const Point &point : points)
            if (m_box.contains(point))
                m_svg.dot(place(point), points.size() > 300 ? 0.7 : 1.8, R"(fill="#141414" fill-opacity="0.7")");
    }

    /// In the middle of the ground, if it is there and the words about fit.
    void drawName(const Window &ground, const QString &name)
    {
        const Box &box = ground.bounds();
        const Point middle = box.centre();
        if (m_scale * box.width() > 7 * static_cast<double>(name.size()) && m_scale * box.height() > 14 &&
            Locator(ground).locate(middle) != Location::Outside)
            m_svg.tag(place(middle), name);
    }

    /// On the ground if there is room, and else beside it, unless an earlier one is in the way.
    void drawNumber(const Window &ground, const QString &number)
    {
        const Ring &edge = ground.rings().front();
        const Point middle = ground.bounds().centre();
        const bool fits = m_scale * ground.meanChord() > 18 && Locator(ground).locate(middle) != Location::Outside;
        const auto byEasting = [](const Point &one, const Point &other) { return one.x < other.x; };
        Point at = place(fits ? middle : *std::max_element(edge.begin(), edge.end(), byEasting));
        at.x += fits ? 0 : 8;
        tagUnlessCrowded(at, number);
    }

    /// However small it is, it shows.
    void drawDisc(const Point &centre, double radius, const Look &look)
    {
        m_svg.dot(place(centre), std::max(3.0, m_scale * radius), attributesOf(look));
    }

    /// As a picture, since there may be a million. The last are on top.
    void drawLines(const std::vector<ShadedLine> &lines, const Legend &legend)
    {
        constexpr double sharpness = 2;
        const QSizeF size(m_scale * m_box.width(), m_scale * m_box.height());
        QImage image((sharpness * size).toSize(), QImage::Format_ARGB32_Premultiplied);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.scale(sharpness, sharpness);
        painter.translate(-inset.x, -inset.y);
        for (const auto &[path, value] : lines) {
            const Index number = countIf(legend.stops, [&, shown = legend.factor * value](const Legend::Stop &stop) {
                return stop.value < shown;
            });
            painter.setPen(
                QPen(legend.colourAt(legend.factor * value), 2.6 * widthOfLines(number), Qt::SolidLine, Qt::RoundCap));
            QPolygonF line;
            for (const Point &vertex : *path)
                line << QPointF(place(vertex).x, place(vertex).y);
            painter.drawPolyline(line);
        }
        m_svg.image(inset, size.width(), size.height(), pngOf(image));
    }

    void drawNumber(const Point &spot, const QString &number)
    {
        tagUnlessCrowded({place(spot).x + 9, place(spot).y - 7}, number);
    }
    Figure finish(const Legend &legend)
    {
        drawLegend(m_svg, {inset.x + m_scale * m_box.width() + 16, inset.y}, legend);
        const double bar = roundSizeDown(160 / m_scale);
        m_svg.line({{inset.x, m_height + 32}, {inset.x + m_scale * bar, m_height + 32}},
                   R"(stroke="#333" stroke-width="3")");
        m_svg.label({inset.x + m_scale * bar + 8, m_height + 36},
                    bar >= 1000 ? tr("{} km", bar / 1000) : tr("{} m", bar));
        return {m_svg.finish(), m_key};
    }

private:
    void tagUnlessCrowded(const Point &at, const QString &number)
    {
        const auto clashes = [&](const Point &other) { return distanceBetween(at, other) < 14; };
        if (anyOf(m_numbered, clashes))
            return;
        m_numbered.push_back(at);
        m_svg.tag(at, number);
    }

    Point place(const Point &p) const
    {
        return {inset.x + m_scale * (p.x - m_box.left), inset.y + m_scale * (m_box.top - p.y)};
    }

    Box m_box;
    double m_scale;
    double m_height;
    Svg m_svg;
    QStringList m_key;
    std::vector<Point> m_numbered;
};

} // namespace

Figure mapFigure(const Raster &values, const Legend &legend, const Window &outline, const PointPattern &points,
                 const std::vector<Overlay> &overlays)
{
    Frame frame(values.grid().bounds(), legend);
    frame.drawRaster(values, legend);
    frame.drawSurvey(outline, points);
    for (const Overlay &overlay : overlays)
        frame.drawGround(*overlay.ground, attributesOf(overlay.look));
    for (const Overlay &overlay : overlays)
        if (!overlay.name.isEmpty())
            frame.drawNumber(*overlay.ground, overlay.name);
    return frame.finish(legend);
}

Figure planFigure(const Raster &values, const Legend &legend, const Window &outline, const std::vector<Point> &plots,
                  double radius)
{
    Frame frame(values.grid().bounds().joined(boundsOf(plots)), legend);
    frame.drawRaster(values, legend);
    frame.drawSurvey(outline, {});
    for (const Point &plot : plots)
        frame.drawDisc(plot, radius, plannedLook());
    for (Index k = 0; k < std::min<Index>(length(plots), mostRanksShown); ++k)
        frame.drawNumber(plots[k], QString::number(k + 1));
    return frame.finish(legend);
}

QString smallMaps(const std::vector<SmallMap> &maps, const Legend &legend)
{
    constexpr Point gap{8, 28};
    const Box box = maps.front().values->grid().bounds();
    const double room = Svg::width - widthOf(legend);
    const Index across =
        std::clamp<Index>(std::lround(std::sqrt(static_cast<double>(maps.size()) * box.height() / box.width())), 1, 5);
    const double step = room / static_cast<double>(across);
    const double scale = std::min((step - gap.x) / box.width(), tallest / 2 / box.height());
    const auto cornerOf = [&](Index k) {
        const auto [row, col] = std::div(k, across);
        return Point{static_cast<double>(col) * step,
                     gap.y + static_cast<double>(row) * (scale * box.height() + gap.y)};
    };
    Svg svg(std::max(cornerOf(length(maps) - 1).y + scale * box.height() + 4, 190.0));
    for (Index k = 0; k < length(maps); ++k) {
        const Point corner = cornerOf(k);
        svg.label({corner.x, corner.y - 6}, maps[k].name.left(static_cast<int>(step / 8)));
        // Empty ground is white, and would have no edge.
        svg.rectangle(corner, scale * box.width(), scale * box.height(), R"(fill="#ececec")");
        svg.image(corner, scale * box.width(), scale * box.height(), pngOf(*maps[k].values, legend));
    }
    drawLegend(svg, {room + 8, inset.y}, legend);
    return svg.finish();
}

Figure lineFigure(std::vector<ShadedLine> lines, const Legend &legend, const std::vector<Point> &numbered)
{
    Box box;
    for (const ShadedLine &line : lines)
        box = box.joined(boundsOf(*line.path));
    std::stable_sort(lines.begin(), lines.end(),
                     [](const ShadedLine &one, const ShadedLine &other) { return one.value < other.value; });
    Frame frame(box.grown(box.longerSide() / 50), legend);
    frame.drawLines(lines, legend);
    for (std::size_t k = 0; k < numbered.size(); ++k)
        frame.drawNumber(numbered[k], QString::number(k + 1));
    return frame.finish(legend);
}

Figure zoneFigure(std::vector<ShadedZone> zones, const Legend &legend, const Window &outline)
{
    Box box;
    for (const ShadedZone &zone : zones)
        box = box.joined(zone.ground->bounds());
    // Zones may overlap, and a large one must not hide those within it.
    std::stable_sort(zones.begin(), zones.end(), [](const ShadedZone &one, const ShadedZone &other) {
        return one.ground->area() > other.ground->area();
    });
    Frame frame(box, legend);
    for (const ShadedZone &zone : zones)
        frame.drawGround(*zone.ground, attributesOf({legend.colourAt(legend.factor * zone.value), Qt::gray,
                                                     zones.size() < 500 ? 0.15 : 0.03}));
    frame.drawSurvey(outline, {});
    constexpr std::size_t mostNames = 100;
    if (zones.size() <= mostNames)
        for (const ShadedZone &zone : zones)
            frame.drawName(*zone.ground, zone.name);
    return frame.finish(legend);
}

} // namespace ppkrige
