#pragma once

#include "../crs/plane.h"
#include "core/survey/raster.h"
#include "staged_output.h"

#include <QMap>

namespace ppkrige {

struct RasterLabels {
    QString description;
    QString unit;
    QMap<QString, QString> metadata;
};

/// Writes Float32 in any format that can hold a map. A GeoTIFF is tiled and compressed.
class RasterWriter {
public:
    /// Tries the format on a few cells at `place`, and refuses one that does not give them back.
    RasterWriter(const StagedOutput &output, Plane plane, const Point &place);

    /// Writes values × factor.
    void write(const Raster &values, double factor, const RasterLabels &labels, const Progress &progress) const;

private:
    /// The reason if it fails.
    QString tryToWrite(const Raster &values, double factor, const RasterLabels &labels, const Progress &progress) const;
    bool isGeoTiff() const { return m_output.target().driver == "GTiff"; }

    const StagedOutput &m_output;
    Plane m_plane;
    float m_noData = std::numeric_limits<float>::lowest();
};

} // namespace ppkrige
