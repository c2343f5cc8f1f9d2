#pragma once

#include "raster.h"
#include "window.h"

#include <memory>
#include <string>

namespace ppkrige {

class Barriers;

inline constexpr double fewestPointsToFit = 10;

/// A quantity known over the ground, such as a raster on disk, that can be read at any cell size.
class Field {
public:
    virtual ~Field() = default;
    /// The value in each cell: the mean of a measurement, or the class at its centre. NaN where it is unknown.
    virtual Raster sample(const Grid &grid, const Progress &progress) const = 0;
    /// The size of its finest detail.
    virtual double resolution() const = 0;
};

struct Covariate {
    std::string name;
    std::shared_ptr<const Field> field;
    /// Whether the values are codes of classes.
    bool categorical = false;
    /// Of strata alone: their sizes and places, by which a saved trend knows them again.
    std::vector<double> layout = {};
};

/// What one search of a plot found.
struct PlotVisit {
    /// As for a point.
    int layer = 0;
    double count = 0;
    double effort = 1;
};

/// Ground in which the points were counted but not located.
struct Plot {
    Window shape;
    double count = 0;
    /// Visits, hours or a detection probability. The count is that of all of it.
    double effort = 1;
    /// In a series, what those two are the sums of. Among kinds, what each visit found of each, or NaN if it did not
    /// look for it.
    std::vector<PlotVisit> visits = {};

    double exposure() const { return effort * shape.area(); }
};

/// What was searched and what was found: points in a window, or else counts in plots.
struct Survey {
    Survey() = default;
    /// The points must lie in the window; pointsWithin() sees to that.
    Survey(PointPattern located, Window searched);
    /// Together the plots are the window. Any that overlap are separate searches, and `window` should then be set
    /// to their union.
    explicit Survey(std::vector<Plot> counted);

    double count() const;
    /// The points, or the plots that hold anything.
    Index finds() const;
    /// The count, or the finds if they are more: weights and amounts of any size will do for a fit.
    double countToFit() const { return std::max(count(), static_cast<double>(finds())); }
    /// The part of the window in which points were located: all of it, or none if it is made of plots.
    const Window &locatedGround() const;
    /// The area searched, each plot's times its effort.
    double searchedArea() const;
    /// Whether intensities are per unit of effort.
    bool hasEffort() const;
    /// For a message that there are too few points: empty, unless that is because their counts are fractions.
    std::string fractionsInWords() const;
    /// Takes what belongs to the ground and not to the finds: effort, covariates and barriers.
    void shareGroundWith(const Survey &other);

    PointPattern points;
    std::vector<Plot> plots;
    Window window;
    /// Search effort or detection probability, if it varies. Intensities are then per unit of it.
    std::shared_ptr<const Field> effort;
    std::vector<Covariate> covariates;
    /// The plots only stand for readings of density at points, so their own areas and counts mean nothing.
    bool plotsAreNominal = false;
    /// They are never taken as districts, however much of the ground they cover, as suits the segments of transects.
    bool plotsAreSamples = false;
    /// Each find counts by a weight of about one, so their counts need not be whole, and are still no amounts.
    bool findsAreWeighted = false;
    /// Null without any. They need the log-Gaussian predictor.
    std::shared_ptr<const Barriers> barriers;
};

} // namespace ppkrige
