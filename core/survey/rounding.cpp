#include "rounding.h"

#include "../support/ranges.h"
#include "../tuning.h"
#include "locator.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

constexpr Index fewestLines = 4;
/// Past this the squares are no larger than a map's cells, and the fit allows for the rounding by itself.
constexpr double mostSquares = 3e5;

double stepsFrom(double origin, double step, double value) { return (value - origin) / step; }

bool isOnLine(double steps) { return std::abs(steps - std::round(steps)) <= tuning::latticeTolerance; }

bool isOnLattice(const Point &steps) { return isOnLine(steps.x) && isOnLine(steps.y); }

/// By their counts, since a few exact records are each a place of their own.
template <class Test> bool holdsForMost(const PointPattern &places, Test test)
{
    const double passed = sumOf(places, [&](const CountedPoint &place) { return test(place) ? place.count : 0; });
    return passed >= 0.9 * totalCount(places);
}

/// The values of one coordinate that several places share, in order.
std::vector<double> sharedValues(const PointPattern &places, double Point::*axis)
{
    std::vector<double> values = mapped(places, [&](const Point &place) { return place.*axis; });
    std::sort(values.begin(), values.end());
    const double noise = 1e-7 * (values.back() - values.front());
    std::vector<double> shared;
    for (std::size_t k = 1; k < values.size(); ++k)
        if (values[k] - values[k - 1] <= noise && (shared.empty() || values[k] - shared.back() > 100 * noise))
            shared.push_back(values[k]);
    return shared;
}

struct Lines {
    double origin = 0;
    double step = 0;
};

std::optional<Lines> linesAlong(const PointPattern &places, double Point::*axis)
{
    const std::vector<double> shared = sharedValues(places, axis);
    if (length(shared) < fewestLines)
        return {};
    std::vector<std::pair<double, std::size_t>> gaps;
    for (std::size_t k = 1; k < shared.size(); ++k)
        gaps.emplace_back(shared[k] - shared[k - 1], k - 1);
    std::sort(gaps.begin(), gaps.end());
    // Empty lines make some gaps a multiple of the step, and stray places make some a part of it.
    for (const std::size_t rank : {gaps.size() / 2, gaps.size() / 4, std::size_t{0}}) {
        const auto [gap, start] = gaps[rank];
        Lines lines{shared[start], gap};
        // Each further line sharpens the step, so that its error does not add up over a wide survey.
        std::vector<double> outwards = shared;
        std::sort(outwards.begin(), outwards.end(),
                  [&](double a, double b) { return std::abs(a - lines.origin) < std::abs(b - lines.origin); });
        for (const double value : outwards)
            if (const double steps = stepsFrom(lines.origin, lines.step, value);
                std::abs(steps) > 0.5 && std::abs(steps - std::round(steps)) < 5 * tuning::latticeTolerance)
                lines.step = (value - lines.origin) / std::round(steps);
        if (holdsForMost(
                places, [&](const Point &place) { return isOnLine(stepsFrom(lines.origin, lines.step, place.*axis)); }))
            return lines;
    }
    return {};
}

Point inSteps(const Rounding &rounding, const Point &point)
{
    return {stepsFrom(rounding.origin.x, rounding.step.x, point.x),
            stepsFrom(rounding.origin.y, rounding.step.y, point.y)};
}

/// How many of the eight squares around a place hold another, as a share, on average.
double neighboursTaken(const Rounding &rounding, const PointPattern &places)
{
    std::vector<std::pair<double, double>> taken;
    for (const Point &place : places) {
        const Point steps = inSteps(rounding, place);
        if (isOnLattice(steps))
            taken.emplace_back(std::round(steps.x), std::round(steps.y));
    }
    std::sort(taken.begin(), taken.end());
    double found = 0;
    for (const auto &[col, row] : taken)
        for (const Point &by : {Point{0, 1}, {1, -1}, {1, 0}, {1, 1}})
            found += std::binary_search(taken.begin(), taken.end(), std::pair{col + by.x, row + by.y}) ? 1 : 0;
    return found / (4 * static_cast<double>(taken.size()));
}

/// Moves each ring with `move`, which may mirror it. Empty if a vertex is lost.
Window moved(const Window &window, double longestEdge, const std::function<void(PointPattern &)> &move)
{
    std::vector<Polygon> outlines;
    std::vector<Polygon> holes;
    for (const Ring &ring : window.rings()) {
        PointPattern vertices;
        for (std::size_t to = 0, from = ring.size() - 1; to < ring.size(); from = to++) {
            const Point edge{ring[to].x - ring[from].x, ring[to].y - ring[from].y};
            const auto parts = static_cast<int>(std::hypot(edge.x, edge.y) / longestEdge) + 1;
            for (int part = 0; part < parts; ++part)
                vertices.push_back({{ring[from].x + edge.x * part / parts, ring[from].y + edge.y * part / parts}});
        }
        move(vertices);
        if (anyOf(vertices, [](const Point &p) { return !std::isfinite(p.x + p.y); }))
            return {};
        (signedArea(ring) > 0 ? outlines : holes).push_back({Ring(vertices.begin(), vertices.end()), {}});
    }
    Window result(std::move(outlines));
    result.remove(Window(std::move(holes)));
    return result;
}

/// Calls visit(cell, piece) for each cell of the grid that holds some of the window. Halving keeps the work in
/// proportion to the edges plus the cells.
template <class Visit> void forEachPiece(const Window &window, const Grid &grid, const Progress &progress, Visit visit)
{
    for (std::vector<std::pair<Block, Window>> open{{grid.whole(), window}}; !open.empty();) {
        progress.check();
        const auto [block, piece] = std::move(open.back());
        open.pop_back();
        if (block.rows == 1 && block.cols == 1) {
            visit(block, piece);
            continue;
        }
        Block first = block;
        Block second = block;
        if (block.rows > block.cols) {
            first.rows /= 2;
            second = {first.endRow(), block.col, block.rows - first.rows, block.cols};
        } else {
            first.cols /= 2;
            second = {block.row, first.endCol(), block.rows, block.cols - first.cols};
        }
        for (const Block &half : {second, first}) {
            const Box box = grid.part(half).bounds();
            if (Window inside = piece.clipped(box); !inside.empty())
                open.emplace_back(half, inside.area() > (1 - 1e-12) * box.area() ? Window(box) : std::move(inside));
        }
    }
}

struct Square {
    /// The part of it in the window, in steps.
    Window piece;
    double count = 0;

    bool isCut() const { return piece.area() < 0.99; }
};

/// Whether the squares that the edge cuts hold about as much as their neighbours, whatever their share of the window.
bool cutSquaresLookWhole(const std::map<Index, Square> &squares, Index cols)
{
    double evidence = 0;
    for (const auto &[cell, square] : squares) {
        double count = 0;
        double area = 0;
        double others = 0;
        for (Index k = 0; k < 9 && square.isCut(); ++k) {
            const Index col = cell % cols + k % 3 - 1;
            const auto other = squares.find(cell + (k / 3 - 1) * cols + k % 3 - 1);
            if (col < 0 || col >= cols || other == squares.end() || other->first == cell)
                continue;
            count += other->second.count;
            area += other->second.piece.area();
            ++others;
        }
        if (others == 0)
            continue;
        // The log-likelihood ratio of how the points here divide between this square and its neighbours.
        const double ifWhole = 1 / (1 + others);
        const double ifCut = square.piece.area() / (square.piece.area() + area);
        evidence += square.count * std::log(ifWhole / ifCut) + count * std::log((1 - ifWhole) / (1 - ifCut));
    }
    // Where all squares are cut alike, the evidence is only rounding.
    return evidence > 1;
}

} // namespace

bool Rounding::holds(const PointPattern &places) const
{
    return holdsForMost(places, [&](const Point &place) { return isOnLattice(inSteps(*this, place)); });
}

bool Rounding::isSameAs(const Rounding &other) const
{
    return std::abs(step.x / other.step.x - 1) + std::abs(step.y / other.step.y - 1) < 1e-3 && holds({{other.origin}});
}

std::optional<Rounding> findRounding(const PointPattern &places)
{
    if (length(places) < 2 * fewestLines)
        return {};
    const std::optional<Lines> across = linesAlong(places, &Point::x);
    const std::optional<Lines> up = across ? linesAlong(places, &Point::y) : std::nullopt;
    if (!across || !up)
        return {};
    const Rounding rounding{{across->origin, up->origin}, {across->step, up->step}};
    if (!rounding.holds(places) || neighboursTaken(rounding, places) < tuning::leastTaken)
        return {};
    return rounding;
}

std::optional<Survey> countedInSquares(const Survey &survey, Rounding &rounding, const Projection &projection,
                                       const Progress &progress)
{
    // The work is done in steps of the lattice, where its squares are upright whatever the plane.
    const auto toSteps = [&](PointPattern &points) {
        projection.fromPlane(points);
        for (Point &point : points)
            point = inSteps(rounding, point);
    };
    const auto toPlane = [&](PointPattern &points) {
        for (Point &point : points)
            point = {rounding.origin.x + point.x * rounding.step.x, rounding.origin.y + point.y * rounding.step.y};
        projection.toPlane(points);
    };
    const Window window = moved(survey.window, survey.window.bounds().longerSide() / 100, toSteps);
    if (window.empty() || window.area() > mostSquares || window.bounds().longerSide() > mostSquares)
        return {};
    const Grid lattice{-0.5, 0.5, 1, 1, 1};
    const Grid grid = lattice.part(lattice.covering(window.bounds()));

    PointPattern points = survey.points;
    toSteps(points);
    std::map<Index, double> counts;
    for (const CountedPoint &point : points) {
        if (!std::isfinite(point.x + point.y))
            return {};
        counts[grid.cellAt(point)] += point.count;
    }
    const Locator locator(window, 1e-6);
    std::map<Index, Square> searched;
    forEachPiece(window, grid, progress, [&](const Block &block, const Window &piece) {
        const Index cell = block.row * grid.cols + block.col;
        if (const auto found = counts.find(cell);
            found != counts.end() || locator.contains(grid.centre(block.row, block.col)))
            searched[cell] = {piece, found == counts.end() ? 0 : found->second};
    });
    if (!rounding.wholeSquares)
        rounding.wholeSquares = cutSquaresLookWhole(searched, grid.cols);
    std::vector<Plot> plots;
    for (const auto &[cell, square] : searched) {
        progress.check();
        const Window whole(grid.part({cell / grid.cols, cell % grid.cols, 1, 1}).bounds());
        plots.push_back(
            {moved(rounding.wholeSquares.value_or(false) ? whole : square.piece, infinity, toPlane), square.count});
    }
    Survey squares(std::move(plots));
    squares.shareGroundWith(survey);
    if (std::abs(squares.count() - survey.count()) > 1e-9 * survey.count())
        return {};
    return squares;
}

} // namespace ppkrige
