#include "observed.h"

#include "../support/ranges.h"
#include "../survey/locator.h"
#include "../survey/places.h"
#include "../tuning.h"
#include "spacing.h"

#include <cmath>

namespace ppkrige {

namespace {

std::optional<Survey> countsAtCentres(const Observed &observed)
{
    const Survey &survey = observed.survey();
    if (survey.window.rings().size() < tuning::fewestCentres)
        return {};
    const std::size_t places = observed.places().size();
    if (places < tuning::fewestCentres || survey.count() < tuning::leastPerCentre * static_cast<double>(places))
        return {};
    return observed.countsInParts();
}

DistrictWeights districtWeightsOf(const Survey &units, const Progress &progress)
{
    // Plots that overlap are visits, and no map can hold the count of each.
    const double area = sumOf(units.plots, [](const Plot &plot) { return plot.shape.area(); });
    if (units.plotsAreSamples || units.plotsAreNominal || area > 1.05 * units.window.area())
        return {};
    const auto rising = [cover = coveredShare(units, progress)](double from, double to) {
        const double step = std::clamp((cover - from) / (to - from), 0.0, 1.0);
        return square(step) * (3 - 2 * step);
    };
    // Chance would speckle a map of many.
    const double few = 1 / (1 + std::pow(static_cast<double>(units.plots.size()) / tuning::fewDistricts, 4));
    return {rising(tuning::coverOfSamples, tuning::coverOfDistricts),
            tuning::mostCountWeight * few * rising(tuning::coverOfDistricts, tuning::coverOfCensus)};
}

bool isHiddenBy(const Raster &weight, const Point &point)
{
    return !weight.empty() && !(weight[weight.grid().cellAt(point)] > 0);
}

} // namespace

struct Observed::State {
    const Survey *survey;
    Progress progress;
    /// If it is not the one that was given.
    std::optional<Survey> own = {};
    bool inSquares = false;
    std::optional<PointPattern> places = {};
    const Survey *units = nullptr;
    std::optional<Survey> atCentres = {};
    std::optional<DistrictWeights> districts = {};
};

Observed::Observed(const Survey &survey, const Progress &progress)
    : m_state(std::make_shared<State>(State{&survey, progress.silent()}))
{
}

Observed::Observed(const Survey &survey, Rounding &rounding, const Projection &projection, const Progress &progress)
    : Observed(survey, progress)
{
    // Squares whose weights sum to next to nothing could not be fitted.
    if (survey.count() < std::min(survey.countToFit(), fewestPointsToFit))
        return;
    const Point &origin = rounding.origin;
    PointPattern corners{{origin}, {{origin.x + rounding.step.x, origin.y}}, {{origin.x, origin.y + rounding.step.y}}};
    projection.toPlane(corners);
    const double halfSquare = std::abs(signedArea({corners.begin(), corners.end()}));
    if (survey.window.area() < halfSquare * static_cast<double>(survey.window.rings().size()) && !isLocated())
        return;
    if (std::optional<Survey> squares = countedInSquares(survey, rounding, projection, progress))
        *m_state = {nullptr, progress.silent(), std::move(squares), true};
}

const Survey &Observed::survey() const { return m_state->own ? *m_state->own : *m_state->survey; }

bool Observed::inSquares() const { return m_state->inSquares; }

bool Observed::inPlots() const { return !survey().plots.empty(); }

const PointPattern &Observed::places() const
{
    if (!m_state->places)
        m_state->places = placesOf(survey().points, m_state->progress);
    return *m_state->places;
}

bool Observed::placesAreGroups() const { return !evenlySpaced(places()) && isLocated(); }

std::optional<Survey> Observed::countsInParts() const
{
    const std::vector<Ring> &rings = survey().window.rings();
    const PointPattern &all = places();
    if (all.size() > rings.size())
        return {};
    std::vector<Plot> plots;
    std::size_t placed = 0;
    const auto leftOf = [](const Point &place, double x) { return place.x < x; };
    for (const Ring &ring : rings) {
        if (signedArea(ring) < 0)
            return {};
        Plot &plot = plots.emplace_back(Plot{Window({{ring, {}}})});
        const Box &box = plot.shape.bounds();
        for (auto place = std::lower_bound(all.begin(), all.end(), box.left, leftOf);
             place != all.end() && place->x <= box.right; ++place) {
            if (!box.contains(*place) || !Locator(plot.shape).contains(*place))
                continue;
            if (plot.count > 0)
                return {};
            plot.count = place->count;
            ++placed;
        }
    }
    if (placed != all.size())
        return {};
    Survey counted(std::move(plots));
    counted.shareGroundWith(survey());
    return counted;
}

const Survey &Observed::units() const
{
    if (!m_state->units) {
        m_state->atCentres = countsAtCentres(*this);
        m_state->units = m_state->atCentres ? &*m_state->atCentres : &survey();
    }
    return *m_state->units;
}

DistrictWeights Observed::districtWeights() const
{
    if (!m_state->districts)
        m_state->districts = districtWeightsOf(units(), m_state->progress);
    return *m_state->districts;
}

Observed Observed::within(const Raster &weight) const
{
    const PointPattern &points = survey().points;
    if (std::none_of(points.begin(), points.end(), [&](const Point &point) { return isHiddenBy(weight, point); }))
        return *this;
    Observed seen(survey(), m_state->progress);
    State &state = *seen.m_state;
    state.own = observable(survey(), weight);
    // Plots stay whole, and lose their share of such ground when they are binned.
    state.units = isLocated() ? &*state.own : &state.atCentres.emplace(units());
    return seen;
}

Survey observable(Survey survey, const Raster &weight)
{
    const auto isHidden = [&](const Point &point) { return isHiddenBy(weight, point); };
    eraseIf(survey.points, isHidden);
    return survey;
}

std::optional<Survey> countedAtCentres(const Survey &survey) { return countsAtCentres(Observed(survey)); }

} // namespace ppkrige
