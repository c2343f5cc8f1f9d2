#include "parameter_key.h"

#include "../compat.h"
#include "../messages.h"

#include <QRegularExpression>
#include <qgsprocessingalgorithm.h>

namespace ppkrige {

QString withParameterKey(const QString &message, const QgsProcessingAlgorithm &algorithm)
{
    // What stands in quotes is the user's own name for a layer or a field.
    const QString ours = QString(message).remove(QRegularExpression(R"("[^"]*")"));
    QStringList keys;
    for (const QgsProcessingParameterDefinition *parameter : algorithm.parameterDefinitions()) {
        const QString name = parameter->name();
        if (!ours.contains(QRegularExpression(R"((?<![\w/\\.-]))" + name + R"((?![\w/\\-]|\.\w))")) ||
            message.contains(name + " (" + parameter->description()))
            continue;
        const bool isAdvanced = parameter->flags().testFlag(compat::advancedParameter);
        keys << tr(isAdvanced ? R"({} is "{}", under Advanced)" : R"({} is "{}")", name, parameter->description());
    }
    return keys.isEmpty() ? message : tr("{} (In the dialog, {}.)", message, keys.join("; "));
}

} // namespace ppkrige
