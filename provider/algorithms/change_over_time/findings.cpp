#include "findings.h"

#include "../../input/vector/shapes.h"
#include "../../messages.h"
#include "core/hotspots/hotspots.h"
#include "core/support/ranges.h"
#include "core/survey/row.h"

namespace ppkrige {

std::vector<ChangingArea> changingAreasOf(const SeriesMap &map, const Change &change, const Area &region,
                                          const Progress &progress)
{
    const Raster first = map.intensity(0, progress);
    const Raster last = map.intensity(map.series().size() - 1, progress);
    const auto where = [&](auto value) {
        return Raster::of(first.grid(), [&](Index cell) { return std::isnan(first[cell]) ? 0 : value(cell); });
    };
    const Raster known = where([](Index) { return 1.0; });
    const Raster slopes = where([&](Index cell) { return std::log(change.ratio[cell]); });
    const double all = pointsOn(region.window(), known, progress);
    std::vector<ChangingArea> areas;
    for (const bool rises : {true, false}) {
        const Area sure = groundAboveZero(rises ? change.rising : change.falling, region, progress);
        for (const QgsGeometry &part : sure.parts()) {
            const Window ground = windowOf(part);
            const double size = pointsOn(ground, known, progress);
            const auto relative = [&](const Raster &intensity, const AbundanceIndex::Estimate &total) {
                return pointsOn(ground, intensity, progress) / size / (total.value / all);
            };
            if (size > 0)
                areas.push_back({ground, rises, std::exp(pointsOn(ground, slopes, progress) / size),
                                 relative(first, change.whole.totals.front()),
                                 relative(last, change.whole.totals.back())});
        }
    }
    std::stable_sort(areas.begin(), areas.end(), [](const ChangingArea &one, const ChangingArea &other) {
        return std::pair(one.rises, one.ground.area()) > std::pair(other.rises, other.ground.area());
    });
    return areas;
}

QString ChangeFindings::trendInWords(const AbundanceIndex::Estimate &trend) const
{
    if (std::isnan(trend.value))
        return tr("not known");
    // To the first digit or two of the interval's width.
    const double step =
        std::min(1.0, std::pow(10, std::floor(std::log10(50 * (trend.limits.upper - trend.limits.lower)))));
    const auto perCent = [&](double ratio) { return step * std::round(100 * std::abs(ratio - 1) / step); };
    const auto [lower, upper] = trend.limits;
    if (upper < 1)
        return tr("down {} % {} ({} to {})", perCent(trend.value), timeline.stepInWords(), perCent(upper),
                  perCent(lower));
    if (lower > 1)
        return tr("up {} % {} ({} to {})", perCent(trend.value), timeline.stepInWords(), perCent(lower),
                  perCent(upper));
    return tr("neither surely up nor down (between {} % down and {} % up {})", perCent(lower), perCent(upper),
              timeline.stepInWords());
}

QString ChangeFindings::verdict() const
{
    const QString &first = timeline.periods.front().name;
    if (timeline.periods.size() == 1)
        return tr("There is only one period, {}, so nothing is known of change.", first);
    QStringList sentences{
        tr("From {} to {}, the total is {}.", first, timeline.periods.back().name, trendInWords(change.whole.trend))};
    for (const bool rises : {true, false}) {
        const double size =
            sumOf(areas, [&](const ChangingArea &area) { return area.rises == rises ? area.ground.area() : 0; });
        if (size > 0)
            sentences << (rises ? tr("It surely rises on {}.", areaInWords(size))
                                : tr("It surely falls on {}.", areaInWords(size)));
    }
    if (areas.empty())
        sentences << tr("No place is sure to rise or fall.");
    return sentences.join(' ');
}

Legend ChangeFindings::legendOfPeriods(const AreaUnit &unit, const Presentation &presentation) const
{
    const Index each = sketches.front().size();
    // The periods lie on top of each other until they are played, and one must not show through another.
    return opaque(densityLegend(
        Raster::of(gridOfRow(each * length(sketches)), [&](Index k) { return sketches[k / each][k % each]; }), unit,
        presentation));
}

Legend ChangeFindings::legendOfChange() const
{
    const double span = timeline.periods.back().time - timeline.periods.front().time;
    return changeLegend(change.ratio, std::max(span, 1.0), timeline.stepInWords());
}

} // namespace ppkrige
