#pragma once

#include "../vector/area.h"
#include "../vector/vector_input.h"
#include "core/survey/shore.h"

namespace ppkrige {

/// BARRIERS in the plane. Without them, all ground is water.
class Coast {
public:
    Coast() = default;
    /// Reads those in and around the ground, which holds the map. Refuses a layer that has neither polygons nor lines.
    Coast(const VectorInput &input, const Box &onMap, const Box &ground, const Plane &plane, const Progress &progress);

    /// Null if none was given.
    const std::shared_ptr<const Barriers> &barriers() const { return m_barriers; }

    /// Valid polygons, less the land. Null if none is left.
    QgsGeometry water(const QgsGeometry &polygons, const Progress &progress) const;
    std::vector<QgsGeometry> water(std::vector<QgsGeometry> polygons, const Progress &progress) const;
    Area water(const Area &area, const Progress &progress) const
    {
        return Area::ofSeparate(water(area.parts(), progress));
    }
    /// Refuses one that is all land.
    Window region(const Window &region, const Progress &progress) const;

    /// How far inland a record of this survey may lie, and be moved to the water.
    static double reachFor(const Survey &survey);
    /// Counts them in a warning, with the `fate` of those inland. Refuses if most `records` are on land.
    void accountFor(const Ashore &ashore, Index records, const std::string &fate, const Progress &progress) const;

private:
    QString m_label;
    QgsGeometry m_land;
    std::shared_ptr<const Barriers> m_barriers;
};

} // namespace ppkrige
