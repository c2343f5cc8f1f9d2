#pragma once

#include "arguments.h"
#include "form.h"
#include "run.h"

// Single parameters that several algorithms have.

namespace ppkrige {

Form::Entry declareAreaUnit(Form &form);
Form::Entry declareCellSize(Form &form, const QString &help);
/// Algorithm reads these two into the run's presentation.
Form::Entry declareQuantity(Form &form);
Form::Entry declareColourLimit(Form &form, const QString &label = {});
QString readQuantity(const Arguments &arguments);
Form::Entry declareSeed(Form &form);
Form::Entry declareConfidence(Form &form, const QString &help = {});
/// As a share. Refuses one that was evidently given as a share already.
double readConfidence(const Arguments &arguments);
/// Warns of that instead, for the algorithms that have always taken it.
void warnOfConfidenceAsShare(double confidence, const Progress &progress);
Form::Entry declareFinestScale(Form &form, const QString &help = {});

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

} // namespace ppkrige
