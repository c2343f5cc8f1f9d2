#pragma once

#include "../../report/sections.h"

namespace ppkrige {

/// Whether the points cluster or repel, and over what distance, in a sentence.
QString describeTendency(const CorrelationTable &table);
QByteArray correlationReport(const ReportContext &context, const SurveyModel &fitted, const CorrelationTable &table,
                             int simulations);

} // namespace ppkrige
