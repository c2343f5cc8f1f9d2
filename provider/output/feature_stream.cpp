#include "feature_stream.h"

#include "../gdal_support.h"
#include "../messages.h"
#include "feature_writer.h"

#include <qgsfeaturesink.h>

#include <cmath>

namespace ppkrige {

QgsFields realFields(const QStringList &names)
{
    QgsFields fields;
    for (const QString &name : names)
        fields.append(QgsField(name, compat::realField));
    return fields;
}

QgsFields withOurFields(const QgsFields &theirs, const QgsFields &ours)
{
    QgsFields all;
    for (QgsField field : theirs) {
        const QString name = field.name();
        for (int serial = 1;
             ours.lookupField(field.name()) >= 0 || (serial > 1 && theirs.lookupField(field.name()) >= 0); ++serial)
            field.setName(name + "_" + QString::number(serial));
        all.append(field);
    }
    all.extend(ours);
    return all;
}

FeatureLayout layoutOf(compat::WkbType type, const QgsCoordinateReferenceSystem &crs, const QStringList &reals,
                       const QgsField &first)
{
    FeatureLayout layout{{}, first.name().isEmpty() || first.isNumeric() ? 0 : 1, type, crs};
    if (!first.name().isEmpty())
        layout.fields.append(first);
    layout.fields.extend(realFields(reals));
    return layout;
}

QVariant variantOf(double value) { return std::isnan(value) ? QVariant() : QVariant(value); }

QgsFeature featureOf(const QgsGeometry &geometry, const std::vector<double> &values, QgsAttributes first)
{
    for (const double value : values)
        first.append(variantOf(value));
    QgsFeature feature;
    feature.setGeometry(geometry);
    feature.setAttributes(first);
    return feature;
}

QString pour(const Features &features, std::unique_ptr<QgsFeatureSink> sink, const QString &driver,
             const Progress &progress)
{
    const GdalErrors errors;
    bool taken = true;
    for (Index k = 0; taken && k < features.count; ++k) {
        progress.report(static_cast<double>(k) / static_cast<double>(features.count));
        QgsFeature feature = features.at(k);
        keepAsText(feature, driver);
        taken = sink->addFeature(feature, QgsFeatureSink::FastInsert);
    }
    taken = taken && sink->flushBuffer();
    const QString complaint = sink->lastError();
    // Most formats write when they are closed, and only GDAL hears if that fails.
    sink.reset();
    if (taken || errors.any())
        return errors.first();
    return complaint.isEmpty() ? tr("a feature was not taken") : complaint;
}

} // namespace ppkrige
