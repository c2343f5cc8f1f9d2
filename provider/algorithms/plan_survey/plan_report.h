#pragma once

#include "../../report/sections.h"
#include "core/planning/survey_plan.h"

namespace ppkrige {

QString verdictOn(const SurveyPlan &plan);
QByteArray planReport(const ReportContext &context, const Survey &survey, const std::optional<SurveyModel> &fitted,
                      const SurveyPlan &plan, Goal goal);

} // namespace ppkrige
