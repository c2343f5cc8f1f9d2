#pragma once

#include "../../input/survey/survey_layers.h"

namespace ppkrige {

/// Polygons with a field of people, or a raster of them. Empty if neither was given.
struct PopulationInput {
    VectorInput polygons;
    QString field;
    RasterInput raster;

    explicit operator bool() const { return polygons || raster; }
    QString name() const { return polygons ? polygons.name : raster.name; }
};

/// Read as far as it can be before the plane is chosen.
class Population {
public:
    Population(PopulationInput input, const Progress &progress);

    Footprint footprint() const { return m_raster ? m_raster->footprint() : m_polygons.footprint; }
    /// The polygons or pixels in which people live. Of a raster, with a box, only those near it.
    std::vector<Plot> plotsNear(const std::optional<Box> &box, const Plane &plane, const Progress &progress) const;
    /// Those that the ground's edge cuts keep their share by area.
    std::vector<Plot> plotsWithin(const Area &recorded, const Plane &plane, const Progress &progress) const;

private:
    std::vector<Plot> polygonsIn(const Plane &plane, const Progress &progress) const;

    PopulationInput m_input;
    Searches m_polygons;
    std::shared_ptr<const RasterSource> m_raster;
};

} // namespace ppkrige
