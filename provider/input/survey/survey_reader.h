#pragma once

#include "core/observations/observed.h"
#include "survey_layers.h"

namespace ppkrige {

/// A part of the map, and how far around it data matter.
struct Tile {
    QgsRectangle extent;
    QgsCoordinateReferenceSystem crs;
    /// Infinite if the whole survey is needed.
    double margin = infinity;
    /// A model of the plots' noise takes their mean size.
    bool needsAllPlots = false;
};

/// With REGION, `bounds` are the region's.
struct SurveyData : ProjectedSurvey {
    SurveyData(ProjectedSurvey work, Plane chosen) : ProjectedSurvey(std::move(work)), plane(std::move(chosen)) {}

    Plane plane;
    std::optional<Window> region;
    std::optional<Box> extent;
};

/// The bounds with the further layers: all the ground on which covariates and barriers are needed.
Box allGround(const SurveyInputs &inputs, const Box &bounds, const Site &site);

/// `bounds` are those of the map.
std::vector<Covariate> covariatesOf(const SurveyInputs &inputs, const Window &searched, const Box &bounds,
                                    const Site &site, const Progress &progress);

/// Turns layers as people have them into a survey in metres, or refuses with the cause and the cure.
SurveyData readSurvey(const SurveyInputs &given, const std::optional<Tile> &tile, const Progress &progress);

/// The inputs, with each layer of ground cut down to the features that the tile needs: those within its reach, and the
/// outermost, which place the grid of the whole map. A layer stays whole unless it has a spatial index and the extent's
/// CRS.
SurveyInputs nearTile(SurveyInputs inputs, const Tile &tile, const Progress &progress);

/// False if a layer that was cut down is reprojected after all, since other features are then the outermost.
bool placesGridIn(const Plane &plane, const SurveyInputs &near);

/// What the data mean, which must outlive the result. If that is counts in the squares of their lattice, a warning says
/// so. Otherwise they are left without a lattice.
Observed interpret(SurveyData &data, const Progress &progress);
/// The same for a survey that was made from theirs.
Observed interpret(const Survey &survey, SurveyData &data, const Progress &progress);

} // namespace ppkrige
