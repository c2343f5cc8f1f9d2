#pragma once

#include "../../report/sections.h"
#include "core/validation/cross_validation.h"

namespace ppkrige {

/// Which map did best, in plain words.
QString verdictOn(const Validation &validation);
QByteArray validationReport(const ReportContext &context, const Survey &survey, const Validation &validation,
                            double confidence);

} // namespace ppkrige
