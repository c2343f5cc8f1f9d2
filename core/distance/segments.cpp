#include "segments.h"

#include "../support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Beyond this the segments grow longer instead, to bound the time.
constexpr double mostSegments = 10000;

} // namespace

Segments::Segments(const Transects &transects, const Distances &frame, const Progress &progress)
    : m_transects(transects), m_leftTruncation(frame.leftTruncation), m_truncation(frame.truncation)
{
    const double segmentLength = std::max(2 * m_truncation, transects.length() / mostSegments);
    for (Index k = 0; k < length(transects.all()); ++k) {
        progress.check();
        if (transects.sampler() == Sampler::Points)
            addDisc(k);
        else
            cutLine(k, segmentLength);
    }
}

Window Segments::stripAlong(const Point &from, const Point &to, double start, double end) const
{
    const Point along{to.x - from.x, to.y - from.y};
    const auto corner = [&](double share, double offset) {
        const double across = offset / distanceBetween(from, to);
        return Point{from.x + share * along.x - across * along.y, from.y + share * along.y + across * along.x};
    };
    const auto between = [&](double right, double left) {
        return Polygon{{corner(start, right), corner(end, right), corner(end, left), corner(start, left)}, {}};
    };
    return Window(m_leftTruncation > 0
                      ? std::vector{between(-m_truncation, -m_leftTruncation), between(m_leftTruncation, m_truncation)}
                      : std::vector{between(-m_truncation, m_truncation)});
}

void Segments::cutLine(Index transect, double segmentLength)
{
    const Transect &line = m_transects.all()[transect];
    for (const Leg &leg : legsOf(line.path, segmentLength / 8)) {
        const Point &from = line.path[leg.first];
        const Point &to = line.path[leg.last];
        const double chord = distanceBetween(from, to);
        if (chord < 1e-4 * m_truncation)
            continue;
        const Index pieces = std::max<Index>(1, std::lround(chord / segmentLength));
        const auto share = [&](Index piece) { return static_cast<double>(piece) / static_cast<double>(pieces); };
        m_legs.push_back({leg, transect, length(m_plots), pieces});
        m_strips.push_back(stripAlong(from, to, 0, 1));
        for (Index piece = 0; piece < pieces; ++piece)
            m_plots.push_back(
                {stripAlong(from, to, share(piece), share(piece + 1)), 0, line.visits * leg.walked / chord});
    }
    m_transectOf.resize(m_plots.size(), transect);
}

void Segments::addDisc(Index transect)
{
    const Transect &point = m_transects.all()[transect];
    m_legs.push_back({{}, transect, length(m_plots), 1});
    m_strips.push_back(discAround(point.path.front(), m_truncation));
    if (m_leftTruncation > 0)
        m_strips.back().remove(discAround(point.path.front(), m_leftTruncation));
    m_plots.push_back({m_strips.back(), 0, point.visits});
    m_transectOf.push_back(transect);
}

bool Segments::runsInto(Index leg, Index other) const
{
    if (other < 0 || other >= length(m_legs) || m_legs[other].transect != m_legs[leg].transect)
        return false;
    const std::vector<Point> &path = m_transects.all()[m_legs[leg].transect].path;
    const auto heading = [&](const Leg &of) {
        return std::atan2(path[of.last].y - path[of.first].y, path[of.last].x - path[of.first].x);
    };
    return std::abs(std::remainder(heading(m_legs[leg]) - heading(m_legs[other]), 2 * pi)) < 0.75 * pi;
}

double Segments::shareOf(Index leg, const Point &point) const
{
    const std::vector<Point> &path = m_transects.all()[m_legs[leg].transect].path;
    return shareAlong(point, path[m_legs[leg].first], path[m_legs[leg].last]);
}

std::map<Index, double> Segments::distancesToLegs(double reach, const Point &point) const
{
    std::map<Index, double> distances;
    for (const Transects::Edge &edge : m_transects.edgesWithin(reach, point)) {
        const auto after = std::upper_bound(
            m_legs.begin(), m_legs.end(), edge, [](const Transects::Edge &sought, const PlacedLeg &leg) {
                return std::pair{sought.transect, sought.vertex} < std::pair{leg.transect, leg.first};
            });
        if (const Index leg = after - m_legs.begin() - 1; leg >= 0 && m_legs[leg].transect == edge.transect) {
            double &least = distances.emplace(leg, infinity).first->second;
            least = std::min(least, edge.distance);
        }
    }
    return distances;
}

std::vector<Pass> Segments::passesWithin(double reach, const Point &point, Ends ends) const
{
    const std::map<Index, double> distances = distancesToLegs(reach, point);
    if (distances.empty())
        return {};
    const auto isAbeam = [&](Index leg) { return std::abs(shareOf(leg, point) - 0.5) < 0.5 + 1e-6; };
    // A line passes a place once for each time that it comes nearest, however it bends there.
    const auto isNearerThan = [&](Index leg, Index other) {
        const auto found = distances.find(other);
        return found == distances.end() || !runsInto(leg, other) ||
               std::pair{distances.at(leg), leg} < std::pair{found->second, other};
    };
    const auto nearest = *std::min_element(distances.begin(), distances.end(), [](const auto &one, const auto &other) {
        return one.second < other.second;
    });
    // Outside the corner where two lines meet, a place is abeam of neither and equally far from both.
    const bool atCorner = anyOf(distances, [&](const auto &other) {
        return other.first != nearest.first && !isAbeam(other.first) &&
               other.second < nearest.second + 1e-3 * m_truncation;
    });
    std::vector<Pass> passes;
    for (const auto &[number, distance] : distances) {
        const double share = shareOf(number, point);
        const bool isBeside = isAbeam(number) || runsInto(number, number + (share > 1 ? 1 : -1)) ||
                              (number == nearest.first && (atCorner || ends == Ends::Round));
        if (!isBeside || !isNearerThan(number, number - 1) || !isNearerThan(number, number + 1))
            continue;
        const PlacedLeg &leg = m_legs[number];
        const auto piece = static_cast<Index>(std::clamp(share, 0.0, 1.0) * static_cast<double>(leg.segments));
        const Index segment = leg.firstSegment + std::min(piece, leg.segments - 1);
        passes.push_back({segment, distance, m_plots[segment].effort});
    }
    return passes;
}

} // namespace ppkrige
