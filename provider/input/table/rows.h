#pragma once

#include "header.h"

namespace ppkrige {

/// The points in the rows below the header, as yet without a CRS. Refuses rows that would be misread.
FoundPoints pointsInRows(const TableLayout &layout, const VectorInput &input, const CountField &countField,
                         const Progress &progress);

} // namespace ppkrige
