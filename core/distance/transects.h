#pragma once

#include "../support/progress.h"
#include "../survey/geometry.h"
#include "detection/detection_function.h"

namespace ppkrige {

/// A line, or with one vertex a point, that was searched `visits` times.
struct Transect {
    std::vector<Point> path;
    double visits = 1;
    /// Those that share this number are one sample of the encounter rate.
    Index sample = 0;
};

/// A group that was seen. It need lie only along its transect, unless its distance is to be measured.
struct Sighting : CountedPoint {
    /// NaN if it is not known. Its sign is ignored.
    double distance = noData;
    /// Its value of each covariate of detection, or the number of its class. NaN if it is not known.
    std::vector<double> covariates = {};
};

/// Where the searching was done.
class Transects {
public:
    /// Those that repeat another become visits to it. Throws InputError if lines and points are mixed.
    Transects(std::vector<Transect> transects, const Progress &progress);
    /// Without the wandering of a GPS within this distance.
    Transects(const Transects &logged, double wobble, const Progress &progress);
    ~Transects();
    Transects(const Transects &) = delete;
    Transects &operator=(const Transects &) = delete;

    Sampler sampler() const { return m_sampler; }
    const std::vector<Transect> &all() const { return m_all; }
    const Box &bounds() const { return m_bounds; }
    /// Of the lines, each once.
    double length() const;

    /// From a vertex to the next. A point is an edge of no length.
    struct Edge {
        Index transect;
        Index vertex;
        double distance;
    };
    Edge nearestEdge(const Point &point) const;
    double distanceTo(const Point &point) const { return nearestEdge(point).distance; }
    std::vector<Edge> edgesWithin(double reach, const Point &point) const;

private:
    struct Tree;
    void index(const Progress &progress);

    Sampler m_sampler;
    std::vector<Transect> m_all;
    Box m_bounds;
    std::unique_ptr<Tree> m_tree;
};

} // namespace ppkrige
