#include "../framework/map_algorithm.h"

namespace ppkrige {
namespace {

class PredictIntensity : public MapAlgorithm {
public:
    PredictIntensity()
        : MapAlgorithm({"predictintensity", tr("Predict intensity (fill gaps)"), Group::Maps,
                        tr("Maps the density of points on surveyed ground and in its gaps."),
                        tr("hotspot,interpolate,unsurveyed,gap,map"), makePredictIntensity, "tutorial"},
                       Findings::Points)
    {
    }

private:
    void declareOwn(Form &form) const override
    {
        declareRegion(form);
        declareExclude(form);
    }

    void readOwn(const Arguments &arguments, SurveyInputs &inputs, MapOptions & /*options*/) const override
    {
        readRegion(arguments, inputs);
        readExclude(arguments, inputs);
        if (!inputs.window && !inputs.effort)
            refuse("Prediction needs the surveyed area (WINDOW) or an effort raster, to tell empty ground from "
                   "unsearched ground. Give one, or use \"Estimate intensity\".");
    }
};

} // namespace

QgsProcessingAlgorithm *makePredictIntensity() { return new PredictIntensity; }

} // namespace ppkrige
