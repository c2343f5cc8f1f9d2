#include "optimal_mesh.h"

#include "../kriging/kernel.h"
#include "../observations/observed.h"
#include "../support/errors.h"
#include "../support/minimise.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../survey/neighbours.h"
#include "../survey/observations.h"
#include "../survey/places.h"

#include <cmath>

namespace ppkrige {
namespace {

using ErrorBySide = std::function<double(double)>;

/// The size of the groups that the points are as noisy as. One if they are to be taken singly.
double dispersionForPilot(const Observed &observed, const MeshOptions &options, const Progress &progress)
{
    // Up to here it would move the mesh by a tenth, and shared places are more likely to be chance than flocks.
    constexpr double negligible = 1.5;
    const double dispersion = dispersionOf(observed.places());
    const bool matters = std::max(dispersion, 1 / dispersion) > negligible;
    if (!matters || !observed.placesAreGroups())
        return 1;
    if (options.method == MeshMethod::Kernel && options.bandwidth > 0) {
        progress.inform(text("With a given bandwidth each individual is taken as a point, as suits rounded positions. "
                             "For flocks or other groups, leave the bandwidth empty."));
        return 1;
    }
    progress.inform(text("The points at one place are taken as a group, so the counts are as noisy as if they came in "
                         "groups of {}. If they share places because positions were rounded, give the kernel a "
                         "bandwidth in \"Optimal mesh\".",
                         toText(dispersion, 3)));
    return dispersion;
}

/// A neighbour is a group of `dispersion` individuals.
Raster neighbourPilot(const PointPattern &points, const Raster &area, Index neighbours, double dispersion,
                      const Progress &progress)
{
    const NeighbourIndex index({points.begin(), points.end()}, progress);
    const Grid &grid = area.grid();
    Raster pilot(grid);
    forEachRun(grid.size(), 10 * neighbours, progress, [&](Index begin, Index end) {
        for (Index cell = begin; cell < end; ++cell) {
            if (area[cell] <= 0)
                continue;
            double count = 0;
            double radius = 0;
            for (const auto &found : index.nearest(grid.centre(cell), neighbours)) {
                count += points[found.index].count;
                radius = found.distance;
                if (count >= dispersion * static_cast<double>(neighbours))
                    break;
            }
            // Coincident points at a cell's centre would give an infinite intensity.
            pilot[cell] = count / std::max(pi * square(radius), grid.cellArea() / 4);
        }
    });
    return pilot;
}

void chooseBandwidth(const Survey &survey, double smallest, double dispersion, Mesh &mesh, const Progress &progress)
{
    BandwidthChoice choice = (dispersion == 1 ? diggleBandwidth : diggleBandwidthOfGroups)(survey, smallest, progress);
    mesh.bandwidth = choice.bandwidth;
    mesh.criterion = std::move(choice.criterion);
    progress.inform(text("Bandwidth by Diggle's criterion: {} m.", mesh.bandwidth));
    if (mesh.bandwidth > smallest)
        return;
    progress.warn(
        choice.coincidentPoints && dispersion == 1
            ? text("Points that share a location drive Diggle's bandwidth to zero, so it is held at half the "
                   "pilot's cell, and these cells may be far too small. If positions were rounded, give \"Optimal "
                   "mesh\" a bandwidth of about their spacing. Or use its method Model.")
            : text("Diggle's bandwidth is finer than the pilot's grid, so it is held at half a cell of that. "
                   "Raise the grid size to resolve it."));
}

ErrorBySide errorFromPilot(const Survey &survey, const MeshOptions &options, Mesh &mesh, const Progress &progress)
{
    if (options.gridSize < 2)
        throw InputError(text("The pilot's grid size must be 2 cells or more. 200 suits most surveys."));
    const Box &bounds = survey.window.bounds();
    const Grid grid = Grid::over(bounds, bounds.longerSide() / static_cast<double>(options.gridSize));
    requireAffordable(grid, 80, options.memory);
    const Observations binned = bin(survey, grid, {}, progress);
    const Raster &area = binned.exposure.cells;
    const double count = survey.count();
    const Observed observed(survey, progress);
    const double dispersion = dispersionForPilot(observed, options, progress);
    if (options.method == MeshMethod::Kernel) {
        mesh.bandwidth = options.bandwidth;
        if (mesh.bandwidth <= 0)
            chooseBandwidth(survey, grid.cell / 2, dispersion, mesh, progress);
        mesh.pilot = gaussianSmooth(binned.counts, mesh.bandwidth, progress);
    } else if (options.method == MeshMethod::Neighbours) {
        mesh.neighbours = options.neighbours > 0 ? options.neighbours : std::lround(std::sqrt(count / dispersion));
        if (static_cast<double>(options.neighbours) > count)
            throw InputError(text("{} neighbours were asked for, but there are only {} points. Ask for fewer.",
                                  mesh.neighbours, count));
        progress.inform(text("Neighbours: {}.", mesh.neighbours));
        mesh.pilot = neighbourPilot(dispersion == 1 ? survey.points : observed.places(), area, mesh.neighbours,
                                    dispersion, progress);
    } else {
        mesh.pilot = binned.counts;
        mesh.pilot.assign([&](Index cell) { return binned.counts[cell] / grid.cellArea(); });
    }
    const double gradient = squaredGradient(mesh.pilot, area);
    mesh.pilot.assign([&](Index cell) { return area[cell] > 0 ? mesh.pilot[cell] : noData; });
    mesh.cellSize = optimalSide(dispersion * count, gradient);
    const auto records = static_cast<double>(survey.points.size());
    if (const double cells = survey.window.area() / square(mesh.cellSize);
        dispersion == 1 && count > 2 * records && cells > std::max(1e6, 100 * records))
        throw InputError(
            text("The large counts would give a mesh of {} cells for {} points, since this method takes each "
                 "individual as a point of its own. Use the model method, or leave out the count field.",
                 cells, records));
    return [=, window = survey.window.area()](double side) {
        return (square(side) / 12 * gradient + dispersion * count / square(side)) / window;
    };
}

ErrorBySide errorFromModel(const ModelPtr &model, double intensity, double dispersion)
{
    if (!model)
        throw std::invalid_argument("the mesh from a model needs a model");
    requireValidAt(*model, intensity / dispersion);
    return [=](double side) {
        const double withinCell = model->excess(0) - varianceOfCell(*model, side);
        return dispersion * intensity / square(side) + square(intensity) * std::max(0.0, withinCell);
    };
}

} // namespace

double squaredGradient(const Raster &intensity, const Raster &area)
{
    double sum = 0;
    const auto add = [&](Index cell, Index next) {
        sum += std::min(area[cell], area[next]) * square(intensity[next] - intensity[cell]);
    };
    for (Index cell = 0; cell < area.size(); ++cell) {
        if ((cell + 1) % area.cols() != 0)
            add(cell, cell + 1);
        if (cell + area.cols() < area.size())
            add(cell, cell + area.cols());
    }
    return sum / area.grid().cellArea();
}

double optimalSide(double count, double squaredGradientIntegral)
{
    return std::pow(12 * count / squaredGradientIntegral, 0.25);
}

Mesh optimalMesh(const Survey &survey, const MeshOptions &options, const Progress &progress)
{
    progress.begin(text("Finding the optimal mesh"));
    const double count = survey.count();
    if (count < 2 && !survey.fractionsInWords().empty())
        throw InputError(text("It takes at least 2 individuals to choose a mesh. {}", survey.fractionsInWords()));
    if (count < 2)
        throw InputError(
            text("It takes at least 2 points to choose a mesh, and there are {}. Give a cell size.", count));
    const double cap = std::sqrt(survey.window.area()) / 4;
    Mesh mesh;
    ErrorBySide error;
    if (options.method == MeshMethod::Model) {
        error = errorFromModel(options.model, count / survey.window.area(), options.dispersion);
        mesh.cellSize = minimise(error, std::min(options.model->detail(), cap) / 1000, 1.01 * cap, 60).at;
    } else {
        error = errorFromPilot(survey, options, mesh, progress);
    }
    if (mesh.cellSize >= cap) {
        mesh.cellSize = cap;
        progress.inform(
            text("The pattern is too even to have a best cell size, so it is capped at a quarter of the root "
                 "of the surveyed area."));
    }
    progress.inform(text("Optimal mesh: cells of {} m.", mesh.cellSize));
    for (int step = -32; step <= 32; ++step) {
        mesh.error.x.push_back(mesh.cellSize * std::exp2(step / 24.0));
        mesh.error.y.push_back(error(mesh.error.x.back()));
    }
    return mesh;
}

} // namespace ppkrige
