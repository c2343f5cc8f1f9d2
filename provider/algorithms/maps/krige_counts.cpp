#include "map_algorithm.h"

namespace ppkrige {
namespace {

class KrigeCounts : public MapAlgorithm {
public:
    KrigeCounts()
        : MapAlgorithm({"krigecounts", tr("Density map from counts"), Group::Maps,
                        tr("Maps what was counted in plots, at stations or in a raster."),
                        tr("krige counts,quadrats,species,trawl,catch,districts,areal,downscale"), makeKrigeCounts,
                        "counts"},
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
