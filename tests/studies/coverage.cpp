#include "studies.h"
#include "tests/support/calibration.h"

#include <ostream>

namespace ppkrige::test {
namespace {

std::vector<std::pair<const char *, ProcessOptions>> processes()
{
    return {{"Thomas", {Process::Thomas, 8e-4, 30, 20}},
            {"Colonies", {Process::Thomas, 2e-4, 25, 50}},
            {"Log-Gaussian", {Process::LogGaussian, 8e-4, 100, 0, 1}},
            {"Sparse log-Gaussian", {Process::LogGaussian, 5e-5, 300, 0, 1}},
            {"Poisson", {Process::Poisson, 8e-4}}};
}

ModelOptions modelOf(int predictor) { return predictor == 1 ? logGaussian() : ModelOptions(); }

} // namespace

void studyCoverage(std::ostream &out, int patterns)
{
    out << "process,predictor,predicted,covered\n";
    for (const auto &[name, process] : processes())
        for (const int predictor : {0, 1})
            for (int seed = 0; seed < patterns; ++seed)
                for (const auto &[total, truth] : halfSurveyedZones(process, seed, modelOf(predictor)))
                    out << name << ',' << predictor << ',' << total.total << ',' << total.interval.holds(truth) << '\n';
}

void studyLimits(std::ostream &out, int patterns)
{
    out << "process,predictor,tenth,coverage,cells,exceeding\n";
    for (const auto &[name, process] : processes())
        for (const int predictor : {0, 1}) {
            Calibration calibration;
            for (int seed = 0; seed < patterns; ++seed)
                calibration.add(process, modelOf(predictor), seed, 15);
            for (std::size_t tenth = 0; tenth < 10; ++tenth)
                out << name << ',' << predictor << ',' << tenth << ',' << calibration.byDensity.at(tenth).coverage()
                    << ',' << calibration.byChance.at(tenth).cells << ',' << calibration.byChance.at(tenth).exceeding
                    << '\n';
        }
}

} // namespace ppkrige::test
