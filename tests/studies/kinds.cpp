#include "studies.h"
#include "tests/support/kind_trials.h"

#include <ostream>

namespace ppkrige::test {

void studyKinds(std::ostream &out, int patterns)
{
    out << "survey,finds,truth,total,lower,upper,small,large\n";
    for (const KindSurvey design : {KindSurvey::Plots, KindSurvey::Strips})
        for (int seed = 0; seed < patterns; ++seed) {
            const CommunityTrial trial = runCommunity(design, 100 + seed);
            for (const auto &[finds, truth, total] : trial.kinds)
                out << (design == KindSurvey::Plots ? "Plots" : "Strips") << ',' << finds << ',' << truth << ','
                    << total.total << ',' << total.interval.lower << ',' << total.interval.upper << ','
                    << trial.richnessInSmall << ',' << trial.richnessInLarge << '\n';
        }
}

} // namespace ppkrige::test
