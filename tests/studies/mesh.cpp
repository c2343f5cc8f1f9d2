#include "studies.h"
#include "tests/support/fixtures.h"

#include <ostream>

namespace ppkrige::test {
namespace {

/// The cells across the unit square by the true intensity and by each pilot, on a grid of `cells`.
std::vector<double> meshesOf(const ProcessOptions &process, int cells, Index seed)
{
    const Grid grid = Grid::over(kilometre, 1000.0 / cells);
    const Simulation run = simulate(Window(kilometre), process, seed, grid);
    const Survey survey(run.points, Window(kilometre));
    if (survey.count() < 2)
        return {};
    std::vector<double> across{
        1000 / optimalSide(survey.count(), squaredGradient(run.intensity, Raster(grid, grid.cellArea())))};
    for (const MeshMethod method : {MeshMethod::Kernel, MeshMethod::Neighbours, MeshMethod::Counts})
        across.push_back(1000 / optimalMesh(survey, {method, cells, 0, 0, {}}).cellSize);
    return across;
}

} // namespace

void studyMesh(std::ostream &out, int patterns)
{
    out << "kappa,mu,sigma,grid,truth,kernel,neighbours,counts\n";
    for (const Point &setting : {Point{10, 50}, {22, 23}, {50, 10}})
        for (const double sigma : {0.001, 0.0025, 0.005, 0.01, 0.025, 0.05})
            for (const int cells : {100, 200, 500}) {
                const ProcessOptions process{Process::Thomas, setting.x * setting.y / 1e6, 1000 * sigma, setting.y};
                std::vector<std::vector<double>> results(patterns);
                forEachTask(patterns, {}, [&](Index seed) { results[seed] = meshesOf(process, cells, seed); });
                for (const std::vector<double> &across : results)
                    if (!across.empty())
                        out << setting.x << ',' << setting.y << ',' << sigma << ',' << cells << ',' << across[0] << ','
                            << across[1] << ',' << across[2] << ',' << across[3] << '\n';
            }
}

} // namespace ppkrige::test
