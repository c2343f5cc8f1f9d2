#include "studies.h"
#include "tests/support/survey_trials.h"

#include <ostream>

namespace ppkrige::test {

void studyDesigns(std::ostream &out, int patterns)
{
    std::vector<Trial> trials;
    for (const Design design : {Design::SquareGrid, Design::StaggeredGrid, Design::Subplots, Design::Strips,
                                Design::RandomPlots, Design::OneBlock})
        for (const double cover : {0.001, 0.02, 0.5})
            for (const Pattern pattern : {Pattern::Random, Pattern::Clustered, Pattern::SmoothTrend, Pattern::Groups})
                for (const double size : {50, 500, 5000, 50000})
                    for (const Records records : {Records::Located, Records::Counted})
                        trials.push_back({design, cover, pattern, size, records});
    std::vector<TrialResult> results(trials.size());
    forEachTask(length(trials), {}, [&](Index k) { results[k] = runTrial(trials[k], patterns); });

    out << "design,cover,process,size,records,fitted,true,flat,coverage,warned,far,worse,log,log_far,log_worse,log_"
           "coverage\n";
    for (std::size_t k = 0; k < trials.size(); ++k) {
        const TrialResult &result = results[k];
        out << describe(trials[k]) << ',' << result.fittedError << ',' << result.trueModelError << ','
            << result.flatError << ',' << result.coverage << ',' << result.warned << ','
            << result.farFromTrueModel(result.fittedError) << ',' << result.worseThanFlat(result.fittedError) << ','
            << result.logGaussianError << ',' << result.farFromTrueModel(result.logGaussianError) << ','
            << result.worseThanFlat(result.logGaussianError) << ',' << result.logGaussianCoverage << '\n';
    }
}

} // namespace ppkrige::test
