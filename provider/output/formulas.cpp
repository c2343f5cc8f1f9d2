#include "feature_writer.h"

#include <QRegularExpression>
#include <qgsfeature.h>

namespace ppkrige {

QString keptAsText(const QString &text, const QString &driver)
{
    // A signed number is no formula, and the fields of a layer that came from a CSV are all text.
    static const QRegularExpression formula(R"(^\s*(?:[=@]|[-+](?![\d.,]*(?:[eE][-+]?\d+)?\s*$)))");
    // GDAL writes any other text to a workbook as text.
    const bool runs = driver == "CSV" ? text.contains(formula) : driver == "ODS" && text.startsWith("of:=");
    return runs ? '\'' + text : text;
}

void keepAsText(QgsFeature &feature, const QString &driver)
{
    const QgsAttributes values = feature.attributes();
    for (int k = 0; k < values.size(); ++k)
        if (values[k].userType() == QMetaType::QString)
            if (const QString kept = keptAsText(values[k].toString(), driver); kept != values[k].toString())
                feature.setAttribute(k, kept);
}

} // namespace ppkrige
