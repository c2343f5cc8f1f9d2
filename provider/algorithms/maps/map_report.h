#pragma once

#include "../../report/sections.h"

namespace ppkrige {

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map, const QString &cover,
                     const std::optional<CorrelationTable> &correlation);

} // namespace ppkrige
