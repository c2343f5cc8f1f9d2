#include "search_effort.h"

#include "../../messages.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {

void requireEffort(const std::vector<Search> &all, const QString &field, const QString &layer, const Progress &progress)
{
    if (!anyOf(all, [](const Search &search) { return search.effort > 0; }))
        refuse(R"(The effort in the field "{}" is zero or blank all over {}. Choose another field.)", field, layer);
    if (const auto blank = countIf(all, [](const Search &search) { return std::isnan(search.effort); }); blank > 0)
        progress.warn(say(R"({} features of {} have no effort in the field "{}", and are taken as not searched.)",
                          blank, layer, field));
}

} // namespace ppkrige
