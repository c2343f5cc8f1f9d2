#include "studies.h"
#include "tests/support/transect_trials.h"

#include <ostream>

namespace ppkrige::test {

void studyTransects(std::ostream &out, int patterns)
{
    out << "survey,sightings,ratio,error,covered,zones,design_ratio,design_error,design_covered,warned\n";
    for (const TransectTrial &trial : transectTrials())
        for (int seed = 0; seed < patterns; ++seed) {
            const TransectOutcome outcome = carryOut(trial, seed);
            const ZoneTotal &all = outcome.totals.back().individuals;
            const double truth = outcome.truths.back();
            const double density = truth / reserve.area();
            const ConventionalEstimate &design = outcome.conventional;
            const std::size_t zones = outcome.totals.size() - 1;
            double covered = 0;
            for (std::size_t k = 0; k < zones; ++k)
                covered += outcome.totals[k].individuals.interval.holds(outcome.truths[k]) ? 1 : 0;
            out << trial.name << ',' << outcome.survey.sightings.size() << ',' << all.total / truth << ','
                << all.standardError / truth << ',' << all.interval.holds(truth) << ','
                << covered / static_cast<double>(zones) << ',' << design.density / density << ','
                << design.standardError() / density << ',' << design.interval(0.9).holds(density) << ','
                << !outcome.warnings.empty() << '\n';
        }
}

} // namespace ppkrige::test
