#pragma once

#include "../../report/fit_sections.h"
#include "../../report/sections.h"

namespace ppkrige {

QString describeTotal(const ZoneTable &table, const Presentation &presentation);
/// There is no model if the totals are plain counts.
QByteArray totalsReport(const ReportContext &context, const Survey &survey, const std::optional<SurveyModel> &fitted,
                        const ZoneTable &table, const FitSections &checks);

} // namespace ppkrige
