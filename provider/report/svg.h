#pragma once

#include "core/survey/geometry.h"

#include <QString>

namespace ppkrige {

/// A drawing in pixels, with y downwards. `style` is a string of SVG attributes.
class Svg {
public:
    static constexpr double width = 760;

    explicit Svg(double height) : m_height(height) {}

    /// A NaN breaks the line.
    void line(const std::vector<Point> &points, const QString &style);
    /// Closed rings as one shape, in which those that run the other way are holes.
    void shape(const std::vector<Ring> &rings, const QString &style);
    void rectangle(const Point &corner, double across, double down, const QString &style);
    void dot(const Point &centre, double radius, const QString &style);
    void label(const Point &at, const QString &words, const char *anchor = "start", bool upright = false);
    /// Words centred on a point, which can be read on any colour.
    void tag(const Point &centre, const QString &words);
    void image(const Point &corner, double across, double down, const QByteArray &png);

    QString finish() const;

private:
    double m_height;
    QString m_body;
};

/// Round values within a range, about `count` of them.
std::vector<double> ticksIn(double lowest, double highest, int count);

} // namespace ppkrige
