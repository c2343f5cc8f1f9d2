#include "../messages.h"
#include "chart.h"
#include "page.h"
#include "sections.h"

#include <cmath>

namespace ppkrige {
namespace {

QString verdictOnField(const CorrelationTable &table)
{
    const CorrelationTable::Misfit misfit = table.misfitOfField();
    const double perCent = std::round(100 * std::abs(std::expm1(misfit.logFactor)));
    const QString band =
        tr("The band spans the curves of surveys that were simulated from the fitted model, on the same ground.");
    if (perCent == 0)
        return tr("{} This survey's clustering lies within it, so the model could well have made this pattern.", band);
    if (misfit.isSlight())
        return tr("{} This survey's clustering lies within {} % of it, so the model describes it fairly.", band,
                  perCent);
    return tr(R"({} At about {} m this survey's is {} % {} it, so the model misses something at that scale. That )"
              R"(matters least where you searched, and "Cross-validate" tests the map itself.)",
              band, toText(misfit.distance, 2), perCent, misfit.logFactor > 0 ? say("above") : say("below"));
}

} // namespace

void addCorrelationFigure(Page &page, const CorrelationTable &table)
{
    Chart chart(tr("Distance r (m)"), tr("Pair correlation g(r)"));
    if (!table.fieldLower.empty())
        chart.addBand(tr("Simulations of the model"), bandColour, table.r, table.fieldLower, table.fieldUpper);
    if (!table.lower.empty())
        chart.addBand(tr("Envelope of randomness"), bandColour, table.r, table.lower, table.upper);
    chart.add(Chart::Mark::Dashes, {}, guideColour, {0, table.r.back()}, {1, 1});
    chart.add(Chart::Mark::Line, tr("This survey"), dataColour, table.r, table.g);
    // A field's own curve is the mean over its realisations, and lies far above most of them.
    if (!table.ofField)
        chart.add(Chart::Mark::Line, tr("Model"), modelColour, table.r, table.model);
    // An envelope flares at the shortest distances, which hold few pairs.
    double highest = 1.5;
    for (std::size_t k = 0; k < table.r.size(); ++k)
        highest = std::fmax(std::fmax(highest, table.g[k]), table.ofField ? 0 : table.model[k]);
    chart.capAt((table.fieldLower.empty() ? 1.1 : 2) * highest);
    page.figure(chart.svg(),
                tr("How many times as many pairs lie a distance r apart as would by chance. Above 1 the points "
                   "cluster, and below 1 they repel. The estimate is edge-corrected, and smoothed with a "
                   "half-width of {} m.",
                   table.halfWidth));
    if (!table.fieldLower.empty())
        page.paragraph(verdictOnField(table));
}

} // namespace ppkrige
