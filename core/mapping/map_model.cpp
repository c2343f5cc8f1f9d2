#include "map_model.h"

#include "../correlation/families.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../support/vectorised.h"
#include "../survey/places.h"

namespace ppkrige {

ModelOptions suitedTo(Method method, ModelOptions options, const Progress &progress)
{
    if (method == Method::Interpolator && options.predictor == PredictorKind::LogGaussian) {
        progress.inform(text("The linear predictor is used, since count over area belongs to it. Choose filtered "
                             "kriging ({Method::Filtered}) for the log-Gaussian one."));
        options.predictor = PredictorKind::Linear;
    }
    return options;
}

SurveyModel fitForMap(const Observed &observed, ModelOptions options, const MapOptions &map, ModelUse use,
                      const Progress &progress)
{
    const Survey &survey = observed.survey();
    if (map.method == Method::Filtered || map.wantVariance || use == ModelUse::Saved || !survey.covariates.empty() ||
        options.model)
        return fitSurvey(observed, options, progress);
    // Its errors allow for groups, which only a fit can tell from rounded positions.
    const double dispersion = map.needsErrors() && survey.count() > 0 ? dispersionOf(observed.places()) : 1;
    if ((use == ModelUse::Described || dispersion != 1) && survey.countToFit() >= fewestPointsToFit)
        return fitSurvey(observed, options, progress);
    options.model = std::make_shared<MixtureModel>();
    options.dispersion = dispersion;
    return fitSurvey(observed, options, progress.silent());
}

void refuseTilesAmongBarriers()
{
    throw InputError(text("A map with {barriers} cannot be made in tiles, since the way round one may leave the tile. "
                          "Leave out {extent}, and give a smaller {region} or a larger {cell size} if need be."));
}

double meanIntensity(const SurveyModel &fitted, const Raster &map)
{
    const double sum = sumOverCells(map.size(), [&](Index cell) { return map[cell] > 0 ? map[cell] : 0; });
    const double cells = sumOverCells(map.size(), [&](Index cell) { return std::isnan(map[cell]) ? 0.0 : 1.0; });
    return sum > 0 ? sum / cells : fitted.intensity;
}

double marginOfTile(const ModelOptions &options, bool hasCovariates, double finestScale)
{
    if (!options.model || !options.intensity || (hasCovariates && options.trend.empty()))
        return infinity;
    SurveyModel given{options.model, {}, options.covariance, *options.intensity, true, {}, {}, {}, options.dispersion};
    if (options.predictor == PredictorKind::LogGaussian)
        given.latent = options.latent;
    return given.margin(finestScale);
}

} // namespace ppkrige
