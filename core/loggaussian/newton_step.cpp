#include "newton_step.h"

namespace ppkrige {

NewtonStep newtonStep(const CovarianceProduct &covariance, const Exposure &information, Mean mean, Raster residual,
                      double tolerance)
{
    constexpr int fewestIterations = 6;
    constexpr int mostIterations = 2000;
    const Raster &means = information.cells;
    const double perMean = mean == Mean::Estimated ? 1 / means.sum() : 0;
    NewtonStep solution{Raster(residual.grid()), Raster(residual.grid())};
    NewtonStep direction = solution;
    solution.level = perMean * residual.sum();
    residual.assign([&](Index cell) { return residual[cell] - solution.level * means[cell]; });
    Raster work(residual.grid());
    double previous = 0;
    std::vector<double> gains{0};
    for (int iteration = 1; iteration <= mostIterations; ++iteration) {
        covariance(residual, work);
        const double energy = dot(residual, work);
        if (!(energy > 1e-20))
            break;
        const double carry = iteration == 1 ? 0 : energy / previous;
        previous = energy;
        direction.field.assign([&, carry](Index cell) { return work[cell] + carry * direction.field[cell]; });
        direction.weights.assign([&, carry](Index cell) { return residual[cell] + carry * direction.weights[cell]; });
        weigh(information, direction.field, mean, work);
        const double stride = energy / (dot(direction.field, work) + dot(direction.field, direction.weights));
        solution.field.assign(
            [&, stride](Index cell) { return solution.field[cell] + stride * direction.field[cell]; });
        solution.weights.assign(
            [&, stride](Index cell) { return solution.weights[cell] + stride * direction.weights[cell]; });
        residual.assign(
            [&, stride](Index cell) { return residual[cell] - stride * (work[cell] + direction.weights[cell]); });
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
