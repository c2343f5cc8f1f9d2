#pragma once

#include "../fitting/survey_model.h"
#include "../support/matrices.h"
#include "../survey/barrier_grid.h"

namespace ppkrige {

/// What a survey leaves unknown of the logarithm of the intensity, on cells so few that their covariance is a dense
/// matrix. The level and the effects of covariates are part of it. What varies within a cell is noise to a plot.
class Outlook {
public:
    /// The ground that bears on the region.
    static Box boundsFor(const Survey &survey, const Window &region);

    /// `map` is the intensity over those bounds. No cell is smaller than a plot.
    Outlook(const Observed &observed, const SurveyModel &fitted, const Raster &map, const Window &region,
            const std::vector<Point> &sites, double plotArea, const Progress &progress);

    const MatrixXd &covariance() const { return m_covariance; }
    /// How many values of the field the survey has in effect determined.
    double degreesOfFreedom() const { return m_degreesOfFreedom; }
    /// Of one of the sites.
    Index nodeAt(const Point &place) const { return m_nodes[cellAt(place)]; }

    /// At each node: the intensity, the region's area, and the part of that whose points were not counted.
    const VectorXd &intensity() const { return m_intensity; }
    const VectorXd &area() const { return m_area; }
    const VectorXd &unseen() const { return m_unseen; }
    /// The mean over the searched ground, which new plots get too.
    double effort() const { return m_effort; }

    /// Of a plot with this mean.
    double varianceOverMean(double mean) const;
    /// The variance of the logarithm of what a plot finds, about its cell's.
    double noiseOf(double mean, double area) const;

private:
    Index cellAt(const Point &place) const { return m_barriers ? m_barriers->ownerOf(place) : m_grid.cellAt(place); }
    Raster areaOf(const Window &ground, const Progress &progress) const;
    void setPrior(const Survey &survey, const Trend &trend, const Progress &progress);
    void observe(const Observations &seen, const Raster &searched, const Progress &progress);

    const SurveyModel &m_fitted;
    LatentField m_field;
    Grid m_grid;
    std::shared_ptr<const BarrierGrid> m_barriers;
    /// The cell of each node, and the node of each cell or -1.
    std::vector<Index> m_cells, m_nodes;
    VectorXd m_intensity, m_area, m_unseen;
    double m_effort = 1;
    MatrixXd m_covariance;
    double m_degreesOfFreedom = 0;
};

} // namespace ppkrige
