#pragma once

#include "common_parameters.h"

// The parameters that choose or give the model.

namespace ppkrige {

Form::Entry declareFamily(Form &form);
void declareSavedModel(Form &form);
/// Those two, the survey's rasters, COVARIANCE and INTENSITY.
void declareModel(Form &form);
/// `preset` is what scripts get. Dialogs start with the log-Gaussian one.
Form::Entry declarePredictor(Form &form, PredictorKind preset = PredictorKind::Linear);

/// All that a fit takes.
struct Analysis {
    Observed observed;
    ModelOptions model;
};

class ModelChoice {
public:
    ModelChoice() = default;
    /// Reads whichever of those the algorithm has, and the EFFECTS of the survey's rasters. The points will be checked
    /// against the lattice of a saved model.
    ModelChoice(const Arguments &arguments, SurveyInputs &inputs);

    /// Also puts the survey's covariates in the order of a saved trend.
    ModelOptions optionsFor(Survey &survey, const Plane &plane, const Progress &progress) const;
    /// Those options, with what the data mean under them. The data must outlive it.
    Analysis analysisOf(SurveyData &data, const Progress &progress) const;
    /// How far around a tile data are needed; infinite if anything is left to be fitted.
    double margin(const SurveyInputs &inputs, double finestScale) const;
    bool hasPlotNoise() const { return m_options.latent && m_options.latent->plotNoise; }

private:
    ModelOptions m_options;

    bool m_takesPointsAsTheyAre = false;
    UnitChoice m_unit;
    double m_cellSize = 0;
    double m_intensity = 0;
};

} // namespace ppkrige
