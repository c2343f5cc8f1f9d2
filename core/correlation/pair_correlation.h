#pragma once

#include "../survey/survey.h"

namespace ppkrige {

/// The ordered pairs at about one distance. Their ratio estimates g there.
struct Lag {
    double distance = 0;
    double observed = 0;
    /// What complete randomness would give in the same window.
    double expected = 0;
    /// Between plots the distance is that of their centroids, and this is the variance of the lag along each axis.
    double spread = 0;
    /// The share of the pairs that was counted; the rest were inferred.
    double sampled = 1;
    /// Of the ring of distances.
    double width = 0;
    /// By what share the ground that has partners at this distance is denser than the mean. Chance in where the
    /// points lie raises the estimate by twice that, which a fit takes out (Landy and Szalay, 1993).
    double crowding = 0;
    /// On the lags that pairs within one place or plot belong to: Σc and Σc² over those, for their counts c.
    double individuals = 0;
    double squares = 0;
};

/// An edge-corrected estimate of the pair correlation, before any smoothing.
struct PairCorrelation {
    /// By increasing distance, without those that the window cannot show.
    std::vector<Lag> lags;
    double maxDistance = 0;
    double count = 0;
    double area = 0;
    /// The ordered pairs at any distance, and those among them of points at one place.
    double allPairs = 0;
    double coincident = 0;
    /// The intensity where effort and trend are highest, over the mean intensity.
    double peakExposure = 1;
    /// Σc²/Σc over the places, if the pairs within each were left out.
    double dispersion = 1;
    /// The places, or the plots, that hold any points. Zero if it is not known.
    double places = 0;
    bool ofPlots = false;
    bool wholeCounts = true;

    double intensity() const { return count / area; }
    /// Stoyan's rule for the half-width of the kernel, at the intensity of the groups.
    double defaultHalfWidth() const;
    /// g(r), smoothed by Epanechnikov's kernel. NaN if the window has no pair of places that far apart.
    double at(double r, double halfWidth) const;
    /// maxDistance, or the distance that next to no pair of places in the window exceeds, if that is less.
    double visibleDistance() const;
};

/// Counts pairs of points, or of plots, in one survey's window, and can do so again for simulated patterns.
class PairCounter {
public:
    /// A `maxDistance` of zero takes the distance that models are fitted to. `weight`, unless empty, is effort times
    /// trend on a grid over the window. The survey must outlive the counter.
    explicit PairCounter(const Survey &survey, double maxDistance = 0, const Raster &weight = {},
                         const Progress &progress = {});
    ~PairCounter();
    PairCounter(const PairCounter &) = delete;
    PairCounter &operator=(const PairCounter &) = delete;

    PairCorrelation observed(const Progress &progress = {}) const;
    /// Of other points in the same window.
    PairCorrelation of(const PointPattern &points, const Progress &progress = {}) const;
    /// The same two, but points at one place are a group, and form no pairs with each other.
    PairCorrelation betweenPlaces(const Progress &progress = {}) const;
    PairCorrelation betweenPlacesOf(const PointPattern &points, const Progress &progress = {}) const;
    /// Counts the pairs of betweenPlacesOf() again, in rings narrow enough for a kernel of this half-width.
    /// Returns the distance up to which they are that narrow, which falls short if there are too many pairs.
    double sharpen(PairCorrelation &estimate, const PointPattern &points, double halfWidth,
                   const Progress &progress = {}) const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

PairCorrelation estimatePairCorrelation(const Survey &survey, double maxDistance = 0, const Raster &weight = {},
                                        const Progress &progress = {});

} // namespace ppkrige
