#pragma once

#include "../survey/survey.h"
#include "paths.h"
#include "transects.h"

#include <map>

namespace ppkrige {

/// One of the times that a place was walked past, or looked at from a point.
struct Pass {
    Index segment;
    double distance;
    double visits;
};

/// The ground within the truncation of the transects: lines cut into rectangles, or a disc around each point. Where
/// they overlap, each was searched in its own right.
class Segments {
public:
    /// The transects must outlive this.
    Segments(const Transects &transects, double truncation, const Progress &progress);

    /// With no counts, and the visits as their effort.
    const std::vector<Plot> &plots() const { return m_plots; }
    /// For each of those.
    const std::vector<Index> &transectOfEach() const { return m_transectOf; }
    /// The same ground in fewer pieces.
    const std::vector<Window> &strips() const { return m_strips; }

    /// Lines end square, so ground beyond the end of one was not passed.
    enum class Ends { Square, Round };
    std::vector<Pass> passesWithin(double reach, const Point &point, Ends ends) const;

private:
    struct PlacedLeg : Leg {
        Index transect;
        Index firstSegment;
        Index segments;
    };
    /// Whether the one leg goes on into the other, without turning back along it.
    bool runsInto(Index leg, Index other) const;
    double shareOf(Index leg, const Point &point) const;
    std::map<Index, double> distancesToLegs(double reach, const Point &point) const;
    void cutLine(Index transect, double segmentLength);
    void addDisc(Index transect);

    const Transects &m_transects;
    double m_truncation;
    /// In the order of the transects and their vertices.
    std::vector<PlacedLeg> m_legs;
    std::vector<Plot> m_plots;
    std::vector<Index> m_transectOf;
    std::vector<Window> m_strips;
};

} // namespace ppkrige
