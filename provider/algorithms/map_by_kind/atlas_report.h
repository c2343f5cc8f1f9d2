#pragma once

#include "../../output/legend.h"
#include "../../report/sections.h"
#include "core/kinds/atlas.h"

namespace ppkrige {

struct KindFindings {
    const Atlas &atlas;
    const QStringList &names;
    /// Each kind's has a scale of its own, or rare ones would not show.
    const std::vector<Legend> &legends;
    const Raster &richness;
    const Legend &legendOfRichness;
    const Survey &survey;
    const AtlasOptions &options;
    /// Whether the last total of each kind is that of some zones, and not of the region.
    bool ofZones;

    QString summary() const;
};

QByteArray atlasReport(const ReportContext &context, const KindFindings &findings);

} // namespace ppkrige
