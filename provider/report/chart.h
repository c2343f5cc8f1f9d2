#pragma once

#include "core/survey/geometry.h"

#include <QString>

namespace ppkrige {

/// A plot with linear axes that span its data and zero.
class Chart {
public:
    using Values = std::vector<double>;
    enum class Mark { Line, Dashes, Dots, Band };

    Chart(QString xLabel, QString yLabel) : m_xLabel(std::move(xLabel)), m_yLabel(std::move(yLabel)) {}

    /// A series without a name stays out of the legend.
    void add(Mark mark, const QString &name, const QString &colour, const Values &x, const Values &y);
    void addBand(const QString &name, const QString &colour, const Values &x, const Values &lower, const Values &upper);
    /// Values above this run along the top.
    void capAt(double highest) { m_cap = highest; }
    /// For an x whose zero means nothing.
    void spanOnlyDataAcross() { m_spansZeroAcross = false; }

    /// For an x that stands for these names. As many are shown as have room.
    void nameAcross(Values x, std::vector<QString> names);
    QString svg() const;

private:
    struct Series {
        Mark mark;
        QString name, colour;
        std::vector<Point> points;
    };

    std::vector<std::pair<double, QString>> ticksAcross(double left, double right) const;

    QString m_xLabel, m_yLabel;
    std::vector<Series> m_series;
    double m_cap = infinity;
    bool m_spansZeroAcross = true;
    Values m_named;
    std::vector<QString> m_names;
};

inline constexpr const char *dataColour = "#222222";
inline constexpr const char *modelColour = "#d1492e";
inline constexpr const char *bandColour = "#d5dde3";
inline constexpr const char *guideColour = "#888888";

} // namespace ppkrige
