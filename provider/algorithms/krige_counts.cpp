#include "../framework/map_algorithm.h"

namespace ppkrige {
namespace {

class KrigeCounts : public MapAlgorithm {
public:
    KrigeCounts()
        : MapAlgorithm({"krigecounts", tr("Krige counts"), Group::Maps,
                        tr("Maps density from counts in plots or in a raster."),
                        tr("plots,quadrats,abundance,areal,downscale,map"), makeKrigeCounts, "counts"},
                       Findings::Counts)
    {
    }

private:
    void declareOwn(Form &form) const override { declareRegion(form); }

    void readOwn(const Arguments &arguments, SurveyInputs &inputs, MapOptions & /*options*/) const override
    {
        readRegion(arguments, inputs);
    }
};

} // namespace

QgsProcessingAlgorithm *makeKrigeCounts() { return new KrigeCounts; }

} // namespace ppkrige
