#pragma once

#include "../../framework/zone_layer.h"

namespace ppkrige {

/// The user's zones, with the fields of their totals.
class TotalsLayer : public ZoneLayer {
public:
    using ZoneLayer::ZoneLayer;

    void expectTotals(Run &run, const char *output, const Plane &plane) const;
    void writeTotals(Run &run, const char *output, const ZoneTable &table, const AreaUnit &unit,
                     const Progress &progress) const;
};

} // namespace ppkrige
