#pragma once

#include "core/survey/geometry.h"
#include "feature_stream.h"
#include "staged_output.h"

#include <QString>
#include <qgscoordinatetransformcontext.h>

class QgsFeature;

namespace ppkrige {

/// Enough of a layer to tell whether a file holds it, in whatever order the format keeps its features.
class FeatureDigest {
public:
    explicit FeatureDigest(FeatureLayout layout);

    void add(const QgsFeature &feature);
    /// What the file lacks of what was added, in words; empty if nothing.
    QString faultOf(const QString &path, const Progress &progress) const;

private:
    struct Column {
        Index filled = 0;
        double sum = 0;
        double magnitude = 0;

        void add(double value);
    };

    void addShape(const Box &box);
    QString faultBeside(const FeatureDigest &read) const;

    FeatureLayout m_layout;
    Index m_count = 0;
    Index m_shapes = 0;
    Box m_extent;
    bool m_curved = false;
    /// One for each of our own fields.
    std::vector<Column> m_columns;
};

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

/// With an apostrophe before it, if a spreadsheet would run it as a formula from a file of that format.
QString keptAsText(const QString &text, const QString &driver);
/// The same for each of its texts.
void keepAsText(QgsFeature &feature, const QString &driver);

} // namespace ppkrige
