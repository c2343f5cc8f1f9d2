#pragma once

#include "../fitting/survey_model.h"

namespace ppkrige {

/// A round cell size that resolves a length over `region`, within about a million cells. Once the cells are as many as
/// a screen shows, they are no finer than points of this spacing can tell apart.
double automaticCellSize(const Box &region, double detail, double spacing);
/// The same for a map of a survey within these bounds.
double automaticCellSize(const Survey &survey, const SurveyModel &fitted, const Box &bounds, double finestScale);
/// The side of the square of surveyed ground that holds one point, or one group, on average. Zero if that is unknown.
double spacingOfPoints(const Survey &survey, const SurveyModel &fitted);

/// Some wanted cells, with all the surveyed ground around them that bears on their map.
struct WorkArea {
    WorkArea(const Survey &survey, const SurveyModel &fitted, const Grid &cells, double finestScale);

    Grid grid;
    /// Where the wanted cells lie on the grid.
    Block wanted;
    /// Whether the mean is to be estimated, and the grid holds all of the survey.
    bool complete;
};

/// What a cell takes for the survey's covariates, effort and plots.
double bytesOfGround(const Survey &survey);

} // namespace ppkrige
