#pragma once

#include "feature_stream.h"
#include "staged_output.h"

#include <qgscoordinatetransformcontext.h>

namespace ppkrige {

/// Writes features to a file in any format that can hold them, and reads them back.
class FeatureWriter {
public:
    /// Tries the format on features with these shapes, and refuses one that does not give them back. A format that
    /// cannot name the layout's CRS gets WGS 84.
    FeatureWriter(const StagedOutput &output, FeatureLayout layout, const std::vector<QgsGeometry> &samples,
                  const QgsCoordinateTransformContext &transforms, const Progress &progress);

    void write(const Features &features, const Progress &progress) const;

private:
    /// At most one is set: why it could not be written, or what the file lacks.
    struct Trouble {
        QString failure;
        QString fault;

        QString either() const { return failure + fault; }
    };

    Trouble tryToWrite(const Features &features, const Progress &progress) const;
    FeatureLayout layoutInFile() const;
    QgsFeature inFile(QgsFeature feature, const QgsCoordinateTransform &transform) const;
    /// In place of the shapes that it drops, unless the features have fields of their own.
    bool addsCentres() const { return m_dropsShapes && m_layout.carried == 0; }

    const StagedOutput &m_output;
    FeatureLayout m_layout;
    QgsCoordinateTransformContext m_transforms;
    QgsCoordinateReferenceSystem m_fileCrs;
    bool m_dropsShapes;
};

} // namespace ppkrige
