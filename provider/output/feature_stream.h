#pragma once

#include "../compat.h"
#include "core/support/numbers.h"
#include "core/support/progress.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>

#include <functional>

class QgsFeatureSink;

namespace ppkrige {

/// What is known of a vector output before its features are.
struct FeatureLayout {
    /// The first `carried` come from an input, and the others are numbers of ours.
    QgsFields fields;
    int carried = 0;
    compat::WkbType type = compat::WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs;
};

struct Features {
    Index count = 0;
    std::function<QgsFeature(Index)> at;
};

QgsFields realFields(const QStringList &names);
/// Our fields keep their names, and a field of theirs that has one of them gives way.
QgsFields withOurFields(const QgsFields &theirs, const QgsFields &ours);
/// With one field of another type first, if that has a name.
FeatureLayout layoutOf(compat::WkbType type, const QgsCoordinateReferenceSystem &crs, const QStringList &reals,
                       const QgsField &first = {});
/// NaN becomes null.
QVariant variantOf(double value);
/// Likewise.
QgsFeature featureOf(const QgsGeometry &geometry, const std::vector<double> &values, QgsAttributes first = {});

/// Adds the features and closes the sink. Returns the reason if that fails.
QString pour(const Features &features, std::unique_ptr<QgsFeatureSink> sink, const QString &driver,
             const Progress &progress);

} // namespace ppkrige
