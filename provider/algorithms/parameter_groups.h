#pragma once

#include "arguments.h"
#include "form.h"
#include "run.h"

// The parameters that several algorithms share, each declared beside the code that reads it.

namespace ppkrige {

enum class Findings { Points, Counts, Either };

void declareFindings(Form &form, Findings findings);
Form::Entry declareExclude(Form &form);
/// EFFORT, COVARIATES and CATEGORIES.
void declareRasters(Form &form);
SurveyInputs surveyInputs(const Arguments &arguments, Findings findings);
/// The name of the layer of points or counts.
QString subjectOf(const SurveyInputs &inputs);

void declareFamily(Form &form);
void declareSavedModel(Form &form);
void declareModel(Form &form);
void declareAreaUnit(Form &form);
Form::Entry declareCellSize(Form &form, const QString &help);
Form::Entry declareSeed(Form &form);
void declareConfidence(Form &form);

/// AREA_UNIT, which the plane and the cell size may still have to settle.
class UnitChoice {
public:
    UnitChoice() = default;
    explicit UnitChoice(const Arguments &arguments) : m_choice(arguments.choice("AREA_UNIT")) {}

    /// Refuses "per cell" if the cell size is zero.
    AreaUnit resolve(double metresPerMapUnit, double cellSize) const;

private:
    int m_choice = 0;
};

/// MODEL or PCF_MODEL, COVARIANCE and INTENSITY.
class ModelChoice {
public:
    ModelChoice() = default;
    explicit ModelChoice(const Arguments &arguments);

    /// Also puts the survey's covariates in the order of a saved trend.
    ModelOptions optionsFor(SurveyData &data, const Progress &progress) const;
    /// How far around a tile data are needed; infinite if anything is left to be fitted.
    double margin(const SurveyInputs &inputs) const;

private:
    ModelOptions m_options;
    UnitChoice m_unit;
    double m_cellSize = 0;
    double m_intensity = 0;
};

} // namespace ppkrige
