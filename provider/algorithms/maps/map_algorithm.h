#pragma once

#include "../../framework/algorithm.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"

namespace ppkrige {

/// What the algorithms that make an intensity map share. They differ in what was found and in the ground mapped.
class MapAlgorithm : public Algorithm {
public:
    MapAlgorithm(About about, Findings findings) : Algorithm(std::move(about)), m_findings(findings) {}

protected:
    /// The parameters that follow the survey's.
    virtual void declareOwn(Form &form) const = 0;
    virtual void readOwn(const Arguments &arguments, SurveyInputs &inputs, MapOptions &options) const = 0;
    /// Whether the map has no data outside the window, or covers REGION.
    virtual bool keepsToWindow() const { return false; }

private:
    void declare(Form &form) const final;
    void read(const Arguments &arguments) final;
    void compute(Run &run) final;
    Findings m_findings;
    SurveyInputs m_inputs;
    ModelChoice m_model;
    MapOptions m_options;
    std::optional<double> m_level;
    double m_confidence = 0;
    double m_maxDistance = 0;
    std::optional<Tile> m_tile;
};

} // namespace ppkrige
