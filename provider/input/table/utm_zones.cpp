#include "../../crs/globe.h"
#include "../../messages.h"
#include "table.h"

#include <QRegularExpression>

namespace ppkrige {
namespace {

enum class Hemisphere { Unknown, North, South };

/// As PROJ takes it, such as "+zone=33 +south". Empty if the label is no zone, or its hemisphere cannot be told.
QString zoneOf(const QRegularExpressionMatch &label, double northing, Hemisphere usual)
{
    // S is the south to some, and to others the band from 32° to 40° north.
    const QString band = label.captured(2).toUpper();
    const bool isTold = !band.isEmpty() && (band != "S" || northing < 3.5e6 || northing > 4.5e6);
    const bool isSouth = isTold ? band == "S" || band == "SOUTH" || band < "N" : usual == Hemisphere::South;
    return label.hasMatch() && (isTold || usual != Hemisphere::Unknown)
               ? "+zone=" + label.captured(1) + (isSouth ? " +south" : "")
               : QString();
}

} // namespace

int zoneColumnOf(const TableLayout &layout)
{
    static const QRegularExpression name(R"((?i)^(.*utm.*)?(zone|zona|huso|fuso|fuseau)([\W_]*(utm|n[a-z]*))?$)");
    return layout.inDegrees() ? -1 : static_cast<int>(layout.header.lastIndexOf(name));
}

void joinUtmZones(FoundPoints &found, const TableLayout &layout, const Footprint &searched, const Progress &progress)
{
    const QStringList &labels = found.zones;
    const QString column = layout.nameOf(zoneColumnOf(layout));
    static const QRegularExpression spelling(R"((?i)^\D*0?([1-5]\d|60|[1-9]) ?([C-X]|north|south)?$)");
    static const QRegularExpression inProj(R"(\+zone=(\d+)( \+south)?)");
    const QRegularExpressionMatch own = inProj.match(found.crs.toProj());
    const QRegularExpressionMatch first = spelling.match(labels.value(0));
    // A survey has zones of its own too.
    const bool isUtm =
        (column + layout.nameOf(layout.x)).contains("utm", Qt::CaseInsensitive) ||
        (own.hasMatch() ? first.hasMatch() && std::abs(first.captured(1).toInt() - own.captured(1).toInt()) <= 1
                        : !first.captured(2).isEmpty() && found.points.front().x > 1e5);
    if (!isUtm)
        return;
    const std::vector<Point> near = locateOnGlobe(searched, {});
    const bool isSouth = own.hasMatch() ? !own.captured(2).isEmpty() : !near.empty() && near.front().y < 0;
    const Hemisphere usual = isSouth                           ? Hemisphere::South
                             : own.hasMatch() || !near.empty() ? Hemisphere::North
                                                               : Hemisphere::Unknown;
    const QString datum = own.hasMatch() ? found.crs.toProj() : "+proj=utm +zone=1 +datum=WGS84 +units=m +no_defs";
    QString common = own.captured();
    std::map<QString, Route> routes;
    for (int k = 0; k < labels.size(); ++k) {
        const QString zone = zoneOf(spelling.match(labels[k]), found.points[k].y, usual);
        if (zone.isEmpty() && !own.hasMatch() && labels[k] != labels.front())
            refuse(R"(The zone "{}" in the column "{}" does not tell which UTM zone or hemisphere is meant. Write it )"
                   "as 33T, or give one of the zones as TABLE_CRS.",
                   labels[k], column);
        const auto crsOf = [&](const QString &some) { return crsFromProj(QString(datum).replace(inProj, some)); };
        if (common.isEmpty() && !zone.isEmpty())
            found.crs = crsOf(common = zone);
        if (zone.isEmpty() || zone == common)
            continue;
        if (routes.count(zone) == 0)
            routes.emplace(zone, Route(crsOf(zone), crsOf(common), {}, {}));
        found.points[k] = {routes.at(zone).forward(found.points[k]), found.points[k].count};
    }
    if (!common.isEmpty())
        progress.inform(say(R"(Each row is in the UTM zone that the column "{}" gives, and all are brought into {}.)",
                            column, nameOf(found.crs)));
}

} // namespace ppkrige
