#pragma once

#include "../predictors/predictor.h"

namespace ppkrige {

/// A forecaster takes each cell's intensity as even. Where the edge of a zone or of the survey cuts a cell, the two
/// sides differ, and by much if the cell is wider than the clusters. That is an error of the forecast too.
class CutCells {
public:
    /// The forecaster must outlive it.
    CutCells(const Survey &survey, const SurveyModel &fitted, const Forecaster &forecaster, const Progress &progress);

    /// Areas in each cell of a block of the forecaster's grid.
    struct Parts {
        const Raster &zone;
        /// The part of the zone that was surveyed.
        const Raster &surveyed;
        /// What is forecast: the rest of the zone, and whatever share of that part was not counted.
        const Raster &forecast;
    };
    double varianceOf(const Parts &parts) const;

private:
    double varianceIn(Index cell, double zone, double surveyed, double forecast) const;

    const Forecaster &m_forecaster;
    double m_dispersion;
    /// Variation within a cell is taken as white noise. This is its relative variance times the area that it is
    /// averaged over, which holds for areas down to `m_patch`.
    double m_strength = 0;
    double m_patch = 0;
    /// The relative variance that a cell does not share with its neighbours.
    double m_ownVariance = 0;
    Raster m_surveyed;
};

} // namespace ppkrige
