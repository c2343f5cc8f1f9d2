#include "map_algorithm.h"

namespace ppkrige {
namespace {

class PredictIntensity : public MapAlgorithm {
public:
    PredictIntensity()
        : MapAlgorithm({"predictintensity", tr("Fill the gaps of a survey"), Group::Maps,
                        tr("Maps how dense points are, also on the ground that was not searched."),
                        tr("interpolate,unsurveyed,unsearched,extrapolate"), makePredictIntensity, "tutorial"},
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
                   "unsearched ground. Give one, or use \"Density map\".");
    }
};

} // namespace

QgsProcessingAlgorithm *makePredictIntensity() { return new PredictIntensity; }

} // namespace ppkrige
