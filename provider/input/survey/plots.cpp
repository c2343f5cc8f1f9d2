#include "plots.h"

#include "../../messages.h"
#include "core/support/ranges.h"
#include "core/survey/locator.h"

#include <qgsgeometryengine.h>

#include <cmath>

namespace ppkrige {
namespace {

constexpr double mostPixelPlots = 2100 * 2100;
/// A ratio is fitted on far fewer cells than this.
constexpr double mostInhabitedPlots = 640 * 640;

/// The pixels of a raster of counts that make up one plot.
struct Merged {
    double count = 0;
    double pixels = 0;
    Point sum;
};

void addRow(std::vector<Plot> &plots, const std::vector<Merged> &row, const RasterSource &counts, const Plane &plane)
{
    // Pixels with gaps between them become one square of their area, at their centre.
    PointPattern corners;
    for (const Merged &plot : row)
        for (const Point &side : {Point{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
            if (const double half = std::sqrt(plot.pixels) / 2; half > 0)
                corners.push_back(
                    {counts.corner(plot.sum.y / plot.pixels + half * side.y, plot.sum.x / plot.pixels + half * side.x),
                     plot.count});
    plane.project(corners, counts.crs(), {});
    for (auto first = corners.begin(); first != corners.end(); first += 4)
        plots.push_back({Window({{Ring(first, first + 4), {}}}), first->count});
}

/// The sums over squares of `side` pixels, from the row `top` down.
std::vector<Merged> mergedRow(const RasterSource &counts, const Block &pixels, Index top, Index side,
                              const Progress &progress)
{
    std::vector<Merged> merged((pixels.cols + side - 1) / side);
    for (Index row = top; row < std::min(top + side, pixels.endRow()); ++row) {
        progress.report(static_cast<double>(row - pixels.row) / static_cast<double>(pixels.rows));
        const std::vector<double> values =
            counts.readRow(static_cast<int>(row), static_cast<int>(pixels.col), static_cast<int>(pixels.cols));
        for (Index col = 0; col < pixels.cols; ++col) {
            if (values[col] < 0)
                refuse(
                    R"(The raster "{}" has negative counts, such as {}. Correct them, or declare that value as no data.)",
                    counts.name(), values[col]);
            if (Merged &plot = merged[col / side]; !std::isnan(values[col]))
                plot = {plot.count + values[col],
                        plot.pixels + 1,
                        {plot.sum.x + static_cast<double>(pixels.col + col) + 0.5,
                         plot.sum.y + static_cast<double>(row) + 0.5}};
        }
    }
    return merged;
}

Block pixelsOf(const RasterSource &counts, const Plane &plane, const std::optional<Box> &within)
{
    return within ? counts.pixelsNear(plane, *within) : Block{0, 0, counts.rows(), counts.cols()};
}

Index sideFor(const Block &pixels, double mostPlots)
{
    return static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(pixels.rows * pixels.cols) / mostPlots)));
}

} // namespace

std::vector<Plot> plotsOfPixels(const RasterSource &counts, const Plane &plane, const std::optional<Box> &within,
                                const Progress &progress, double unitOfArea)
{
    const Block pixels = pixelsOf(counts, plane, within);
    const Index side = sideFor(pixels, mostPixelPlots);
    if (side > 1)
        progress.warn(
            say(R"(The raster "{}" has so many pixels that they are summed in squares of {} by {}. Map it in )"
                "tiles to keep its detail.",
                counts.name(), side, side));
    std::vector<Plot> plots;
    for (Index top = pixels.row; !pixels.empty() && top < pixels.endRow(); top += side) {
        const std::vector<Merged> row = mergedRow(counts, pixels, top, side, progress);
        std::size_t next = plots.size();
        addRow(plots, row, counts, plane);
        for (const Merged &merged : row)
            if (unitOfArea > 0 && merged.pixels > 0) {
                Plot &plot = plots[next++];
                plot.count *= plot.shape.area() / (merged.pixels * unitOfArea);
            }
    }
    return plots;
}

std::vector<Plot> inhabitedPixels(const RasterSource &people, const Plane &plane, const std::optional<Box> &within,
                                  const Progress &progress)
{
    const Block pixels = pixelsOf(people, plane, within);
    const Index side = sideFor(pixels, mostInhabitedPlots);
    if (side > 1)
        progress.inform(say(R"(The pixels of "{}" are summed in squares of {} by {}.)", people.name(), side, side));
    const auto area = static_cast<double>(side * side);
    const auto middle = [&](Index first) {
        return area * (static_cast<double>(first) + static_cast<double>(side) / 2);
    };
    std::vector<Plot> plots;
    for (Index top = pixels.row; !pixels.empty() && top < pixels.endRow(); top += side) {
        std::vector<Merged> squares = mergedRow(people, pixels, top, side, progress);
        for (Index k = 0; k < length(squares); ++k)
            squares[k] = {
                squares[k].count, squares[k].count > 0 ? area : 0, {middle(pixels.col + k * side), middle(top)}};
        addRow(plots, squares, people, plane);
    }
    return plots;
}

std::vector<Plot> plotsTouching(const std::vector<Plot> &plots, const Area &area, const Progress &progress)
{
    // The middle settles most plots, and only the others need an intersection.
    const Locator locator(area.window());
    std::vector<QgsGeometry> doubtful(plots.size());
    for (std::size_t k = 0; k < plots.size(); ++k) {
        progress.check();
        const Box &box = plots[k].shape.bounds();
        if (locator.locate(box.centre()) != Location::Inside)
            doubtful[k] = geometryOf(plots[k].shape);
    }
    const std::vector<Window> shared = area.partsWithin(doubtful, progress);
    std::vector<Plot> touching;
    for (std::size_t k = 0; k < plots.size(); ++k)
        if (doubtful[k].isNull() || shared[k].area() > sliverShare * plots[k].shape.area())
            touching.push_back(plots[k]);
    return touching;
}

std::vector<PlotsOfZone> plotsOfZones(const std::vector<Plot> &plots, const std::vector<QgsGeometry> &zones,
                                      const Progress &progress)
{
    const std::vector<Box> boxes = mapped(plots, [](const Plot &plot) { return plot.shape.bounds(); });
    std::vector<std::vector<Index>> members(zones.size());
    forEachOverlap(boxesOf(zones), boxes, progress,
                   [&](std::size_t zone, std::size_t plot) { members[zone].push_back(static_cast<Index>(plot)); });
    std::vector<PlotsOfZone> found(zones.size());
    for (std::size_t zone = 0; zone < zones.size(); ++zone) {
        if (members[zone].empty())
            continue;
        const auto engine = preparedEngineOf(zones[zone]);
        const Window ground = windowOf(zones[zone]);
        for (const Index plot : members[zone]) {
            progress.check();
            const QgsGeometry shape = geometryOf(plots[plot].shape);
            if (!engine->intersects(shape.constGet()))
                continue;
            // The cut by a box is far quicker than the true one, and settles most plots.
            const double whole = (1 - sliverShare) * shape.area();
            const bool isWhole =
                engine->contains(shape.constGet()) ||
                (ground.clipped(boxes[plot]).area() >= whole && shape.intersection(zones[zone]).area() >= whole);
            (isWhole ? found[zone].whole : found[zone].cut).push_back(plot);
        }
    }
    return found;
}

} // namespace ppkrige
