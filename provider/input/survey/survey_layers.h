#pragma once

#include "../raster/raster_source.h"
#include "../vector/area.h"
#include "../vector/searches.h"
#include "coast.h"
#include "core/survey/coverage.h"
#include "core/survey/rounding.h"
#include "strata.h"

#include <optional>

namespace ppkrige {

/// The layers that describe a survey. Any may be empty, but one of `found` and `counts` is needed.
struct SurveyInputs {
    /// Points, or plots if `countsInPlots`.
    VectorInput found;
    bool countsInPlots = false;
    TableRequest table;
    CountField countField;
    RasterInput counts;
    VectorInput window;
    /// Of a table of kinds in plots: more of those, in which nothing was found.
    VectorInput stations;
    /// Of the window or the plots.
    SearchRequest search;
    /// Whether the window only stands in for one that was not given, so that its overlaps mean nothing.
    bool windowIsAssumed = false;
    /// Whether a search that found nothing has an answer, and is not refused.
    bool mayFindNothing = false;
    /// Whether nobody knows what was searched, so that the window only bounds the records.
    bool isOpportunistic = false;
    /// The lattice of a saved model.
    std::optional<Rounding> rounding;
    VectorInput exclude;
    VectorInput region;
    /// Whether the survey's outline stands in for a region that was not given.
    bool coversOutline = false;
    RasterInput effort;
    std::vector<RasterInput> covariates;
    std::vector<RasterInput> categories;
    VectorInput strata;
    VectorInput barriers;
    QgsCoordinateTransformContext transforms;
    /// Of further layers that the plane must hold.
    std::vector<Footprint> others;
    /// The points may be houses or the centroids of districts, many of which have no case.
    bool mayBeCentroids = false;

    /// Whether nothing but the points themselves tells where the survey is.
    bool groundIsGuessed() const { return !window && !effort && !countsInPlots; }
};

/// What has to be read before the plane can be chosen, each in its own coordinates.
struct SurveyLayers {
    /// Absent for counts, and for a tile that can read only the points near it.
    std::optional<FoundPoints> points;
    Searches plots;
    Searches window;
    Searches stations;
    std::vector<QgsGeometry> region;
    std::shared_ptr<const RasterSource> counts;
    std::shared_ptr<const RasterSource> effort;
    /// In the plane: the ground to take as searched if nothing else tells it. Empty for a hull around the points.
    Window assumedGround;
};

/// Refuses a layer without polygons. There are none if it was not given.
std::vector<QgsGeometry> shapesOf(const VectorInput &input, const Progress &progress);
/// All that `inputs.found` holds, as a layer or a table. `searched` is as for pointsOfTable().
FoundPoints readPoints(const SurveyInputs &inputs, const Footprint &searched, const Progress &progress);
/// As readPaths(), for another layer than `inputs.found`. A table takes its CRS from that one, but not its columns.
Searches readPathsBeside(const VectorInput &input, const SearchRequest &request, const SurveyInputs &inputs,
                         const Progress &progress);
SurveyLayers readLayers(const SurveyInputs &inputs, bool wholeSurvey, const Progress &progress);

/// The input comes first, since its CRS is the one to keep.
std::vector<Footprint> footprintsOf(const SurveyInputs &inputs, const SurveyLayers &layers);

/// The plane, and the part of it that is read.
struct Site {
    Plane plane;
    /// Absent if the whole survey is read. A part may well be empty, so only the whole can be refused for that.
    std::optional<Box> reach;
    /// As in Tile.
    bool needsAllPlots = false;
};

/// In the plane, and within reach. Those that cannot be projected are counted in a warning.
PointPattern placePoints(PointPattern points, const Footprint &found, const Site &site, const Progress &progress);

/// A layer of polygons, in the plane.
struct PlacedArea {
    /// As far as it is within reach.
    Area area;
    /// Of all of it.
    Box bounds;
    /// How far reprojection can have bent an edge away from points that were exactly on it.
    double bend = 0;
};

/// For a tile, only the polygons within reach are repaired and joined.
PlacedArea placeArea(std::vector<QgsGeometry> shapes, const VectorInput &input, const Site &site,
                     const Progress &progress);
/// The same, but refuses polygons that enclose nothing.
PlacedArea placeGround(std::vector<QgsGeometry> shapes, const VectorInput &input, const Site &site,
                       const Progress &progress);

/// The same for the features of the window, in the plane already. They come back repaired, and null beyond reach.
PlacedArea joinGround(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Site &site,
                      const Progress &progress);

void projectAndRepair(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Plane &plane,
                      const Progress &progress);

/// A feature of WINDOW with its effort.
struct DatedSearch {
    int label;
    WeightedWindow ground;
};

/// What was searched and what was found.
struct ProjectedSurvey {
    Survey survey;
    /// The survey's window again, for points only.
    Area searched;
    /// More ground that the layers name: the window before EXCLUDE, or the plots without a count. It may overlap
    /// itself.
    Window inMind;
    /// Of the window before EXCLUDE. Unlike the window itself, never cut to a tile.
    Box bounds;
    /// Of the layer of points or counts.
    QgsCoordinateReferenceSystem inputCrs;
    bool plotsOverlap = false;
    /// Of a raster.
    double highestEffort = 0;
    /// The lattice that the points were recorded on, in that layer's coordinates.
    std::optional<Rounding> rounding;
    Strata strata = {};
    /// If WINDOW has dates. The survey's effort is then only that of any raster.
    std::vector<DatedSearch> searches = {};
    /// How far outside the window a point could lie and be moved onto its edge.
    double snap = 0;
    Coast coast = {};
};

} // namespace ppkrige
