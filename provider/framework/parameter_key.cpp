#include "parameter_key.h"

#include "../compat.h"
#include "../messages.h"

#include <QRegularExpression>
#include <qgsprocessingalgorithm.h>

namespace ppkrige {

std::string inOurTerms(const std::string &pattern)
{
    static const QMap<QString, QString> parameters{{"Covariance::CellAverage", "COVARIANCE=0"},
                                                   {"Covariance::CellCentre", "COVARIANCE=1"},
                                                   {"Covariance::Diagonal", "COVARIANCE=2"},
                                                   {"Method::Filtered", "METHOD=0"},
                                                   {"Method::Interpolator", "METHOD=1"},
                                                   {"PredictorKind::Linear", "PREDICTOR=0"},
                                                   {"PredictorKind::LogGaussian", "PREDICTOR=1"},
                                                   {"cell size", "CELL_SIZE"},
                                                   {"clamping", "CLAMP"},
                                                   {"barriers", "BARRIERS"},
                                                   {"areas", "AREA_FIELD"},
                                                   {"candidates", "CANDIDATES"},
                                                   {"new plots", "NEW_PLOTS"},
                                                   {"new radius", "NEW_RADIUS"},
                                                   {"extent", "EXTENT"},
                                                   {"network", "NETWORK"},
                                                   {"piece length", "PIECE_LENGTH"},
                                                   {"snap distance", "SNAP_DISTANCE"},
                                                   {"bands", "DISTANCE_BANDS"},
                                                   {"covariates of detection", "DETECTION_COVARIATES"},
                                                   {"left truncation", "LEFT_TRUNCATION"},
                                                   {"lengths", "LENGTH_FIELD"},
                                                   {"signs", "SIGNS"},
                                                   {"window of the controls", "CONTROL_WINDOW"},
                                                   {"detection", "DETECTION"},
                                                   {"wantError", "OUTPUT_ERROR"},
                                                   {"wantVariance", "OUTPUT_VARIANCE"},
                                                   {"recorded distances", "DISTANCE_FIELD"},
                                                   {"visits", "EFFORT_FIELD"},
                                                   {"finest scale", "FINEST_SCALE"},
                                                   {"level", "MEAN_INTENSITY"},
                                                   {"intensity", "INTENSITY"},
                                                   {"one square metre", "AREA_UNIT"},
                                                   {"family", "PCF_MODEL"},
                                                   {"model", "MODEL"},
                                                   {"population", "POPULATION"},
                                                   {"region", "REGION"},
                                                   {"strata", "STRATA"},
                                                   {"threshold", "THRESHOLD"},
                                                   {"transects", "TRANSECTS"},
                                                   {"truncation", "TRUNCATION"},
                                                   {"window", "WINDOW"}};
    QString words = tr(pattern.c_str());
    for (auto entry = parameters.begin(); entry != parameters.end(); ++entry)
        words.replace("{" + entry.key() + "}", entry.value());
    return words.toStdString();
}

QString withParameterKey(const QString &message, const QgsProcessingAlgorithm &algorithm)
{
    // What stands in quotes is the user's own name for a layer or a field.
    const QString ours = QString(message).remove(QRegularExpression(R"("[^"]*")"));
    QStringList keys;
    for (const QgsProcessingParameterDefinition *parameter : algorithm.parameterDefinitions()) {
        const QString name = parameter->name();
        if (!ours.contains(name) ||
            !ours.contains(QRegularExpression(R"((?<![\w/\\.-]))" + name + R"((?![\w/\\-]|\.\w))")) ||
            message.contains(name + " (") || name.compare(parameter->description(), Qt::CaseInsensitive) == 0)
            continue;
        const bool isAdvanced = parameter->flags().testFlag(compat::advancedParameter);
        keys << tr(isAdvanced ? R"({} "{}", under Advanced)" : R"({} "{}")", name, parameter->description());
    }
    return keys.isEmpty() ? message : tr("{} (The dialog calls {}.)", message, keys.join(tr(", and ")));
}

} // namespace ppkrige
