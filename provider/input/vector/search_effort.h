#pragma once

#include "searches.h"

namespace ppkrige {

/// Refuses a layer in which no search has any, and counts the blanks in a warning.
void requireEffort(const std::vector<Search> &all, const QString &field, const QString &layer,
                   const Progress &progress);

} // namespace ppkrige
