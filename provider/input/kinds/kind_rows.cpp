#include "kind_rows.h"

#include "../../messages.h"
#include "core/support/ranges.h"

#include <cmath>
#include <map>
#include <set>

namespace ppkrige {
namespace {

QByteArray placeOf(const Search &row)
{
    QByteArray key = row.polygons.isNull() ? QByteArray() : row.polygons.asWkb();
    for (const PointPattern &path : row.paths)
        for (const Point &vertex : path)
            key += QByteArray::number(vertex.x, 'g', 17) + ',' + QByteArray::number(vertex.y, 'g', 17) + ';';
    return key;
}

/// A pivot table leaves its zeros blank, but a table that writes them means something else by a blank.
void settleBlanks(std::vector<Search> &rows, const QStringList &columns, const QString &label, const Progress &progress)
{
    const bool writesZeros = anyOf(rows, [](const Search &row) {
        return anyOf(row.kinds, [](const PlotVisit &kind) { return kind.count == 0; });
    });
    const auto kinds = static_cast<int>(columns.size());
    std::vector<Index> filled(kinds);
    Index blanks = 0;
    for (Search &row : rows) {
        blanks += kinds - length(row.kinds);
        if (!writesZeros)
            continue;
        std::vector<PlotVisit> all(kinds);
        for (int kind = 0; kind < kinds; ++kind)
            all[kind] = {kind, noData};
        for (const PlotVisit &told : row.kinds) {
            all[told.layer] = told;
            ++filled[told.layer];
        }
        if (row.kinds.empty())
            row.count = noData;
        row.kinds = std::move(all);
    }
    QStringList gappy;
    for (int kind = 0; kind < kinds; ++kind)
        if (filled[kind] < length(rows))
            gappy << columns[kind];
    if (blanks > 0 && writesZeros)
        progress.warn(say("{} cells of counts in {} are blank, though others hold a zero. Those kinds are taken as not "
                          "looked for there. If none was found, fill in the zero. The columns are: {}.",
                          blanks, label, listed(gappy)));
    else if (blanks > 0)
        progress.inform(
            say("No cell of counts in {} holds a zero, so its {} blank ones are taken as zeros.", label, blanks));
}

/// Returns whether the visit had that kind already.
bool addRow(Search &visit, const PlotVisit &row)
{
    const auto known = std::find_if(visit.kinds.begin(), visit.kinds.end(),
                                    [&](const PlotVisit &kind) { return kind.layer == row.layer; });
    visit.count += std::isnan(row.count) ? 0 : row.count;
    if (known == visit.kinds.end()) {
        visit.kinds.push_back(row);
        return false;
    }
    known->count = std::isnan(known->count) ? row.count : known->count + (std::isnan(row.count) ? 0 : row.count);
    return true;
}

QStringList fieldsOfVisits(const KindFields &fields, const QStringList &columns)
{
    if (fields.visits)
        return {fields.visits.name};
    QStringList names;
    for (const int column : columnsOfVisits(columns))
        names << columns[column];
    return names;
}

void joinRows(Searches &rows, const SurveyInputs &inputs, const Progress &progress)
{
    std::map<QByteArray, Search> visits;
    std::set<QByteArray> places;
    Index repeated = 0;
    Index uncounted = 0;
    Index finds = 0;
    for (Search &row : rows.all) {
        progress.check();
        const PlotVisit found = row.kinds.front();
        const QByteArray place = *places.insert(placeOf(row)).first;
        row.kinds.clear();
        row.count = 0;
        // Rows that differ in their effort or their area cannot be of one visit.
        const QByteArray key = place + QString("%1 %2 %3").arg(row.visit).arg(row.effort).arg(row.area).toLatin1();
        repeated += addRow(visits.try_emplace(key, std::move(row)).first->second, found) ? 1 : 0;
        finds += found.count > 0 ? 1 : 0;
        uncounted += std::isnan(found.count) ? 1 : 0;
    }
    const bool listsOnlyFinds = finds == length(rows.all);
    rows.all = mapped(visits, [](const auto &entry) { return entry.second; });

    const QStringList fields = fieldsOfVisits(inputs.countField.kinds.value(), rows.columns);
    if (visits.size() > places.size())
        progress.inform(say("The {} places had {} visits{}. Maps and totals are for one visit.", places.size(),
                            visits.size(), fields.isEmpty() ? "" : say(R"(, going by "{}")", fields.join("\", \""))));
    const bool isGuessed = !inputs.countField.kinds.value().visits;
    if (isGuessed && listsOnlyFinds && visits.size() > 2 * places.size() && 4 * length(visits) > 3 * finds)
        progress.warn(say("Nearly every row of {} is then a visit of its own, and none is empty. If those fields tell "
                          "of the find, as a year of planting does, the totals are far too low: give the name of the "
                          "plot as VISIT_FIELD. Otherwise add the visits that found nothing.",
                          inputs.found.label));
    if (repeated > 0 && isGuessed && visits.size() == places.size() && !inputs.countField.name.isEmpty())
        progress.warn(say("{} rows of {} repeat a kind at a place, and are added up. If they are of other visits, give "
                          "the field that tells those apart as VISIT_FIELD.",
                          repeated, inputs.found.label));
    if (uncounted > 0)
        progress.warn(say("{} rows of {} have no count, so their kind is taken as not looked for at that visit. "
                          "UNCOUNTED can take each as one individual.",
                          uncounted, inputs.found.label));
}

} // namespace

void gatherVisits(Searches &rows, const SurveyInputs &inputs, const Progress &progress)
{
    if (const QStringList &columns = inputs.countField.kinds.value().columns; columns.isEmpty())
        joinRows(rows, inputs, progress);
    else
        settleBlanks(rows.all, columns, inputs.found.label, progress);
}

} // namespace ppkrige
