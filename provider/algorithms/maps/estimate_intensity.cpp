#include "map_algorithm.h"

namespace ppkrige {
namespace {

class EstimateIntensity : public MapAlgorithm {
public:
    EstimateIntensity()
        : MapAlgorithm({"estimateintensity", tr("Density map"), Group::Maps,
                        tr("Maps where points are dense, like a heatmap, on the ground that was searched."),
                        tr("kernel,kde,smooth,crime,species,sightings,occurrences,nests,trees"), makeEstimateIntensity,
                        "tutorial"},
                       Findings::Points)
    {
    }

private:
    void declareOwn(Form &form) const override
    {
        form.choice({"METHOD", tr("Method"),
                     tr("Filtered kriging is smooth, and more accurate. Count over area does no smoothing, and takes "
                        "the cells of \"Optimal mesh\" unless a size is given.")},
                    {tr("Filtered kriging"), tr("Count over area")})
            .advanced();
    }

    void readOwn(const Arguments &arguments, SurveyInputs & /*inputs*/, MapOptions &options) const override
    {
        options.method = static_cast<Method>(arguments.choice("METHOD"));
    }

    bool keepsToWindow() const override { return true; }
};

} // namespace

QgsProcessingAlgorithm *makeEstimateIntensity() { return new EstimateIntensity; }

} // namespace ppkrige
