#pragma once

class QgsProcessingAlgorithm;

namespace ppkrige {

QgsProcessingAlgorithm *makeEstimateIntensity();
QgsProcessingAlgorithm *makePredictIntensity();
QgsProcessingAlgorithm *makeKrigeCounts();
QgsProcessingAlgorithm *makeZoneTotals();
QgsProcessingAlgorithm *makeHotspots();
QgsProcessingAlgorithm *makeDistanceSampling();
QgsProcessingAlgorithm *makeComparePatterns();
QgsProcessingAlgorithm *makePairCorrelation();
QgsProcessingAlgorithm *makeOptimalMesh();
QgsProcessingAlgorithm *makeCrossValidate();
QgsProcessingAlgorithm *makeSimulate();

} // namespace ppkrige
