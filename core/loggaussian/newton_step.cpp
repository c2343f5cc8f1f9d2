#include "posterior.h"

#include "../support/vectorised.h"

namespace ppkrige {

NewtonStep Posterior::solve(Raster residual, double tolerance, const Progress &progress)
{
    constexpr int fewestIterations = 6;
    constexpr int mostIterations = 2000;
    const Raster &means = information().cells;
    const Index cells = means.size();
    const double perMean = m_mean == Mean::Estimated ? 1 / means.sum() : 0;
    NewtonStep solution{Raster(residual.grid()), Raster(residual.grid()), perMean * residual.sum()};
    NewtonStep direction{Raster(residual.grid()), Raster(residual.grid())};
    forEachCell(cells, [&, level = solution.level](Index cell) { residual[cell] -= level * means[cell]; });
    Raster work = Raster::unfilled(residual.grid());
    double previous = 0;
    std::vector<double> gains{0};
    for (int iteration = 1; iteration <= mostIterations; ++iteration) {
        m_covariance->apply(residual, work, progress);
        const double energy = dot(residual, work);
        if (!(energy > 1e-20))
            break;
        const double carry = iteration == 1 ? 0 : energy / previous;
        previous = energy;
        const double level =
            perMean * sumOverCells(cells, [&, carry](Index cell) {
                direction.weights[cell] = residual[cell] + carry * direction.weights[cell];
                return means[cell] * (direction.field[cell] = work[cell] + carry * direction.field[cell]);
            });
        double curvature = sumOverCells(cells, [&, level](Index cell) {
            work[cell] = means[cell] * (direction.field[cell] - level) + direction.weights[cell];
            return work[cell] * direction.field[cell];
        });
        curvature += averageOverPlots(information(), direction.field, work);
        const double stride = energy / curvature;
        forEachCell(cells, [&, stride](Index cell) {
            solution.field[cell] += stride * direction.field[cell];
            solution.weights[cell] += stride * direction.weights[cell];
            residual[cell] -= stride * work[cell];
        });
        // The residual is no guide: it is mostly in the widest waves, which the counts fix far more firmly than the
        // rest. What the last third of the iterations gained tells what is left (Strakoš and Tichý, 2002).
        gains.push_back(gains.back() + stride * energy);
        if (iteration >= fewestIterations && gains.back() - gains[2 * iteration / 3] < tolerance * gains.back())
            break;
    }
    solution.level -= perMean * dot(means, solution.field);
    return solution;
}

} // namespace ppkrige
