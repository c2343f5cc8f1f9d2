#pragma once

#include "../support/progress.h"
#include "../survey/geometry.h"

namespace ppkrige {

struct Graph;

/// A street or a river. It has at least one vertex.
struct NetworkLine {
    std::vector<Point> path;
    /// Visits, years or traffic. Zero if it was not searched.
    double effort = 1;
};

/// Lines that are joined where they meet, and cut into pieces.
class Network {
public:
    /// No piece is longer than `pieceLength`. If that is zero, it is chosen to suit so many points.
    /// Throws InputError if the lines have no length, or the pieces would be too many.
    Network(const std::vector<NetworkLine> &lines, double pieceLength, Index points, const Progress &progress = {});

    struct Piece {
        Index line;
        std::vector<Point> path;
        double length;
        double effort;
        /// The numbers of the places where it starts and ends. Pieces that share one meet there.
        Index start, end;
    };
    /// In the order of the lines, and along each.
    const std::vector<Piece> &pieces() const { return m_pieces; }
    /// The pieces that meet at each of those places.
    const std::vector<Index> &armsAt(Index place) const { return m_arms[place]; }
    double pieceLength() const { return m_pieceLength; }
    double length() const;
    /// How many there are between which no way leads.
    Index parts() const { return m_parts; }

    /// What was found on each piece. A point goes to the nearest, or is shared among the searched arms of a junction
    /// that it is at. Those further than `snapDistance` from any line, or on one that was not searched, are counted in
    /// warnings. Throws InputError if none is left.
    struct Finds {
        std::vector<double> counts;
        /// Σc² / Σc over the points that were kept.
        double dispersion;
    };
    Finds tally(const PointPattern &points, double snapDistance, const Progress &progress = {}) const;

    Graph graph() const;

private:
    std::vector<Piece> m_pieces;
    std::vector<std::vector<Index>> m_arms;
    double m_pieceLength;
    Index m_parts;
};

} // namespace ppkrige
