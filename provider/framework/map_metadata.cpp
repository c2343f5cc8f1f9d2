#include "map_outputs.h"

#include "../messages.h"

namespace ppkrige {

QMap<QString, QString> metadataOf(const SurveyModel &fitted, const QByteArray &modelFile, const MapOptions &options,
                                  const IntensityMap &map, const AreaUnit &unit)
{
    const auto number = [](double value) { return QString::number(value, 'g', 12); };
    QMap<QString, QString> metadata{
        {"METHOD", number(static_cast<int>(options.method))},
        {"PREDICTOR", number(static_cast<int>(map.predictor))},
        {"CELL_SIZE", number(map.intensity.grid().cell)},
        {"CLAMP", options.clamp ? "true" : "false"},
        {"COVARIANCE", number(static_cast<int>(fitted.covariance))},
        {"SURVEY_INTENSITY", number(fitted.intensity * unit.squareMetres)},
        {"MEAN_INTENSITY", number(map.mean * unit.squareMetres)},
        {"MEAN_INTENSITY_IS", tr("not the mean of this map, but the level that it tends to far from data. The mean of "
                                 "the surveyed ground is SURVEY_INTENSITY.")}};
    if (options.finestScale > 0 && options.method == Method::Filtered)
        metadata["FINEST_SCALE"] = number(options.finestScale);
    if (options.confidence)
        metadata["CONFIDENCE"] = number(100 * *options.confidence);
    if (options.method == Method::Filtered || fitted.wasFitted())
        metadata["MODEL"] = QString::fromUtf8(modelFile).simplified();
    return metadata;
}

} // namespace ppkrige
