#pragma once

#include "core/survey/geometry.h"
#include "feature_stream.h"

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

} // namespace ppkrige
