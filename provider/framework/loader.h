#pragma once

#include "band_group.h"

#include "../output/layer_order.h"

#include <QVariantMap>

#include <memory>

class QgsProcessingAlgorithm;
class QgsProcessingContext;

namespace ppkrige {

/// How a result should look in the project.
struct Appearance {
    /// QML, or empty to leave it to QGIS.
    QByteArray style;
    /// Of a raster. It stands over the legend.
    QString heading = {};
    /// Those of a lower rank lie on top.
    int rank = 0;
    /// Whether a script or a model has given it its name.
    bool isNamed = false;
    /// Of a stack.
    std::vector<BandLayer> bands = {};
};

/// Names, styles and stacks those of a run's results that QGIS is to load when it ends.
class Loader {
public:
    /// `subject` ends the name of a layer that has no file's name to take.
    Loader(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
           QString subject);

    /// `savedAs` is empty for a temporary result.
    void dress(const QString &source, const Appearance &appearance, const QString &savedAs) const;

private:
    QgsProcessingContext &m_context;
    QString m_subject;
    /// The ids or sources of the run's vector layers.
    QStringList m_inputs;
    std::shared_ptr<LayerOrder> m_order = std::make_shared<LayerOrder>();
};

} // namespace ppkrige
