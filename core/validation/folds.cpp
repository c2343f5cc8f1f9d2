#include "folds.h"

#include "../simulation/random.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/hull.h"
#include "../survey/neighbours.h"

#include <cmath>

namespace ppkrige {
namespace {

void splitPoints(const Survey &survey, const Grid &board, std::vector<SurveyBlock> &blocks, const Progress &progress)
{
    for (Index row = 0; row < board.rows; ++row) {
        const Window strip = survey.locatedGround().clipped(board.part({row, 0, 1, board.cols}).bounds());
        for (Index col = 0; col < board.cols; ++col) {
            progress.check();
            SurveyBlock &block = blocks[row * board.cols + col];
            if (Window piece = strip.clipped(block.square); piece.area() > 1e-9 * survey.window.area())
                block.part.window = std::move(piece);
        }
    }
    // A point on the window's edge can fall in a square that the window only touches.
    const double nudge = 1e-4 * board.cell;
    for (const CountedPoint &point : survey.points)
        for (const Point &by : {Point{0, 0}, {-1, 1}, {1, 1}, {-1, -1}, {1, -1}}) {
            Survey &part =
                blocks[board.rowOf(point.y + nudge * by.y) * board.cols + board.colOf(point.x + nudge * by.x)].part;
            if (!part.window.empty()) {
                part.points.push_back(point);
                break;
            }
        }
}

void splitPlots(const Survey &survey, const Grid &board, std::vector<SurveyBlock> &blocks)
{
    for (const Plot &plot : survey.plots) {
        const Box &box = plot.shape.bounds();
        Survey &part = blocks[board.cellAt(box.centre())].part;
        part.plots.push_back(plot);
        part.window.add(plot.shape);
    }
}

} // namespace

double defaultBlockSize(const Window &window, const Progress &progress)
{
    const Window hull = convexHullOf({&window}, progress);
    const Grid grid = gridOfAbout(1e5, window.bounds());
    const Raster inHull = coverage(hull, grid, progress);
    const Raster distance = distanceTo(window, grid, progress);
    const double gaps = hull.area() - window.area();
    const double side = std::sqrt(hull.area());
    if (gaps < 0.1 * hull.area())
        return side / 10;
    // On average, a place in a band is a quarter of its width from the edge, and one in a square a sixth.
    return std::clamp(5 * dot(inHull, distance) / gaps, side / 30, side / 4);
}

std::vector<SurveyBlock> dealBlocks(const Survey &survey, const Grid &board, int folds, std::uint64_t seed,
                                    const Progress &progress)
{
    std::vector<SurveyBlock> blocks(board.size());
    for (Index k = 0; k < board.size(); ++k)
        blocks[k].square = board.part({k / board.cols, k % board.cols, 1, 1}).bounds();
    splitPoints(survey, board, blocks, progress);
    splitPlots(survey, board, blocks);
    const auto unsurveyed = [](const SurveyBlock &block) { return block.part.window.empty(); };
    eraseIf(blocks, unsurveyed);
    if (length(blocks) < folds)
        throw InputError(text("Blocks of {} m cut the surveyed area into {}, which is too few for {} folds. Use "
                              "smaller blocks or fewer folds.",
                              board.cell, blocks.size(), folds));
    Random random(seed);
    for (Index k = 0; k < length(blocks); ++k) {
        blocks[k].fold = static_cast<int>(k % folds);
        std::swap(blocks[k].fold, blocks[random.below(k + 1)].fold);
    }
    return blocks;
}

Survey withoutFold(const Survey &survey, const std::vector<SurveyBlock> &blocks, int fold)
{
    Survey rest;
    rest.shareGroundWith(survey);
    for (const SurveyBlock &block : blocks) {
        if (block.fold == fold)
            continue;
        rest.points.insert(rest.points.end(), block.part.points.begin(), block.part.points.end());
        rest.plots.insert(rest.plots.end(), block.part.plots.begin(), block.part.plots.end());
        rest.window.add(block.part.window);
    }
    return rest;
}

} // namespace ppkrige
