#include "studies.h"
#include "tests/support/fixtures.h"

#include <ostream>

namespace ppkrige::test {

void studyCoverage(std::ostream &out, int patterns)
{
    out << "process,predicted,covered\n";
    const std::vector<std::pair<const char *, ProcessOptions>> processes{
        {"Thomas", {Process::Thomas, 8e-4, 30, 20}},
        {"Log-Gaussian", {Process::LogGaussian, 8e-4, 100, 0, 1}},
        {"Poisson", {Process::Poisson, 8e-4}}};
    for (const auto &[name, process] : processes)
        for (int seed = 0; seed < patterns; ++seed)
            for (const auto &[total, truth] : halfSurveyedZones(process, seed))
                out << name << ',' << total.total << ',' << total.interval.holds(truth) << '\n';
}

} // namespace ppkrige::test
