#pragma once

#include "area.h"
#include "raster_source.h"
#include "vector_input.h"

#include <optional>

namespace ppkrige {

/// The layers that describe a survey. Any may be empty, but one of `found` and `counts` is needed.
struct SurveyInputs {
    /// Points, or plots if `countsInPlots`.
    VectorInput found;
    bool countsInPlots = false;
    QString countField;
    RasterInput counts;
    VectorInput window;
    VectorInput exclude;
    VectorInput region;
    RasterInput effort;
    std::vector<RasterInput> covariates;
    std::vector<RasterInput> categories;
    QgsCoordinateTransformContext transforms;
    /// Of further layers that the plane must hold.
    std::vector<Footprint> others = {};
};

/// A part of the map, and how far around it data matter.
struct Tile {
    QgsRectangle extent;
    QgsCoordinateReferenceSystem crs;
    /// Infinite if the whole survey is needed.
    double margin = infinity;
};

struct SurveyData {
    Plane plane;
    Survey survey;
    /// The survey's window again, for points only.
    Area searched;
    /// Of REGION if given, or else of the window before EXCLUDE. Unlike the two themselves, never cut to a tile.
    Box bounds;
    std::optional<Window> region;
    std::optional<Box> extent;
    double highestEffort = 0;
};

/// Turns layers as people have them into a survey in metres, or refuses with the cause and the cure.
SurveyData readSurvey(const SurveyInputs &inputs, const std::optional<Tile> &tile, const Progress &progress);

void projectAndRepair(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Plane &plane,
                      const Progress &progress);

} // namespace ppkrige
