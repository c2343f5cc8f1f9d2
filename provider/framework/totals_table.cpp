#include "totals_table.h"

#include "../compat.h"

namespace ppkrige {

void TotalsTable::expect(Run &run, const char *output) const
{
    FeatureLayout layout{{}, zones.isEmpty() ? 1 : 2, compat::WkbType::NoGeometry, {}};
    if (!zones.isEmpty())
        layout.fields.append({"zone", compat::textField});
    layout.fields.append({field, compat::textField});
    layout.fields.extend(realFields({"total", "std_error", "lower", "upper"}));
    run.expectFeatures(output, layout, {QgsGeometry()}, run.progress());
}

void TotalsTable::write(Run &run, const char *output, const std::function<Row(Index, Index)> &rowOf,
                        const Progress &progress) const
{
    const Index each = names.size();
    const auto feature = [&](Index k) {
        const auto [total, error, limits] = rowOf(k / each, k % each);
        QgsAttributes labels;
        if (!zones.isEmpty())
            labels << zones.at(static_cast<int>(k / each));
        return featureOf({}, {total, error, limits.lower, limits.upper},
                         labels << names.at(static_cast<int>(k % each)));
    };
    run.write(output, {each * std::max<Index>(1, zones.size()), feature}, progress);
}

} // namespace ppkrige
