#pragma once

#include <QStringList>

#include <vector>

namespace ppkrige {

/// Two columns whose names say that they are coordinates.
struct CoordinatePair {
    enum class Kind {
        Degrees,
        /// Such as Länge and Breite, which are also a length and a width.
        PerhapsDegrees,
        Plain,
        Compass,
        /// E and N, which could be anything.
        Initials
    };

    int x = -1;
    int y = -1;
    Kind kind = Kind::Plain;
    /// What else both names say, as "start" in start_lat.
    QString qualifier;

    bool isInDegrees() const { return kind == Kind::Degrees || kind == Kind::PerhapsDegrees; }
};

std::vector<CoordinatePair> coordinatePairsIn(const QStringList &header);

/// Whether a name says that its degrees count westwards or southwards, as "Longitude (°W)" does.
bool countsBackwards(const QString &name);

} // namespace ppkrige
