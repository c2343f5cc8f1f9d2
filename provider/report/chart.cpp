#include "chart.h"

#include "../messages.h"
#include "core/support/ranges.h"
#include "svg.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr Box plotArea{76, 34, Svg::width - 20, 350};

void draw(Svg &svg, Chart::Mark mark, const QString &colour, const std::vector<Point> &points)
{
    if (mark == Chart::Mark::Dots) {
        for (const Point &point : points)
            svg.dot(point, 3.5, QString(R"(fill="%1" fill-opacity="0.6")").arg(colour));
    } else if (mark == Chart::Mark::Band) {
        svg.line(points, QString(R"(fill="%1")").arg(colour));
    } else {
        svg.line(points, QString(R"(fill="none" stroke="%1" %2)")
                             .arg(colour, QString(mark == Chart::Mark::Line ? R"(stroke-width="2")"
                                                                            : R"(stroke-dasharray="5 4")")));
    }
}

std::vector<Point> sampleOf(Chart::Mark mark, double left)
{
    if (mark == Chart::Mark::Dots)
        return {{left + 12, 14}};
    if (mark == Chart::Mark::Band)
        return {{left, 8}, {left + 22, 8}, {left + 22, 20}, {left, 20}};
    return {{left, 14}, {left + 22, 14}};
}

} // namespace

void Chart::add(Mark mark, const QString &name, const QString &colour, const Values &x, const Values &y)
{
    Series series{mark, name, colour, {}};
    for (std::size_t k = 0; k < x.size(); ++k)
        series.points.push_back({x[k], y[k]});
    m_series.push_back(std::move(series));
}

void Chart::addBand(const QString &name, const QString &colour, const Values &x, const Values &lower,
                    const Values &upper)
{
    Series band{Mark::Band, name, colour, {}};
    for (std::size_t k = 0; k < x.size(); ++k)
        if (std::isfinite(lower[k] + upper[k])) {
            band.points.push_back({x[k], upper[k]});
            band.points.insert(band.points.begin(), {x[k], lower[k]});
        }
    m_series.push_back(std::move(band));
}

void Chart::nameAcross(Values x, std::vector<QString> names)
{
    m_named = std::move(x);
    m_names = std::move(names);
    spanOnlyDataAcross();
}

std::vector<std::pair<double, QString>> Chart::ticksAcross(double left, double right) const
{
    if (m_named.empty())
        return mapped(ticksIn(left, right, 8), [](double x) { return std::pair(x, tr("{}", x)); });
    std::vector<std::pair<double, QString>> ticks;
    for (std::size_t k = 0; k < m_named.size(); ++k) {
        const QString name = m_names[k].left(16);
        const double room = (right - left) * 11 * static_cast<double>(name.size() + 1) / plotArea.width();
        if (ticks.empty() || m_named[k] > ticks.back().first + room)
            ticks.emplace_back(m_named[k], name);
    }
    return ticks;
}

QString Chart::svg() const
{
    const double start = m_spansZeroAcross ? 0 : m_series.at(0).points.at(0).x;
    Box span{start, 0, start, 0};
    for (const Series &series : m_series)
        for (const Point &point : series.points)
            if (std::isfinite(point.x + point.y))
                span = span.joined({point.x, point.y, point.x, point.y});
    span.top = span.height() > 0 ? std::min(span.top + 0.04 * span.height(), m_cap) : 1;
    span.right = span.width() > 0 ? span.right : span.left + 1;
    // The names at the ends need room.
    const double margin = m_named.empty() ? 0 : 0.04 * span.width();
    span = {span.left - margin, span.bottom, span.right + margin, span.top};
    const auto place = [&](const Point &point) {
        return Point{plotArea.left + (point.x - span.left) / span.width() * plotArea.width(),
                     plotArea.top - (std::min(point.y, span.top) - span.bottom) / span.height() * plotArea.height()};
    };

    Svg svg(plotArea.top + 48);
    const QString rule = R"(stroke="#e6e6e6")";
    for (const auto &[x, name] : ticksAcross(span.left, span.right)) {
        svg.line({place({x, span.bottom}), place({x, span.top})}, rule);
        svg.label({place({x, 0}).x, plotArea.top + 18}, name, "middle");
    }
    for (const double y : ticksIn(span.bottom, span.top, 7)) {
        svg.line({place({span.left, y}), place({span.right, y})}, rule);
        svg.label({plotArea.left - 7, place({0, y}).y + 4}, tr("{}", y), "end");
    }
    svg.label({plotArea.left + plotArea.width() / 2, plotArea.top + 40}, m_xLabel, "middle");
    svg.label({14, plotArea.bottom + plotArea.height() / 2}, m_yLabel, "middle", true);
    double legendLeft = plotArea.left;
    for (const Series &series : m_series) {
        const std::vector<Point> points = mapped(series.points, place);
        draw(svg, series.mark, series.colour, points);
        if (series.name.isEmpty())
            continue;
        draw(svg, series.mark, series.colour, sampleOf(series.mark, legendLeft));
        svg.label({legendLeft + 28, 19}, series.name);
        // Room for the larger letters of a narrow screen.
        legendLeft += 42 + 10 * static_cast<double>(series.name.size());
    }
    svg.rectangle({plotArea.left, plotArea.bottom}, plotArea.width(), plotArea.height(),
                  R"(fill="none" stroke="#999")");
    return svg.finish();
}

} // namespace ppkrige
