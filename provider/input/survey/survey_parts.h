#pragma once

#include "../vector/vector_input.h"
#include "core/survey/coverage.h"
#include "core/survey/survey.h"
#include "survey_layers.h"

// What readSurvey() makes a survey of.

namespace ppkrige {

/// From located points, with the window, the effort or else a hull as the ground that was searched.
ProjectedSurvey surveyOfPoints(const SurveyInputs &inputs, SurveyLayers layers, const Site &site,
                               const Progress &progress);

/// WINDOW in the plane.
struct SearchedWindow : PlacedArea {
    /// Each feature with its effort; empty without EFFORT_FIELD.
    std::vector<WeightedWindow> efforts;
    /// Instead of those, if they are dated.
    std::vector<DatedSearch> dated = {};
};

/// Leaves out the features without effort, and warns of overlaps if there is no field for it.
SearchedWindow placeWindow(const SurveyInputs &inputs, const Searches &searches, const Site &site,
                           const Progress &progress);

/// As when a country's outline is given for a survey of one wood. A lone cluster fills far more of its window.
void warnIfFarTooLarge(const Survey &survey, const VectorInput &window, const Progress &progress);

/// `places` are in the coordinates of `found`.
void warnOfCrowdedSpots(const PointPattern &places, const Survey &survey, const Footprint &found, const Plane &plane,
                        const Progress &progress);

/// From counts in polygons or in a raster.
ProjectedSurvey surveyOfPlots(const SurveyInputs &inputs, const SurveyLayers &layers, const Site &site,
                              const Progress &progress);

/// The window of plots that may overlap.
Window groundOfAll(const std::vector<Plot> &plots, const Progress &progress);

/// Gives the survey the barriers of its coast, and takes it off their land.
void keepToWater(ProjectedSurvey &work, const SearchRequest &search, const Progress &progress);

struct DrawnPlots {
    std::vector<Plot> plots;
    /// Of those that were not searched too, which are still ground that the user has in mind.
    Box bounds;
    bool overlap = false;
    Window unsearched = {};
};

/// The features that have a count and some effort. With EFFORT_FIELD, dates or kinds, those of one shape are visits to
/// one plot. Without it, refuses plots that overlap, unless they are tracks or centres that only partly do.
DrawnPlots placePlots(const SurveyInputs &inputs, const SurveyLayers &layers, const Site &site,
                      const Progress &progress);

/// A raster of search effort or detection probability.
struct Effort {
    /// Reads it on a grid over `window`, or else over all of it, as far as that is within reach. Refuses a negative
    /// value, and a raster with no effort anywhere on that grid.
    Effort(const RasterSource &source, const Site &site, const std::optional<Box> &window, const Progress &progress);

    std::shared_ptr<const Field> field;
    /// Where it is above zero.
    Area searched;
    /// Without a window, those of all such ground, even beyond the reach.
    Box bounds;
    double highest = 0;
};

} // namespace ppkrige
