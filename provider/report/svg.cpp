#include "svg.h"

#include "../messages.h"
#include "core/survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

QString pixels(double value) { return QString::number(value, 'f', 1); }

QString frame(const Point &corner, double across, double down)
{
    return QString(R"(x="%1" y="%2" width="%3" height="%4")")
        .arg(pixels(corner.x), pixels(corner.y), pixels(across), pixels(down));
}

} // namespace

void Svg::line(const std::vector<Point> &points, const QString &style)
{
    QString path;
    bool drawing = false;
    for (const Point &point : points) {
        const bool finite = std::isfinite(point.x + point.y);
        if (finite)
            path += (drawing ? "L" : "M") + pixels(point.x) + " " + pixels(point.y);
        drawing = finite;
    }
    m_body += QString("<path d=\"%1\" %2/>\n").arg(path, style);
}

void Svg::shape(const std::vector<Ring> &rings, const QString &style)
{
    QString path;
    for (const Ring &ring : rings) {
        for (const Point &point : ring)
            path += (&point == &ring.front() ? "M" : "L") + pixels(point.x) + " " + pixels(point.y);
        path += "Z";
    }
    if (!rings.empty())
        m_body += QString("<path d=\"%1\" %2/>\n").arg(path, style);
}

void Svg::rectangle(const Point &corner, double across, double down, const QString &style)
{
    m_body += QString("<rect %1 %2/>\n").arg(frame(corner, across, down), style);
}

void Svg::dot(const Point &centre, double radius, const QString &style)
{
    m_body += QString("<circle cx=\"%1\" cy=\"%2\" r=\"%3\" %4/>\n")
                  .arg(pixels(centre.x), pixels(centre.y), pixels(radius), style);
}

void Svg::label(const Point &at, const QString &words, const char *anchor, bool upright)
{
    m_body +=
        QString("<text transform=\"translate(%1 %2) rotate(%3)\" text-anchor=\"%4\">%5</text>\n")
            .arg(pixels(at.x), pixels(at.y), QString(upright ? "-90" : "0"), QString(anchor), words.toHtmlEscaped());
}

void Svg::tag(const Point &centre, const QString &words)
{
    // Twice, since Qt's SVG renderer knows no paint-order.
    for (const char *style :
         {R"(fill="#fff" stroke="#fff" stroke-width="3" stroke-linejoin="round")", R"(fill="#000")"})
        m_body += QString("<text x=\"%1\" y=\"%2\" text-anchor=\"middle\" font-size=\"12\" %3>%4</text>\n")
                      .arg(pixels(centre.x), pixels(centre.y + 4), QString(style), words.toHtmlEscaped());
}

void Svg::image(const Point &corner, double across, double down, const QByteArray &png)
{
    m_body += QString("<image %1 preserveAspectRatio=\"none\" style=\"image-rendering:pixelated\" "
                      "xlink:href=\"data:image/png;base64,%2\"/>\n")
                  .arg(frame(corner, across, down), QString::fromLatin1(png.toBase64()));
}

QString Svg::finish() const
{
    return QString("<svg viewBox=\"0 0 %1 %2\" font-family=\"sans-serif\" font-size=\"13\" fill=\"#333\">\n%3</svg>\n")
        .arg(pixels(width), pixels(m_height), m_body);
}

std::vector<double> ticksIn(double lowest, double highest, int count)
{
    const double step = roundSizeUp((highest - lowest) / count);
    const double first = std::ceil(lowest / step - 1e-9);
    std::vector<double> ticks;
    // Adding zero turns a negative zero into one that prints well.
    for (int k = 0; k <= count && (first + k) * step <= highest + 1e-9 * step; ++k)
        ticks.push_back((first + k) * step + 0.0);
    return ticks;
}

} // namespace ppkrige
