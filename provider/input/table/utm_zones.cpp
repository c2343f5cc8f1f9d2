#include "../../crs/globe.h"
#include "../../messages.h"
#include "table.h"

namespace ppkrige {

int zoneColumnOf(const TableLayout &layout)
{
    for (const char *name :
         {"(?i)^(.*utm.*(zon|[fh]us).*|(zon|[fh]us).*utm.*|utm)$", R"((?i)^(grid\W?)?(zon[ea]|[fh]uso|fuseau)\b.*$)"})
        if (const auto column = layout.header.indexOf(QRegularExpression(name)); column >= 0 && !layout.inDegrees())
            return static_cast<int>(column);
    return -1;
}

void joinUtmZones(FoundPoints &found, const TableLayout &layout, const Footprint &searched, const Progress &progress)
{
    static const QRegularExpression spelling(R"((?i)^\D*0?([1-5]\d|60|[1-9])(?:[.,]0)? ?([C-X]|north|south)?$)");
    static const QRegularExpression inProj(R"(\+zone=(\d+)( \+south)?)");
    const QString column = layout.nameOf(zoneColumnOf(layout));
    const QRegularExpressionMatch own = inProj.match(found.crs.toProj());
    const std::vector<Point> near = locateOnGlobe(searched, {});
    std::map<int, QRegularExpressionMatch> zones;
    for (const QString &label : found.zones.filter(spelling))
        zones.emplace(spelling.match(label).captured(1).toInt(), spelling.match(label));
    if (zones.empty())
        return;
    // A survey has zones of its own too. Those of UTM are neighbours, and under 10 they are mostly ocean.
    const auto &[lowest, first] = *zones.begin();
    const bool fit = own.hasMatch()
                         ? zones.count(own.captured(1).toInt()) > 0 || std::abs(lowest - own.captured(1).toInt()) == 1
                         : !near.empty() || (lowest >= 10 && !first.captured(2).isEmpty());
    if (!column.contains("utm", Qt::CaseInsensitive) && !(fit && zones.rbegin()->first - lowest <= 2))
        return;
    const bool isUsuallySouth = own.hasMatch() ? !own.captured(2).isEmpty() : !near.empty() && near.front().y < 0;
    const QString datum = own.hasMatch() ? found.crs.toProj() : "+proj=utm +zone=1 +datum=WGS84 +units=m +no_defs";
    const auto crsOf = [&](const QString &zone) { return crsFromProj(QString(datum).replace(inProj, zone)); };
    QString common = own.captured();
    std::map<QString, Route> routes;
    for (int k = 0; k < found.zones.size(); ++k) {
        const QRegularExpressionMatch label =
            zones.size() == 1 && found.zones[k].isEmpty() ? first : spelling.match(found.zones[k]);
        // S is the south to some, and to others the band from 32° to 40° north.
        const QString band = label.captured(2).toUpper();
        const bool isTold = !band.isEmpty() && (band != "S" || std::abs(found.points[k].y - 4e6) > 5e5);
        if (!label.hasMatch() || !(isTold || own.hasMatch() || !near.empty())) {
            if (zones.size() == 1)
                continue;
            refuse(
                R"(The zone "{}" in the column "{}" does not tell which UTM zone or hemisphere is meant. Write it as 33T.)",
                found.zones[k], column);
        }
        const bool isSouth = isTold ? band == "S" || band == "SOUTH" || band < "N" : isUsuallySouth;
        const QString zone = "+zone=" + label.captured(1) + (isSouth ? " +south" : "");
        if (common.isEmpty())
            found.crs = crsOf(common = zone);
        if (routes.count(zone) == 0)
            routes.emplace(zone, Route(crsOf(zone), crsOf(common), {}, {}));
        static_cast<Point &>(found.points[k]) = routes.at(zone).forward(found.points[k]);
    }
    if (!routes.empty())
        progress.inform(say(R"(Each row is in the UTM zone that the column "{}" gives, and all are brought into {}.)",
                            column, nameOf(found.crs)));
}

} // namespace ppkrige
