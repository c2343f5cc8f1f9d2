#include "studies.h"
#include "tests/support/route_trials.h"

#include <ostream>

namespace ppkrige::test {

void studyRoutes(std::ostream &out, int patterns)
{
    out << "trial,error,without,seen,unseen,zones,total\n";
    for (const RouteTrial trial :
         {RouteTrial::MeanderPlots, RouteTrial::MeanderPoints, RouteTrial::Streets, RouteTrial::Rivers}) {
        const RouteResult result = runRoutes(trial, patterns);
        out << describe(trial) << ',' << result.error << ',' << result.errorWithout << ',' << result.seenCovered << ','
            << result.unseenCovered << ',' << result.zonesCovered << ',' << result.totalCovered << '\n';
    }
}

} // namespace ppkrige::test
