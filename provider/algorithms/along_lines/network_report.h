#pragma once

#include "../../crs/to_layer_crs.h"
#include "../../output/legend.h"
#include "../../report/sections.h"
#include "core/network/network_map.h"
#include "network_layer.h"

namespace ppkrige {

struct NetworkFindings {
    const NetworkLayer &layer;
    const Network &network;
    const NetworkMap &map;
    std::vector<HotStretch> stretches;
    double confidence;
};

QString verdictOn(const ReportContext &context, const NetworkFindings &found);
QByteArray networkReport(const ReportContext &context, const NetworkFindings &found, const Legend &legend,
                         const ToLayerCrs &toLayer);

} // namespace ppkrige
