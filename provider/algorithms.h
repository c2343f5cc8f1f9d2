#pragma once

class QgsProcessingAlgorithm;

// Each is made by a function whose name is "make" and its own, in its folder of algorithms/.
#define PPKRIGE_ALGORITHMS(EACH)                                                                                       \
    EACH(EstimateIntensity)                                                                                            \
    EACH(PredictIntensity)                                                                                             \
    EACH(KrigeCounts)                                                                                                  \
    EACH(ZoneTotals)                                                                                                   \
    EACH(Hotspots)                                                                                                     \
    EACH(ChangeOverTime)                                                                                               \
    EACH(MapByKind)                                                                                                    \
    EACH(DistanceSampling)                                                                                             \
    EACH(AlongLines)                                                                                                   \
    EACH(ComparePatterns)                                                                                              \
    EACH(PairCorrelation)                                                                                              \
    EACH(OptimalMesh)                                                                                                  \
    EACH(CrossValidate)                                                                                                \
    EACH(PlanSurvey)                                                                                                   \
    EACH(Simulate)

namespace ppkrige {

#define PPKRIGE_DECLARE(name) QgsProcessingAlgorithm *make##name();
PPKRIGE_ALGORITHMS(PPKRIGE_DECLARE)

} // namespace ppkrige
