#pragma once

#include "core/ppkrige.h"
#include "core/simulation/random.h"

#include <gmock/gmock.h>

#include <cmath>

namespace ppkrige::test {

inline constexpr Box kilometre{0, 0, 1000, 1000};

/// The paper's process, with the unit square stretched to a kilometre.
inline constexpr ProcessOptions paperProcess{Process::Thomas, 5e-4, 50, 50, 0};
inline ModelPtr paperModel() { return std::make_shared<ThomasModel>(1e-5, 50); }

Survey simulated(const Window &window, const ProcessOptions &process, std::uint64_t seed);
/// The left half of each of `count` vertical strips.
Window bands(const Box &box, int count);
Window chequerboard(const Box &box, int squares);
/// A star-shaped ring whose radius varies at random between the two.
Ring blob(const Point &centre, double inner, double outer, Random &random);
/// Two ragged parts, one with a hole, and a sliver of a third, within the kilometre square.
Window raggedWindow(std::uint64_t seed);
/// `count` squares of this side that do not overlap.
std::vector<Window> scatteredSquares(const Box &box, Index count, double side, std::uint64_t seed);
Survey countedIn(const std::vector<Window> &shapes, const PointPattern &points);

Zone zoneOf(const Box &box, const Survey &survey);
/// The totals and the true counts of 100 squares of 300 m, of which a chequerboard of 150 m was surveyed.
std::vector<std::pair<ZoneTotal, double>> halfSurveyedZones(const ProcessOptions &process, std::uint64_t seed,
                                                            const ModelOptions &model = {});

ModelOptions given(ModelPtr model);
ModelOptions logGaussian();
IntensityMap mapOf(const Survey &survey, const ModelOptions &model, double cellSize, MapOptions options = {});

/// Infinite if one has data where the other has none.
double largestDifference(const Raster &one, const Raster &other);
double mean(const std::vector<double> &values);
double median(std::vector<double> values);

class FunctionField : public Field {
public:
    explicit FunctionField(std::function<double(const Point &)> function) : m_function(std::move(function)) {}
    Raster sample(const Grid &grid, const Progress &progress) const override;
    double resolution() const override { return 15; }

private:
    std::function<double(const Point &)> m_function;
};

inline std::shared_ptr<Field> fieldOf(std::function<double(const Point &)> function)
{
    return std::make_shared<FunctionField>(std::move(function));
}

/// Keeps each point with the chance that the function gives.
PointPattern thinned(const PointPattern &points, const std::function<double(const Point &)> &chance,
                     std::uint64_t seed);

struct Log : Feedback {
    void advance(double fraction) override { fractions.push_back(fraction); }
    void inform(const std::string &message) override { notes += message + "\n"; }
    void warn(const std::string &message) override { warnings += message + "\n"; }

    std::vector<double> fractions;
    std::string notes, warnings;
};

/// The text of the InputError that the action throws.
std::string refusal(const std::function<void()> &action);

using ::testing::HasSubstr;

} // namespace ppkrige::test
