#include "kind_names.h"

#include "../../messages.h"
#include "core/support/ranges.h"

#include <map>

namespace ppkrige {
namespace {

/// The numbers of the labels that are one kind, the commonest first.
using Spellings = std::vector<int>;

std::vector<Spellings> kindsAmong(const QStringList &labels, const std::vector<Index> &records)
{
    std::map<QString, Spellings> byKey;
    for (int label = 0; label < labels.size(); ++label)
        if (const QString key = keyOfKind(labels[label]); !key.isEmpty())
            byKey[key].push_back(label);
    std::vector<Spellings> kinds = mapped(byKey, [](const auto &entry) { return entry.second; });
    for (Spellings &spellings : kinds)
        std::sort(spellings.begin(), spellings.end(), [&](int one, int other) {
            return std::pair(-records[one], labels[one]) < std::pair(-records[other], labels[other]);
        });
    const auto nameOf = [&](const Spellings &spellings) {
        return labels[spellings.front()].simplified().toCaseFolded();
    };
    std::sort(kinds.begin(), kinds.end(),
              [&](const Spellings &one, const Spellings &other) { return nameOf(one) < nameOf(other); });
    return kinds;
}

void logSpellings(const std::vector<Spellings> &kinds, const QStringList &labels, const Progress &progress)
{
    constexpr int mostShown = 10;
    QStringList merged;
    for (const Spellings &spellings : kinds)
        if (spellings.size() > 1)
            merged << tr(R"("{}" and "{}")", labels[spellings[0]], labels[spellings[1]]);
    if (!merged.isEmpty())
        progress.inform(say("Names that differ only in case or spaces are taken as one kind: {}{}.",
                            merged.mid(0, mostShown).join("; "),
                            merged.size() > mostShown ? say("; and {} more", merged.size() - mostShown) : ""));
}

} // namespace

QStringList sortIntoKinds(Survey &survey, const SurveyInputs &inputs, const Progress &progress)
{
    const LabelField &field = inputs.countField.layers;
    const QStringList &labels = field ? field.labels->texts() : inputs.countField.kinds.value().columns;
    std::vector<Index> records(labels.size());
    forEachRecord(survey, [&](int label) { ++records[label]; });
    const std::vector<Spellings> kinds = kindsAmong(labels, records);
    if (length(kinds) > mostKinds)
        refuse("{} has {} kinds, and one run maps at most {}. Check that the field names kinds and not records, or "
               "filter the layer to a group of them.",
               inputs.found.label, kinds.size(), mostKinds);
    logSpellings(kinds, labels, progress);

    QStringList names;
    std::vector<int> kindOf(labels.size(), -1);
    for (const Spellings &spellings : kinds) {
        for (const int label : spellings)
            kindOf[label] = static_cast<int>(names.size());
        names << labels[spellings.front()].simplified();
    }
    const double before = survey.count();
    forEachRecord(survey, [&](int &layer) { layer = kindOf[layer]; });
    eraseIf(survey.points, [](const CountedPoint &point) { return point.layer < 0; });
    for (Plot &plot : survey.plots) {
        eraseIf(plot.visits, [](const PlotVisit &visit) { return visit.layer < 0 || visit.count == 0; });
        plot.count = sumOf(plot.visits, [](const PlotVisit &visit) { return visit.count > 0 ? visit.count : 0; });
    }
    if (!(survey.count() > 0))
        refuse(R"(No record of {} names a kind in the field "{}". Choose the field that does.)", inputs.found.label,
               field.name);
    if (const double unnamed = before - survey.count(); unnamed > 1e-9 * before)
        progress.warn(say(R"({} % of what was found has no kind in the field "{}", and is left out.)",
                          toText(100 * unnamed / before, 2), field.name));
    return names;
}

} // namespace ppkrige
