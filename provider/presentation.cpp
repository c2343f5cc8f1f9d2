#include "presentation.h"

#include "core/support/ranges.h"
#include "messages.h"

#include <array>
#include <cmath>

namespace ppkrige {

double toDigits(double value, int digits, bool upwards)
{
    if (value <= 0)
        return 0;
    const double step = std::pow(10.0, std::floor(std::log10(value)) + 1 - digits);
    return (upwards ? std::ceil(value / step) : std::round(value / step)) * step;
}

QString AreaUnit::label() const { return tr(perEffort ? "per {} and unit of effort" : "per {}", name); }

AreaUnit AreaUnit::suiting(double density) const
{
    const std::array<AreaUnit, 6> units{{{tr("m²"), 1},
                                         {tr("ha"), 1e4},
                                         {tr("km²"), 1e6},
                                         {tr("100 km²"), 1e8},
                                         {tr("10,000 km²"), 1e10},
                                         {tr("million km²"), 1e12}}};
    const bool isMetric = anyOf(units, [&](const AreaUnit &unit) { return unit.name == name; });
    if (!isMetric || !(density > 0) || (density >= 1 && density <= 1e4))
        return *this;
    const AreaUnit &handy = *std::find_if(units.begin(), units.end() - 1, [&](const AreaUnit &unit) {
        return density * unit.squareMetres / squareMetres >= 1;
    });
    return {handy.name, handy.squareMetres, perEffort};
}

QString densityInWords(double density, const AreaUnit &unit)
{
    const AreaUnit shown = unit.suiting(density * unit.squareMetres);
    return tr("{} {}", toDigits(density * shown.squareMetres, 3), shown.label());
}

AreaUnit unitOfArea(double area)
{
    return area < 1e4 ? AreaUnit{tr("m²"), 1} : area < 1e6 ? AreaUnit{tr("ha"), 1e4} : AreaUnit{tr("km²"), 1e6};
}

QString areaInWords(double area)
{
    const AreaUnit unit = unitOfArea(area);
    return tr("{} {}", area / unit.squareMetres, unit.name);
}

QString asPlainLabel(const QString &usersText) { return usersText.simplified().replace("[%", "[ %"); }

} // namespace ppkrige
