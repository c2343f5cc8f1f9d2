#include "atlas_report.h"

#include "../../messages.h"
#include "../../report/map_figure.h"
#include "../../report/sketch.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

QString findsInWords(const Atlas::Kind &kind, const KindFindings &findings)
{
    const Survey &survey = findings.survey;
    if (kind.finds == 0)
        return tr("None found");
    if (survey.plots.empty())
        return findings.options.opportunistic || kind.count == static_cast<double>(kind.finds)
                   ? tr("Records: {}", kind.finds)
                   : tr("Records: {}, of {} in all", kind.finds, kind.count);
    return survey.plotsAreNominal ? tr("Found in {} of {} samples", kind.finds, kind.plots)
                                  : tr("Found: {}, in {} of {} plots", kind.count, kind.finds, kind.plots);
}

QString totalInWords(const ZoneTotal &total)
{
    if (std::isnan(total.total))
        return tr("Not looked for");
    return total.standardError > 0 ? tr("Total: {} ({} to {})", roughly(total.total), roughly(total.interval.lower),
                                        roughly(total.interval.upper))
                                   : tr("Total: {}, all counted", roughly(total.total));
}

/// A curve is told by where it is highest.
QStringList effectsInWords(const Trend &trend)
{
    QStringList lines;
    for (const EffectSummary &effect : summarise(trend)) {
        const auto [factor, lower, upper] = effect.factorsInWords(confidenceOfEffects);
        lines << tr("{}: × {} ({} to {})", effect.change, factor, lower, upper);
    }
    for (const auto &[name, values, estimates, errors] : curvesOf(trend)) {
        const auto [lowest, highest] = std::minmax_element(estimates.begin(), estimates.end());
        lines << tr("{}: highest at {}, with {} times as many as at {}", name,
                    toText(values[highest - estimates.begin()], 3), toText(std::exp(*highest - *lowest), 2),
                    toText(values[lowest - estimates.begin()], 3));
    }
    return lines;
}

Page::Card cardOf(int number, const KindFindings &findings, const AreaUnit &unit)
{
    const Raster map = findings.atlas.map(number);
    const Atlas::Kind &kind = findings.atlas.kinds()[number];
    const Legend &legend = findings.legends[number];
    QStringList lines{findsInWords(kind, findings)};
    if (!kind.totals.empty())
        lines << totalInWords(kind.totals.back());
    if (kind.finds > 0)
        lines << (findings.options.opportunistic ? tr("Highest: {} %", toDigits(100 * map.largest(), 2))
                                                 : tr("Highest: {}", densityInWords(map.largest(), unit)))
              << effectsInWords(kind.trend);
    if (kind.borrows)
        lines << tr("Few finds: clustered like the others");
    if (kind.lacksCovariates)
        lines << tr("Mapped without the covariates");
    return {findings.names[number], pngOf(sketchOf(map, 180), opaque(legend)), lines};
}

QString keyToCards(const KindFindings &findings)
{
    QStringList key{tr("Each map has a colour scale of its own, from white for none.")};
    if (!findings.options.opportunistic)
        key << tr("Totals are for {}, with {} % intervals.",
                  findings.ofZones ? say("all zones together") : say("the region"), 100 * findings.options.confidence);
    if (anyOf(findings.atlas.kinds(), [](const Atlas::Kind &kind) { return kind.trend.effectCount() > 0; }))
        key << tr("An effect is the factor on the {}, with its {} % interval. If that takes in 1, there may be none.",
                  findings.options.opportunistic ? say("share") : say("density"), 100 * confidenceOfEffects);
    return key.join(' ');
}

QStringList methodsOf(const KindFindings &findings)
{
    QStringList methods{tr("Each kind was mapped as a log-Gaussian Cox process. Those with few finds took the mean of "
                           "the variances that were fitted to the common ones, where those were three or more.")};
    if (findings.options.opportunistic)
        methods << tr("The records of all kinds stood for the effort, as in the target-group approach of Phillips and "
                      "others (2009), and the maps were scaled to add up to one at each place.");
    methods << tr("The richness is the sum of each kind's chance of being found.");
    return methods;
}

} // namespace

QString KindFindings::summary() const
{
    const std::vector<Atlas::Kind> &kinds = atlas.kinds();
    const auto borrowing = countIf(kinds, [](const Atlas::Kind &kind) { return kind.borrows; });
    QStringList sentences{tr("Kinds mapped: {}.", kinds.size())};
    if (borrowing > 0)
        sentences << tr("Of those, {} had few finds, and took their clustering from the others.", borrowing);
    if (options.opportunistic)
        sentences << tr("The search is not known, so each map is that kind's share of all records. It is no density, "
                        "and gives no total.");
    return sentences.join(' ');
}

QByteArray atlasReport(const ReportContext &context, const KindFindings &findings)
{
    Page page = pageFor(context, tr("Atlas of {}", context.presentation.title()), findings.summary());
    if (findings.options.opportunistic)
        page.paragraph(
            tr("People record where they go, so a map of one kind's records is mostly a map of them. Its share "
               "is not, as long as they note all these kinds alike. A share is also high where the other "
               "kinds are scarce, and is a guess where nobody recorded anything."));
    page.heading(tr("Richness"));
    page.figure(mapFigure(findings.richness, findings.legendOfRichness, findings.survey.window),
                tr("{}. Kinds that nobody found are not in it.", findings.legendOfRichness.heading));
    page.heading(tr("The kinds"));
    page.paragraph(keyToCards(findings));
    std::vector<Page::Card> cards;
    cards.reserve(findings.names.size());
    for (int kind = 0; kind < findings.names.size(); ++kind)
        cards.push_back(cardOf(kind, findings, context.unit));
    page.cards(cards);
    return finished(page, context, methodsOf(findings));
}

} // namespace ppkrige
