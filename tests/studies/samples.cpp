#include "studies.h"
#include "tests/support/sample_trials.h"

#include <ostream>

namespace ppkrige::test {

void studySamples(std::ostream &out, int patterns)
{
    out << "layout,values,plots,ratio,total,zones\n";
    for (const Layout layout : {Layout::Random, Layout::Grid, Layout::Lines, Layout::Strata})
        for (const Values values :
             {Values::Poisson, Values::Overdispersed, Values::ZeroHeavy, Values::Rare, Values::Amounts})
            for (const Index plots : {36, 144, 900}) {
                const SampleTrial trial{layout, values, plots};
                const SampleCoverage result = coverageOf(trial, patterns);
                out << describe(trial) << ',' << result.totalOverTruth << ',' << result.ofTotal << ',' << result.ofZones
                    << '\n';
            }
}

} // namespace ppkrige::test
