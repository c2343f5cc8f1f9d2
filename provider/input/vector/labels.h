#pragma once

#include "core/survey/survey.h"

#include <QHash>
#include <QStringList>
#include <QVariant>

#include <memory>

namespace ppkrige {

/// The distinct values that sort records into layers, numbered as they are met. A blank is one of them.
class Labels {
public:
    enum class Spaces { Tidied, Kept };

    explicit Labels(Spaces spaces = Spaces::Tidied) : m_spaces(spaces) {}

    int numberOf(const QVariant &value);
    /// A date is in ISO 8601, without its time of day.
    const QStringList &texts() const { return m_texts; }

private:
    Spaces m_spaces;
    QHash<QString, int> m_numbers;
    QStringList m_texts;
};

/// The field that holds them, if there is one. Several layers may share their labels.
struct LabelField {
    QString name;
    std::shared_ptr<Labels> labels;

    explicit operator bool() const { return !name.isEmpty(); }
};

/// `act` is given the layer of each point and visit, and may change it.
template <class Act> void forEachRecord(Survey &survey, const Act &act)
{
    for (CountedPoint &point : survey.points)
        act(point.layer);
    for (Plot &plot : survey.plots)
        for (PlotVisit &visit : plot.visits)
            act(visit.layer);
}

} // namespace ppkrige
