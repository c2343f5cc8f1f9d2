#pragma once

#include "../table/table_reader.h"
#include "labels.h"

namespace ppkrige {

/// SEARCH_DISTANCE and EFFORT_FIELD, and for plots AREA_FIELD and DENSITIES. Any may be left out.
struct SearchRequest {
    double distance = 0;
    QString effortField;
    QString areaField = {};
    bool densities = false;
    /// AREA_UNIT in square metres, from the metres in a map unit.
    std::function<double(double)> unitOfArea = {};
    /// When each was searched, or the transect that it is part of.
    LabelField layers = {};
    /// For points that are the middles of segments.
    QString lengthField = {};

    /// Whether lines and points stand for the ground around them.
    bool takesPaths() const { return distance > 0 || drawsAreas(); }
    /// Whether that ground has a given area, or next to none, instead of a distance.
    bool drawsAreas() const { return !areaField.isEmpty() || (densities && distance <= 0); }
};

/// One feature of the surveyed area, or one plot.
struct Search : Record {
    QgsGeometry polygons = {};
    /// Lines, and points as paths of one vertex.
    std::vector<PointPattern> paths = {};
};

/// The features of the surveyed area, or the plots, in their own coordinates.
struct Searches {
    std::vector<Search> all;
    Footprint footprint;
    /// The names of the fields or columns.
    QStringList columns = {};

    bool hasPaths() const;
};

/// Of a layer, or of a table of centres. `counted` has no finds for a surveyed area. Refuses lines and points without
/// a distance. `near` is as for pointsOfTable().
Searches readSearches(const VectorInput &input, const SearchRequest &request, const CountField &counted,
                      const TableRequest &table, const Footprint &near, const Progress &progress);

/// The same with no distance, and no count. Any polygons are kept.
Searches readPaths(const VectorInput &input, const SearchRequest &request, const TableRequest &table,
                   const Footprint &near, const Progress &progress);

/// The lines and points of all searches, in their order and in the plane.
std::vector<PointPattern> pathsOf(const Searches &searches, const Plane &plane, const Progress &progress);

/// The ground of each search in the plane, not yet repaired: its polygons, and all within `distance` of its paths.
std::vector<QgsGeometry> groundOf(const Searches &searches, double distance, const Plane &plane,
                                  const Progress &progress);

/// The same with as much ground around each search's paths as its entry of `areas`.
std::vector<QgsGeometry> groundOf(const Searches &searches, const std::vector<double> &areas, const Plane &plane,
                                  const Progress &progress);

/// Curves are drawn with straight edges, which can miss what was found within this share of the distance.
inline constexpr double roundingOfCurves = 0.002;

/// Whether the shapes share more ground than slivers do. `joined` is the area of their union.
bool overlapMuch(const std::vector<QgsGeometry> &shapes, double joined);

} // namespace ppkrige
