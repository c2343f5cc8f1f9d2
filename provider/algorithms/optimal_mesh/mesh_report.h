#pragma once

#include "../../report/sections.h"
#include "core/mesh/optimal_mesh.h"

namespace ppkrige {

QByteArray meshReport(const ReportContext &context, const Survey &survey, const Mesh &mesh);

} // namespace ppkrige
