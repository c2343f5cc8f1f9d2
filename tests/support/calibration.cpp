#include "calibration.h"

#include <numeric>

namespace ppkrige::test {

void Calibration::add(const ProcessOptions &process, const ModelOptions &model, std::uint64_t seed, double cellSize)
{
    const Box box{0, 0, 3000, 3000};
    const Window window = chequerboard(box, 10);
    const Simulation truth = simulate(Window(box), process, seed, Grid::over(box, cellSize));
    const Survey survey(pointsWithin(truth.points, window), window);
    const double threshold = 2 * process.intensity;
    MapOptions options;
    options.cellSize = cellSize;
    options.confidence = 0.9;
    options.threshold = threshold;
    const IntensityMap map = mapIntensity(survey, fitSurvey(survey, model), Window(box), options);

    std::vector<Index> order(map.intensity.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](Index one, Index other) { return map.intensity[one] < map.intensity[other]; });
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
        const Index cell = order[rank];
        const double real = truth.intensity[cell];
        const double chance = map.exceedance[cell];
        for (Tally *tally : {&byDensity.at(10 * rank / order.size()),
                             &byChance.at(static_cast<std::size_t>(std::min(10 * chance, 9.0)))}) {
            tally->cells += 1;
            tally->held += real >= map.lower[cell] && real <= map.upper[cell] ? 1 : 0;
            tally->chances += chance;
            tally->exceeding += real > threshold ? 1 : 0;
        }
    }
}

} // namespace ppkrige::test
