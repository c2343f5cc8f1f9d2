#include "network.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/edge_index.h"
#include "../survey/edges.h"
#include "../survey/grid_size.h"
#include "../survey/routes/graph.h"
#include "junctions.h"

namespace ppkrige {
namespace {

constexpr double mostPieces = 2e6;
/// Of a junction, in metres, for a point to be at it.
constexpr double reachOfJunction = 1;

/// A street's junctions want short pieces, which a long network cannot afford and few points cannot fill.
double automaticPieceLength(double whole, Index points)
{
    return roundSizeUp(std::max(
        {std::min(25.0, whole / 200), whole / 2e5, whole / (100.0 * static_cast<double>(std::max<Index>(points, 2)))}));
}

} // namespace

Network::Network(const std::vector<NetworkLine> &lines, double pieceLength, Index points, const Progress &progress)
{
    const std::vector<MeasuredPath> paths =
        mapped(lines, [](const NetworkLine &line) { return MeasuredPath(line.path); });
    const std::vector<Stretch> stretches = stretchesOf(lines, paths, progress);
    if (stretches.empty())
        throw InputError(text("The lines of the {network} have no length. Check the layer."));
    const double whole = sumOf(stretches, [](const Stretch &stretch) { return stretch.to - stretch.from; });
    m_pieceLength = pieceLength > 0 ? pieceLength : automaticPieceLength(whole, points);
    if (whole / m_pieceLength > mostPieces)
        throw InputError(
            text("A {piece length} of {} m cuts the {} km of lines into more than {} pieces. Use {} m or more.",
                 m_pieceLength, whole / 1000, mostPieces, roundSizeUp(whole / mostPieces)));
    if (ppkrige::length(stretches) > static_cast<Index>(mostPieces))
        throw InputError(
            text("The {network} has {} stretches between its junctions and ends, and {} is the most. Take it in parts.",
                 stretches.size(), mostPieces));

    Index places = 0;
    for (const Stretch &stretch : stretches)
        places = std::max({places, stretch.start + 1, stretch.end + 1});
    for (const auto &[line, from, to, start, end] : stretches) {
        progress.check();
        const auto count = std::max<Index>(1, static_cast<Index>(std::ceil((to - from) / m_pieceLength - 1e-6)));
        const double each = (to - from) / static_cast<double>(count);
        for (Index k = 0; k < count; ++k) {
            const double before = from + each * static_cast<double>(k);
            m_pieces.push_back({line, paths[line].between(before, before + each), each, lines[line].effort,
                                k == 0 ? start : m_pieces.back().end, k + 1 == count ? end : places++});
        }
    }
    m_arms.resize(places);
    for (Index k = 0; k < ppkrige::length(m_pieces); ++k)
        for (const Index place : {m_pieces[k].start, m_pieces[k].end})
            m_arms[place].push_back(k);
    m_parts = partsOf(graph());
    progress.inform(text("The network has {} km of lines in {}. They are cut into {} pieces of up to {} m{}.",
                         whole / 1000, m_parts == 1 ? text("one part") : text("{} separate parts", m_parts),
                         m_pieces.size(), m_pieceLength, pieceLength > 0 ? "" : text(" (automatic)")));
}

double Network::length() const { return sumOf(m_pieces, &Piece::length); }

Graph Network::graph() const
{
    const Index count = ppkrige::length(m_pieces);
    Graph graph{{}, Eigen::VectorXd(count), SparseRows(count, count), 0, 1, 1};
    for (Index k = 0; k < count; ++k) {
        graph.places.push_back(MeasuredPath(m_pieces[k].path).at(m_pieces[k].length / 2));
        graph.sizes[k] = m_pieces[k].length;
    }
    graph.step = graph.sizes.squaredNorm() / graph.sizes.sum();
    std::vector<Eigen::Triplet<double>> links;
    for (const std::vector<Index> &arms : m_arms)
        for (const Index one : arms)
            for (const Index other : arms)
                if (one != other)
                    links.emplace_back(one, other, (graph.sizes[one] + graph.sizes[other]) / 2);
    graph.links.setFromTriplets(links.begin(), links.end(), [](double first, double /*again*/) { return first; });
    return graph;
}

Network::Finds Network::tally(const PointPattern &points, double snapDistance, const Progress &progress) const
{
    const EdgeIndex edges(mapped(m_pieces, [](const Piece &piece) { return &piece.path; }));
    Finds finds{std::vector<double>(m_pieces.size()), 0};
    std::vector<double> farOff;
    Index unsearched = 0;
    double kept = 0;
    for (const CountedPoint &point : points) {
        progress.check();
        const EdgeIndex::Edge edge = edges.nearest(point);
        const Point foot = nearestOnEdge(point, edge.from, edge.to);
        if (distanceBetween(point, foot) > snapDistance) {
            farOff.push_back(distanceBetween(point, foot));
            continue;
        }
        const Piece &piece = m_pieces[edge.path];
        const auto [gap, place] = std::min(std::pair(distanceBetween(foot, piece.path.front()), piece.start),
                                           std::pair(distanceBetween(foot, piece.path.back()), piece.end));
        std::vector<Index> arms =
            gap <= std::min(reachOfJunction, m_pieceLength / 10) ? m_arms[place] : std::vector{edge.path};
        eraseIf(arms, [&](Index arm) { return !(m_pieces[arm].effort > 0); });
        if (arms.empty()) {
            ++unsearched;
            continue;
        }
        for (const Index arm : arms)
            finds.counts[arm] += point.count / static_cast<double>(arms.size());
        kept += point.count;
        finds.dispersion += square(point.count);
    }
    if (kept <= 0 && !farOff.empty() && unsearched == 0)
        throw InputError(
            text("No point lies within {} m of the {network}; the nearest is {} m away. Check the coordinate "
                 "systems of both, or raise the {snap distance}.",
                 snapDistance, *std::min_element(farOff.begin(), farOff.end())));
    if (kept <= 0)
        throw InputError(text("Nothing was found on the lines that were searched, so there is nothing to map. Check "
                              "the counts and the lines' effort."));
    if (!farOff.empty())
        progress.warn(text("{} of the {} points are more than {} m from any line, and are left out. To keep them, "
                           "raise the {snap distance}.",
                           farOff.size(), points.size(), snapDistance));
    if (unsearched > 0)
        progress.warn(text("{} of the {} points lie on lines whose effort is zero or blank, and are left out.",
                           unsearched, points.size()));
    finds.dispersion /= kept;
    return finds;
}

} // namespace ppkrige
