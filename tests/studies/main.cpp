#include "studies.h"

#include <iostream>
#include <map>
#include <string>

int main(int argc, char **argv)
try {
    using namespace ppkrige::test;
    const std::map<std::string, void (*)(std::ostream &, int)> studies{
        {"bands", studyBands},       {"grids", studyGrids},         {"mesh", studyMesh},
        {"coverage", studyCoverage}, {"limits", studyLimits},       {"designs", studyDesigns},
        {"samples", studySamples},   {"transects", studyTransects}, {"comparisons", studyComparisons},
        {"series", studySeries},     {"kinds", studyKinds},         {"routes", studyRoutes},
        {"plans", studyPlans}};
    if (argc != 3 || studies.count(argv[1]) == 0) {
        std::cerr << "Usage: studies NAME PATTERNS, with one of these names:";
        for (const auto &study : studies)
            std::cerr << ' ' << study.first;
        std::cerr << '\n';
        return 2;
    }
    studies.at(argv[1])(std::cout, std::stoi(argv[2]));
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << "\n";
    return 1;
}
