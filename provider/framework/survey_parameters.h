#pragma once

#include "arguments.h"
#include "form.h"

// The parameters that say what was searched and what was found.

namespace ppkrige {

/// Records are either, but have fields, and so cannot be a raster. Those of kinds can be plots without a count, and
/// with a WINDOW.
enum class Findings { Points, Counts, Either, Records, Kinds };

void declareFindings(Form &form, Findings findings);
/// EFFORT, COVARIATES, CATEGORIES and STRATA.
void declareRasters(Form &form);
/// Reads what those two declare.
SurveyInputs surveyInputs(const Arguments &arguments, Findings findings);

/// Parts of those, for a survey of another kind. readTable() needs the input.
void declareTable(Form &form);
void readTable(const Arguments &arguments, SurveyInputs &inputs);
void declareUncounted(Form &form);
/// COUNT_FIELD and any UNCOUNTED, for records that all go into one map.
CountField readCountField(const Arguments &arguments);
/// AREA_FIELD and DENSITIES. Unless `listsFields`, the name is typed. readSearch() needs AREA_UNIT too.
void declareSamples(Form &form, bool listsFields);
SearchRequest readSearch(const Arguments &arguments);
/// Refuses those two for a survey that is not of plots.
void requirePlotsForSamples(const SurveyInputs &inputs);
Form::Entry declareStrata(Form &form);
void declareBarriers(Form &form);
/// They act on the intensity, unless `subject` names something else.
void declareCovariates(Form &form, const QString &subject = {});
void readCovariates(const Arguments &arguments, SurveyInputs &inputs);

/// Whether an input that may be either is plots: polygons, or centres or tracks with a distance and no window.
bool holdsPlots(const SurveyInputs &inputs);

Form::Entry declareExclude(Form &form);
void readExclude(const Arguments &arguments, SurveyInputs &inputs);

/// With COVER.
void declareRegion(Form &form);
/// `fallback` is what the algorithm covers if a script gives neither this nor REGION.
void declareCover(Form &form, const QString &fallback);
/// Both.
void readRegion(const Arguments &arguments, SurveyInputs &inputs);
/// REGION, or else ZONES, or else the survey's outline.
void readRegionOrZones(const Arguments &arguments, SurveyInputs &inputs);

} // namespace ppkrige
