#include "predictor.h"

#include "loggaussian/log_predictor.h"

namespace ppkrige {

void Prediction::setTerrain(const Ground &ground, const Block &block)
{
    for (const Raster &values : ground.covariates)
        covariates.push_back(values.part(block));
    if (!ground.trend.empty())
        trend = ground.trend.part(block);
}

std::unique_ptr<Predictor> predictorOf(const Survey &survey, const SurveyModel &fitted)
{
    if (fitted.varyingField())
        return std::make_unique<LogPredictor>(survey, fitted);
    return std::make_unique<LinearPredictor>(survey, fitted);
}

} // namespace ppkrige
