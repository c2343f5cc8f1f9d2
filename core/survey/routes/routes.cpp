#include "routes.h"

#include "../../support/parallel.h"

#include <utility>

namespace ppkrige {
namespace {

using Eigen::VectorXd;

// In steps of the coarser level. At this reach, a triweight carries a slope across a lattice with the least ripple.
constexpr double radiusOfNet = 0.75;
constexpr double reachOfNode = 1.7;
/// A narrower bump would show the level's nodes.
constexpr double leastDeviation = 0.6;
/// In deviations.
constexpr double reachOfBump = 3.1;
constexpr std::size_t keptLoadings = 24;

/// Replaces each way by weight(distance, column).
template <class Weight>
void weighWays(SparseColumns &ways, const std::vector<Index> &sources, const Graph &graph, const Weight &weight)
{
    forEachRun(ways.cols(), 30, {}, [&](Index begin, Index end) {
        for (Index col = begin; col < end; ++col)
            for (SparseColumns::InnerIterator way(ways, col); way; ++way)
                way.valueRef() = weight(graph.distance(sources[col], way.row(), way.value()), col);
    });
}

void divideRows(SparseRows &matrix, const VectorXd &divisors)
{
    for (Index row = 0; row < matrix.rows(); ++row)
        for (SparseRows::InnerIterator entry(matrix, row); entry; ++entry)
            entry.valueRef() /= divisors[row];
}

/// Of the rows of a product, without keeping that.
VectorXd normsOfProduct(const SparseRows &left, const SparseRows &right, const Progress &progress)
{
    VectorXd norms(left.rows());
    const Index batches = std::clamp<Index>(left.rows() / 2000, 1, 16);
    forEachTask(batches, progress.silent(), [&](Index batch) {
        VectorXd sums = VectorXd::Zero(right.cols());
        for (Index row = batch * left.rows() / batches; row < (batch + 1) * left.rows() / batches; ++row) {
            const auto forEachTerm = [&](const auto &visit) {
                for (SparseRows::InnerIterator one(left, row); one; ++one)
                    for (SparseRows::InnerIterator other(right, one.col()); other; ++other)
                        visit(sums[other.col()], one.value() * other.value());
            };
            double squares = 0;
            forEachTerm([](double &sum, double term) { sum += term; });
            forEachTerm([&](double &sum, double /*term*/) { squares += square(std::exchange(sum, 0)); });
            norms[row] = std::sqrt(squares);
        }
    });
    return norms;
}

/// Between centres that are in reach of each other, or whose nodes meet.
SparseRows linksOfNet(const Net &net, const Graph &fine, const SparseColumns &ways, double reach)
{
    std::vector<Eigen::Triplet<double>> links;
    for (Index centre = 0; centre < ways.cols(); ++centre)
        for (SparseColumns::InnerIterator way(ways, centre); way; ++way)
            if (const Index other = net.nearest[way.row()]; other != centre && net.centres[other] == way.row())
                links.emplace_back(centre, other, way.value());
    for (Index node = 0; node < fine.size(); ++node)
        for (SparseRows::InnerIterator link(fine.links, node); link; ++link)
            if (const double way = net.ways[node] + link.value() + net.ways[link.col()];
                way >= reach && net.nearest[node] != net.nearest[link.col()])
                links.emplace_back(net.nearest[node], net.nearest[link.col()], way);
    SparseRows shortest(ways.cols(), ways.cols());
    shortest.setFromTriplets(links.begin(), links.end(), [](double one, double other) { return std::min(one, other); });
    return shortest;
}

} // namespace

Routes::Routes(Graph graph, const Progress &progress) : m_loadings(keptLoadings)
{
    Level &finest = m_levels.emplace_back();
    // Eigen's sparse matrices are copied where they should be moved.
    SparseRows links;
    links.swap(graph.links);
    finest.graph = std::move(graph);
    finest.graph.links.swap(links);
    finest.smoothing.resize(finest.graph.size(), finest.graph.size());
    finest.smoothing.setIdentity();
    while (m_levels.back().graph.links.nonZeros() > 0)
        addLevel(progress);
}

void Routes::addLevel(const Progress &progress)
{
    const Level &finer = m_levels.back();
    const Graph &fine = finer.graph;
    const double step = 2 * fine.step;
    const double reach = reachOfNode * step;
    const Net net(fine, radiusOfNet * step, progress);
    const Index count = length(net.centres);
    SparseColumns ways = waysFrom(net.centres, fine, reach, progress);

    Level &level = m_levels.emplace_back();
    level.centres = net.centres;
    level.graph = {{}, VectorXd::Zero(count), linksOfNet(net, fine, ways, reach), step, fine.dimension, fine.zigzag};
    SparseColumns chosen(fine.size(), count);
    chosen.reserve(Eigen::VectorXi::Ones(count));
    for (Index k = 0; k < count; ++k) {
        level.graph.places.push_back(fine.places[net.centres[k]]);
        if (!fine.doublings.empty())
            level.graph.doublings.push_back(std::max(0, fine.doublings[net.centres[k]] - 1));
        chosen.insert(net.centres[k], k) = 1;
    }
    VectorXd &sizes = level.graph.sizes;
    for (Index node = 0; node < fine.size(); ++node)
        if (net.nearest[node] >= 0)
            sizes[net.nearest[node]] += fine.sizes[node];

    weighWays(ways, net.centres, fine, [&](double distance, Index centre) {
        const double inside = 1 - square(distance / reach);
        return sizes[centre] * inside * square(inside);
    });
    SparseRows &toFiner = level.toFiner.rows = ways;
    divideRows(toFiner, toFiner * VectorXd::Ones(count));
    level.toFiner.prepare();
    sizes = level.toFiner.gathering * fine.sizes;
    level.smoothing = SparseRows(chosen.transpose() * finer.smoothing) * toFiner;
}

double Routes::blurOf(Index level) const
{
    const double ofTriweight = square(reachOfNode) / (8 + graph().dimension);
    return ofTriweight * (square(graph(level).step) - square(graph().step)) * 4 / 3;
}

std::shared_ptr<const Routes::Loadings> Routes::loadingsOf(double scale, const Progress &progress) const
{
    return m_loadings.get(scale, [&] { return newLoadings(scale, progress); });
}

std::shared_ptr<const Routes::Loadings> Routes::newLoadings(double scale, const Progress &progress) const
{
    // The mean over a node widens a term, unless that is so fine that little of it crosses the node's edge.
    const double finest = graph().step;
    const double whole = square(scale) / 4 + std::min(square(finest) / 12, scale * finest / 4);
    const auto suits = [&](Index level, double variance) {
        return level < length(m_levels) && variance >= square(leastDeviation * graph(level).step);
    };
    Index level = 0;
    while (level + 1 < length(m_levels) && suits(level + 1, whole - blurOf(level + 1)))
        ++level;
    const Graph &nodes = graph(level);
    const double own = whole - blurOf(level);
    // A bump that is narrower than a step has less variance on the nodes than it has itself.
    const double inSteps = std::max(own / square(nodes.step), 1e-9);
    const double deviation = inSteps < square(leastDeviation)
                                 ? nodes.step / std::sqrt(-2 * std::log(inSteps / (2 - 2 * inSteps)))
                                 : std::sqrt(own);

    const bool areSparser = suits(level + 1, own);
    std::vector<Index> sources;
    for (Index node = 0; !areSparser && node < nodes.size(); ++node)
        if (nodes.sizes[node] > 0)
            sources.push_back(node);
    if (areSparser)
        sources = m_levels[level + 1].centres;
    SparseColumns bumps = waysFrom(sources, nodes, reachOfBump * deviation, progress);
    // Less this, a bump ends without a step.
    const double foot = std::exp(-square(reachOfBump) / 2);
    weighWays(bumps, sources, nodes, [&](double distance, Index bump) {
        const double size = areSparser ? graph(level + 1).sizes[bump] : nodes.sizes[sources[bump]];
        return std::sqrt(size) * (std::exp(-square(distance / deviation) / 2) - foot);
    });

    auto loadings = std::make_shared<Loadings>();
    loadings->level = level;
    SparseRows &rows = loadings->rows = bumps;
    // Each node gets unit variance (Weaver and Courtier, 2001), and then what interpolation will take from it.
    divideRows(rows, (rows.cwiseAbs2() * VectorXd::Ones(rows.cols())).cwiseSqrt());
    if (level > 0)
        divideRows(rows, normsOfProduct(smoothing(level), rows, progress));
    loadings->prepare();
    return loadings;
}

} // namespace ppkrige
