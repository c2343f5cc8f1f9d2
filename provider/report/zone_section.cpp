#include "../messages.h"
#include "core/support/ranges.h"
#include "page.h"
#include "sections.h"

#include <cmath>

namespace ppkrige {
namespace {

QStringList rowOf(const QString &name, const Zone &zone, const ZoneTotal &total, const AreaUnit &ofArea,
                  const AreaUnit &ofDensity)
{
    if (zone.whole.empty())
        return {name, tr("no shape"), {}, {}, {}, {}, {}};
    return {name,
            tr("{}", zone.whole.area() / ofArea.squareMetres),
            tr("{} %", total.surveyed < 0.01 || total.surveyed > 0.99 ? 100 * total.surveyed
                                                                      : std::round(100 * total.surveyed)),
            tr("{}", total.observed),
            roughly(total.total < 1e-4 ? 0 : total.total),
            total.standardError > 0 ? tr("{} to {}", total.interval.lower, total.interval.upper) : tr("counted"),
            roughly(total.total < 1e-4 ? 0 : total.total / zone.whole.area() * ofDensity.squareMetres)};
}

} // namespace

QString roughly(double value)
{
    return tr("{}", value < 1e-9  ? 0
                    : value < 1   ? toDigits(value, 3)
                    : value < 100 ? std::round(10 * value) / 10
                                  : std::round(value));
}

QString roughRange(const Interval &interval)
{
    return tr("{} to {}", roughly(interval.lower), roughly(interval.upper));
}

std::vector<double> ZoneTable::densities() const
{
    std::vector<double> values(zones.size() - 1);
    for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = totals[k].total / zones[k].whole.area();
    return values;
}

bool ZoneTable::sharesOut() const
{
    return anyOf(totals, [](const ZoneTotal &total) { return total.sharesOut; });
}

QString describeUnsearched(const ZoneTable &table)
{
    const double surveyed = table.totals.back().surveyed;
    if (surveyed > 0.995)
        return {};
    if (table.sharesOut()) {
        const Zone &all = table.zones.back();
        const double cut = sumOf(all.cutPlots, [](const PlotPart &part) { return part.ground.area(); });
        const double beyond = std::round(100 * (1 - surveyed - cut / all.whole.area()));
        return " " +
               tr("Only {} that lie wholly inside count as seen. The counts of those that are cut are shared out by "
                  "the map.",
                  table.plots) +
               (beyond > 0 ? " " + tr("The {} % of this ground that lies in no district is forecast.", beyond) : "");
    }
    const double perCent = surveyed > 0 ? std::min(99.0, std::round(100 * (1 - surveyed))) : 100;
    return " " + (table.plots.isEmpty()
                      ? tr("That includes a forecast for the {} % of this ground that was not searched.", perCent)
                      : tr("Only {} that lie wholly inside count as seen, so {} % of this ground is forecast.",
                           table.plots, perCent));
}

QString plotsInWords(const Observed &observed)
{
    if (!observed.inPlots() || observed.survey().plotsAreNominal)
        return {};
    if (observed.inSquares())
        return tr("squares of rounded positions");
    return observed.areDistricts() ? tr("districts") : tr("plots");
}

void addZoneTable(Page &page, const ReportContext &context, const QString &heading, const ZoneTable &table)
{
    constexpr int mostRows = 2000;
    constexpr int longestName = 40;
    const auto shortened = [&](const QString &name) {
        return name.size() > longestName ? name.left(longestName) + QChar(0x2026) : name;
    };
    const double meanArea = table.zones.back().whole.area() / std::max<double>(1, table.names.size());
    const AreaUnit ofArea = unitOfArea(10 * meanArea);
    const bool perVisit = table.totals.back().perVisit;
    std::vector<QStringList> rows{{heading, ofArea.name, tr("Surveyed"), tr(perVisit ? "Seen at all visits" : "Seen"),
                                   tr(perVisit ? "Total at one visit" : "Total"),
                                   tr("{} % interval", 100 * table.confidence),
                                   tr("Density {}", context.unit.label())}};
    for (int k = 0; k < table.names.size() && k < mostRows; ++k)
        rows.push_back(rowOf(shortened(table.names[k]), table.zones[k], table.totals[k], ofArea, context.unit));
    if (table.names.size() > 1)
        rows.push_back(rowOf(tr("All together"), table.zones.back(), table.totals.back(), ofArea, context.unit));
    page.table(rows);
    if (table.names.size() > mostRows)
        page.paragraph(tr("These are the first {} of {}. The layer has them all.", mostRows, table.names.size()));
}

void addNoteOnPlots(Page &page, const ZoneTable &table)
{
    if (table.sharesOut())
        page.paragraph(tr("Only {} that lie wholly within an area count as surveyed and seen there. The count "
                          "of one that is cut is shared out by the map, and nobody saw how well that fits.",
                          table.plots));
    else if (!table.plots.isEmpty())
        page.paragraph(tr("Only {} that lie wholly within an area count as surveyed and seen there. Those that are cut "
                          "still inform the total.",
                          table.plots));
}

} // namespace ppkrige
