// Simulates clusters, surveys all but a band of them, and predicts the band. Lengths are in metres.

#include <ppkrige/ppkrige.h>

#include <iostream>

int main()
try {
    using namespace ppkrige;
    const Window region(Box{0, 0, 1000, 1000});
    const Window band(Box{450, 0, 550, 1000});
    const PointPattern all = simulate(region, {Process::Thomas, 1e-3, 50, 50}, 1).points;

    Window window(Box{0, 0, 450, 1000});
    window.add(Window(Box{550, 0, 1000, 1000}));
    const Survey survey(pointsWithin(all, window), window);

    const SurveyModel fitted = fitSurvey(survey, {});
    const IntensityMap map = mapIntensity(survey, fitted, region);
    const ZoneTotal hidden = zoneTotals(survey, fitted, {{band, {}, {}}}).front();

    std::cout << "Model: " << fitted.model->describe() << "\n"
              << "Peak: " << map.intensity.largest() * 1e4 << " per hectare\n"
              << "Band: " << hidden.interval.lower << " to " << hidden.interval.upper << " predicted, "
              << totalCount(all) - survey.count() << " there\n";
} catch (const std::exception &error) {
    std::cerr << error.what() << "\n";
    return 1;
}
