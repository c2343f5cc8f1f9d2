#pragma once

#include "../../framework/arguments.h"
#include "../../framework/form.h"
#include "comparison_reader.h"

namespace ppkrige {

/// The two patterns or the population, how they were searched for, the region and the covariates.
void declareComparison(Form &form);
ComparisonInputs comparisonInputs(const Arguments &arguments);

/// Of controls that have counts in a field which was chosen only for the cases. Empty if there is nothing to say.
std::string warningOnCounts(const ComparisonInputs &inputs);

/// Of the two patterns' layers, in quotation marks. Two parts of one layer are told apart by their filters or fields.
std::pair<QString, QString> namesOf(const ComparisonInputs &inputs);

} // namespace ppkrige
