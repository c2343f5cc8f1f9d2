#include "../../messages.h"
#include "../../report/chart.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"
#include "comparison_report.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The numbers of those that have a rate, from the highest down.
std::vector<int> ranked(const DistrictTable &table)
{
    std::vector<int> order;
    for (int k = 0; k < length(table.rates); ++k)
        if (!std::isnan(table.rates[k].ratio))
            order.push_back(k);
    std::stable_sort(order.begin(), order.end(),
                     [&](int one, int other) { return table.rates[one].ratio > table.rates[other].ratio; });
    return order;
}

/// Above zero if both limits lie above the threshold, and below zero if both lie below it.
int sideOf(const DistrictRate &rate, const ComparisonFindings &findings)
{
    const double threshold = findings.options.threshold / findings.neutral();
    return rate.limits.lower > threshold ? 1 : rate.limits.upper < threshold ? -1 : 0;
}

void addRanking(Page &page, const DistrictTable &table, const ComparisonFindings &findings)
{
    constexpr Index mostAtEachEnd = 100;
    const double people = findings.peopleInWords();
    const double overall = people * findings.model.overall;
    std::vector<QStringList> rows{
        {tr("Rank"), tr("District"), tr("Cases"), tr("Expected"), tr("Rate {}", perPeopleInWords(people)),
         tr("{} % interval", 100 * findings.options.confidence), tr("Ratio"), tr("Chance of excess")}};
    const std::vector<int> order = ranked(table);
    for (Index rank = 0; rank < length(order); ++rank) {
        if (rank >= mostAtEachEnd && rank < length(order) - mostAtEachEnd)
            continue;
        const auto &[cases, expected, ratio, limits, exceedance] = table.rates[order[rank]];
        const auto rounded = [&, width = overall * (limits.upper - limits.lower)](double value) {
            return roundedRatio(overall * value, width);
        };
        rows.push_back({QString::number(rank + 1), table.names[order[rank]],
                        std::isnan(cases) ? tr("not counted") : tr("{}", cases), roughly(expected), rounded(ratio),
                        tr("{} to {}", rounded(limits.lower), rounded(limits.upper)), roundedRatio(ratio),
                        tr("{} %", std::round(100 * exceedance))});
    }
    page.table(rows);
    if (length(order) > 2 * mostAtEachEnd)
        page.paragraph(
            tr("Those are the highest and the lowest {} of {}. The layer has them all.", mostAtEachEnd, order.size()));
    page.paragraph(
        tr("Ranks are far less sure than they look: districts whose intervals overlap could change places."));
}

void addFunnel(Page &page, const DistrictTable &table, const ComparisonFindings &findings)
{
    std::array<Chart::Values, 2> expected, ratios;
    double most = 0;
    double least = infinity;
    double highest = 2;
    for (const DistrictRate &rate : table.rates)
        if (!std::isnan(rate.cases)) {
            const bool isSure = sideOf(rate, findings) != 0;
            expected.at(isSure).push_back(rate.expected);
            ratios.at(isSure).push_back(rate.cases / rate.expected);
            most = std::max(most, rate.expected);
            least = std::min(least, rate.expected);
            highest = std::max(highest, 1.1 * (rate.expected >= 1 ? rate.cases / rate.expected : rate.ratio));
        }
    constexpr int steps = 80;
    Chart::Values across;
    for (int step = 0; step <= steps; ++step)
        across.push_back(least / 2 * std::pow(2.1 * most / least, 1.0 * step / steps));
    const auto curveAt = [&](double probability) {
        return mapped(across, [&](double cases) { return ratioByChance(cases, probability); });
    };
    Chart chart(tr("Cases expected"), tr("Cases over those expected"));
    chart.capAt(highest);
    chart.addBand("95 %", bandColour, across, curveAt(0.025), curveAt(0.975));
    chart.add(Chart::Mark::Dashes, "99.8 %", guideColour, across, curveAt(0.999));
    chart.add(Chart::Mark::Dashes, {}, guideColour, across, curveAt(0.001));
    chart.add(Chart::Mark::Line, {}, guideColour, {0, across.back()}, {1, 1});
    chart.add(Chart::Mark::Dots, tr("Districts"), dataColour, expected[0], ratios[0]);
    chart.add(Chart::Mark::Dots, tr("Surely differ"), modelColour, expected[1], ratios[1]);
    page.figure(
        chart.svg(),
        tr("A funnel plot of the counts before any smoothing. If all districts had one rate, chance would keep 95 % "
           "of them in the band and 99.8 % between the dashes. Red ones are surely above or below {} once their "
           "neighbours are allowed for.",
           findings.thresholdInWords()));
}

} // namespace

QString describeDistricts(const DistrictTable &table, const ComparisonFindings &findings)
{
    const std::vector<int> order = ranked(table);
    const auto countOn = [&](int side) {
        return countIf(order, [&](int k) { return sideOf(table.rates[k], findings) == side; });
    };
    return tr("Of {} districts, {} are surely above {}, and {} surely below it.", order.size(), countOn(1),
              findings.thresholdInWords(), countOn(-1));
}

void addDistricts(Page &page, const DistrictTable &table, const ComparisonFindings &findings,
                  const Presentation &presentation)
{
    page.heading(tr("Districts"));
    page.paragraph(describeDistricts(table, findings));
    std::vector<ShadedZone> zones;
    for (const int k : ranked(table))
        zones.push_back(
            {&table.plots[k].shape, findings.options.per * findings.model.overall * table.rates[k].ratio, {}});
    page.figure(zoneFigure(zones, findings.legendOfDistricts(table, presentation), {}),
                tr("Each district's rate. It is near its own cases over its people where those are many, and near its "
                   "neighbours' where they are few."));
    addFunnel(page, table, findings);
    addRanking(page, table, findings);
}

} // namespace ppkrige
