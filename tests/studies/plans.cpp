#include "studies.h"
#include "tests/support/plan_trials.h"

#include <ostream>

namespace ppkrige::test {

void studyPlans(std::ostream &out, int patterns)
{
    out << "pilot,gain,promised,real,total,covered\n";
    for (const Pilot pilot : {Pilot::Plots, Pilot::NoisyPlots, Pilot::FewPlots}) {
        const PlanResult result = runPlans(pilot, patterns);
        out << describe(pilot) << ',' << result.overRandom << ',' << result.promised << ',' << result.realOverStated
            << ',' << result.totalOverTruth << ',' << result.covered << '\n';
    }
}

} // namespace ppkrige::test
