#pragma once

#include "../survey/survey.h"
#include "detection/detection_fit.h"
#include "paths.h"
#include "transects.h"

#include <map>

// Which segment each sighting was made from. Where several could be meant, one is drawn by its chance. Taking the
// nearest would heap the sightings of all visits on one track, and make measured distances too short.

namespace ppkrige {

/// One of the times that a place was walked past, or looked at from a point.
struct Pass {
    Index segment;
    double distance;
    double visits;
};

/// The ground between the truncations of the transects: lines cut into rectangles, or a disc around each point. Where
/// they overlap, each was searched in its own right.
class Segments {
public:
    /// The transects must outlive this. `frame` gives the truncations.
    Segments(const Transects &transects, const Distances &frame, const Progress &progress);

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
    /// Between two shares of the way along an edge.
    Window stripAlong(const Point &from, const Point &to, double start, double end) const;

    const Transects &m_transects;
    double m_leftTruncation, m_truncation;
    /// In the order of the transects and their vertices.
    std::vector<PlacedLeg> m_legs;
    std::vector<Plot> m_plots;
    std::vector<Index> m_transectOf;
    std::vector<Window> m_strips;
};

struct Attributed {
    enum class Fate { Counted, WithinLeftTruncation, BeyondTruncation, BeyondEnds, Astray };

    Fate fate = Fate::Counted;
    Index segment = 0;
    /// NaN for one that is counted without.
    double distance = noData;
};

/// Of sightings that hold their distances. `offsets` are from each to the nearest transect.
std::vector<Attributed> attributeRecorded(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, const Distances &frame, const Progress &progress);

/// The chances follow the detection function, which is fitted to the result, so the two are found in turn.
/// `frame` has no values yet.
std::vector<Attributed> attributeMeasured(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, const Distances &frame, Detection detection,
                                          const Progress &progress);

/// `frame` with the distances of those that count.
Distances distancesOf(const std::vector<Attributed> &attributed, Distances frame);

/// A sighting this far from every transect belongs to none, given how roughly the places are known.
double distanceAstray(double truncation, const std::vector<double> &offsets);

} // namespace ppkrige
