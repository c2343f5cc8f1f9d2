#include "totals_layer.h"

namespace ppkrige {
namespace {

QStringList ourFields() { return {"observed", "surveyed", "total", "std_error", "lower", "upper", "density"}; }

} // namespace

void TotalsLayer::expectTotals(Run &run, const char *output, const Plane &plane) const
{
    expect(run, output, plane, ourFields());
}

void TotalsLayer::writeTotals(Run &run, const char *output, const ZoneTable &table, const AreaUnit &unit,
                              const Progress &progress) const
{
    const auto valuesOf = [&](Index k) {
        const Window &ground = table.zones[k].whole;
        const ZoneTotal &zone = table.totals[k];
        if (ground.empty())
            return std::vector<double>(ourFields().size(), noData);
        return std::vector<double>{zone.observed,
                                   zone.surveyed,
                                   zone.total,
                                   zone.standardError,
                                   zone.interval.lower,
                                   zone.interval.upper,
                                   zone.total / ground.area() * unit.squareMetres};
    };
    const Legend legend = classLegend(table.densities(), unit, run.presentation());
    write(run, output, valuesOf, classedStyle("density", legend, run.presentation().quantity), progress);
}

} // namespace ppkrige
