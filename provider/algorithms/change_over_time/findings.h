#pragma once

#include "../../input/time/timeline.h"
#include "../../input/vector/area.h"
#include "../../output/legend.h"
#include "../../report/sections.h"
#include "core/series/change.h"

namespace ppkrige {

/// Ground that surely rises or falls.
struct ChangingArea {
    Window ground;
    bool rises;
    /// From one step of time to the next.
    double ratio;
    /// Its density over the region's, in the first period and in the last.
    double atFirst, now;

    /// As for "Hotspots", by default.
    static bool isHot(double relativeDensity) { return relativeDensity >= 2; }
};

/// The rising ones first, and the larger before the smaller.
std::vector<ChangingArea> changingAreasOf(const SeriesMap &map, const Change &change, const Area &region,
                                          const Progress &progress);

struct ChangeFindings {
    const Timeline &timeline;
    const SeriesMap &map;
    const Change &change;
    const std::vector<ChangingArea> &areas;
    const QStringList &zoneNames;
    /// Each period's map on few cells.
    const std::vector<Raster> &sketches;
    double confidence;

    /// Such as "down 5 % a year (3 to 7)".
    QString trendInWords(const AbundanceIndex::Estimate &trend) const;
    QString verdict() const;
    /// One for all periods.
    Legend legendOfPeriods(const AreaUnit &unit, const Presentation &presentation) const;
    Legend legendOfChange() const;
};

QByteArray changeReport(const ReportContext &context, const ChangeFindings &findings);

} // namespace ppkrige
