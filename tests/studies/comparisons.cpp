#include "core/support/text.h"
#include "studies.h"
#include "tests/support/comparison_trials.h"

#include <ostream>

namespace ppkrige::test {

void studyComparisons(std::ostream &out, int patterns)
{
    const std::vector<std::pair<const char *, RatioAt>> truths{
        {"even", [](const Point &) { return 1.0; }}, {"source", nearSource}, {"west", fallenInWest}};
    out << "survey,truth,varies,flags,error,covered,overall,overall_covered,peak,peak_covered\n";
    for (const ComparisonTrial &trial : comparisonTrials())
        for (const auto &truth : truths) {
            std::vector<std::string> rows(patterns);
            forEachTask(patterns, {}, [&](Index seed) {
                const ComparisonOutcome outcome = carryOut(trial, truth.second, seed);
                const RatioModel &model = outcome.model;
                rows[seed] = text("{},{},{},{},{},{},{},{},{},{}\n", trial.name, truth.first, model.varies(),
                                  outcome.flags(), outcome.error(), outcome.covered(),
                                  model.overall / outcome.trueOverall, model.interval(0.9).holds(outcome.trueOverall),
                                  outcome.atSource().first, outcome.atSource().second);
            });
            for (const std::string &row : rows)
                out << row;
        }
}

} // namespace ppkrige::test
