#include "studies.h"
#include "tests/support/series_trials.h"

#include <ostream>

namespace ppkrige::test {

void studySeries(std::ostream &out, int patterns)
{
    out << "survey,fate,ratio,totals,zones,trend,alarms\n";
    for (const Watching watching :
         {Watching::Points, Watching::Strips, Watching::Plots, Watching::Tows, Watching::Stations, Watching::Districts})
        for (const Fate fate : {Fate::Steady, Fate::Falling, Fate::Wandering}) {
            const SeriesTrial trial{watching, fate};
            const SeriesResult result = runSeries(trial, patterns);
            out << describe(trial) << ',' << result.totalOverTruth << ',' << result.totalsCovered << ','
                << result.zonesCovered << ',' << result.trendCovered << ',' << result.falseAlarms << '\n'
                << std::flush;
        }
}

} // namespace ppkrige::test
