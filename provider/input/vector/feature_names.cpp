#include "feature_names.h"

#include <set>

namespace ppkrige {

QStringList namesOfFeatures(const std::vector<QgsFeature> &features)
{
    const QgsFields fields = features.front().fields();
    QStringList names;
    for (int field = 0; field < fields.size(); ++field) {
        QStringList values;
        for (const QgsFeature &feature : features)
            values << feature.attribute(field).toString().simplified();
        const bool distinct = 10 * std::set<QString>(values.begin(), values.end()).size() > 8 * features.size();
        if (fields[field].isNumeric() || !distinct || values.front().isEmpty())
            continue;
        if (fields[field].name().contains("name", Qt::CaseInsensitive))
            return values;
        if (names.isEmpty())
            names = values;
    }
    return names;
}

} // namespace ppkrige
