#include "comparison_reader.h"

#include "../../messages.h"
#include "../lattice_squares.h"
#include "../plot_survey.h"
#include "../point_survey.h"
#include "core/survey/hull.h"
#include "core/survey/locator.h"

#include <cmath>
#include <set>

namespace ppkrige {
namespace {

/// Says which of the two patterns a warning is about, and gives one about the window that they share only once.
class Attribution : public Feedback {
public:
    explicit Attribution(const Progress &progress) : m_progress(progress) {}

    Progress about(const SurveyInputs &inputs)
    {
        m_inputs = &inputs;
        return Progress(*this);
    }

private:
    bool cancelled() const override
    {
        try {
            m_progress.check();
        } catch (const Cancelled &) {
            return true;
        }
        return false;
    }
    void inform(const std::string &message) override { m_progress.inform(message); }
    void warn(const std::string &message) override
    {
        const auto names = [&](const VectorInput &layer) {
            return layer && QString::fromStdString(message).contains(layer.label);
        };
        const std::string whole =
            names(m_inputs->found) || names(m_inputs->window) ? message : say("{}: {}", m_inputs->found.label, message);
        if (m_given.insert(whole).second)
            m_progress.warn(whole);
    }

    Progress m_progress;
    const SurveyInputs *m_inputs = nullptr;
    std::set<std::string> m_given;
};

bool lacksWindow(const SurveyInputs &inputs) { return !inputs.countsInPlots && !inputs.window; }

Fieldwork fieldworkOf(const SurveyInputs &inputs, SurveyLayers layers, const Site &site, const Progress &progress)
try {
    return inputs.countsInPlots ? surveyOfPlots(inputs, layers, site, progress)
                                : surveyOfPoints(inputs, std::move(layers), site, progress);
} catch (const InputError &error) {
    refuse("{}: {}", inputs.found.label, std::string(error.what()));
}

Ring placesIn(const SurveyLayers &layers, const Plane &plane, const Progress &progress)
{
    const FoundPoints &found = layers.points.value();
    PointPattern points = found.points;
    plane.project(points, found.crs, progress.silent());
    Ring places;
    std::copy_if(points.begin(), points.end(), std::back_inserter(places),
                 [](const Point &p) { return !std::isnan(p.x); });
    return places;
}

/// With room for the points on it, even if they are in a line.
Window hullOf(const Ring &places)
{
    const Box box = boundsOf(places);
    const double margin = std::max(0.005 * box.longerSide(), 1e-3);
    Ring corners;
    for (const Point &p : places.size() > 2 ? convexHull(places) : places)
        corners.insert(corners.end(), {{p.x - margin, p.y - margin},
                                       {p.x + margin, p.y - margin},
                                       {p.x + margin, p.y + margin},
                                       {p.x - margin, p.y + margin}});
    return Window({{convexHull(std::move(corners)), {}}});
}

/// Only where the points lie bears on a ratio, so no window is needed as long as both searches had the same one.
Window groundOfBoth(Ring cases, const Ring &controls, const Progress &progress)
{
    const auto countBeyond = [](const Ring &places, const Ring &others) {
        const Locator locator(hullOf(others));
        return static_cast<double>(
            std::count_if(places.begin(), places.end(), [&](const Point &p) { return !locator.contains(p); }));
    };
    const auto first = static_cast<double>(cases.size());
    const auto second = static_cast<double>(controls.size());
    const double firstBeyond = countBeyond(cases, controls);
    const double secondBeyond = countBeyond(controls, cases);
    // The hull of n points leaves out some 6 ln(n) / n of their ground at most, and few points tell nothing.
    const auto isTelling = [](double beyond, double own, double others) {
        return beyond >= 10 && beyond / own > 0.1 + 6 * std::log(others + 1) / others;
    };
    const bool telling = isTelling(firstBeyond, first, second) || isTelling(secondBeyond, second, first);
    if (firstBeyond == first && secondBeyond == second && std::min(first, second) >= 10)
        refuse("The two patterns lie too far apart to compare: no point of either is among those of the other. Check "
               "that the layers belong together and have their true CRS. If all the ground was searched for both, "
               "give it as WINDOW.");
    if (telling)
        progress.warn(say("No surveyed area was given, so both patterns are taken to come from the same ground. But {} "
                          "points of the first lie beyond the outermost of the second, and {} the other way round. If "
                          "the searches differed, that is mistaken for a difference: give WINDOW and CONTROL_WINDOW.",
                          firstBeyond, secondBeyond));
    else
        progress.inform(say("No surveyed area was given, so both patterns are taken to come from the same ground."));
    cases.insert(cases.end(), controls.begin(), controls.end());
    return hullOf(cases);
}

Area groundOf(const std::vector<const Window *> &windows, const Progress &progress)
{
    Ring corners;
    std::size_t rings = 0;
    double area = 0;
    for (const Window *window : windows) {
        window->forEachEdge([&](const Point &from, const Point & /*to*/) { corners.push_back(from); });
        rings += window->rings().size();
        area = std::max(area, window->area());
    }
    const Window hull({{convexHull(std::move(corners)), {}}});
    // Pixels are too many to join, and plots or tracks only sample the ground between them.
    constexpr std::size_t mostRings = 20000;
    if (rings > mostRings || area < 0.6 * hull.area())
        return Area::ofSeparate({geometryOf(hull)});
    std::vector<QgsGeometry> parts;
    for (const Window *window : windows) {
        const Area own = Area::ofSeparate({geometryOf(*window)});
        parts.insert(parts.end(), own.parts().begin(), own.parts().end());
    }
    // Reprojection leaves hairline cracks between districts, which would split the areas drawn on them.
    const double hair = 2e-5 * hull.bounds().longerSide();
    if (parts.size() > windows.size())
        for (QgsGeometry &part : parts) {
            progress.check();
            part = polygonsOf(part.buffer(hair, 1));
        }
    return Area(parts, progress).dissolved(progress);
}

bool isSameLattice(const std::optional<Rounding> &one, const std::optional<Rounding> &other)
{
    return one && other &&
           std::abs(one->step.x / other->step.x - 1) + std::abs(one->step.y / other->step.y - 1) < 1e-3 &&
           one->holds({{other->origin}});
}

/// Sets the bounds, the region, the ground and the covariates.
void placeMap(ComparisonData &data, const ComparisonInputs &inputs, std::vector<QgsGeometry> regionShapes,
              const Site &site, const Progress &progress)
{
    SurveyData &cases = data.cases;
    const bool assumed = inputs.population && lacksWindow(inputs.cases);
    const Box searched = data.controls.window.bounds().joined(assumed ? Box() : cases.survey.window.bounds());
    if (inputs.cases.region) {
        PlacedArea region = placeGround(std::move(regionShapes), inputs.cases.region, site, progress);
        cases.bounds = region.bounds;
        cases.region = region.area.window();
        data.ground = region.area.dissolved(progress);
    } else if (inputs.population) {
        const Window &recorded = assumed ? data.controls.window : cases.survey.window;
        cases.bounds = recorded.bounds();
        data.ground = groundOf({&recorded}, progress);
    } else {
        cases.bounds = searched;
        data.ground = groundOf({&cases.survey.window, &data.controls.window}, progress);
    }
    cases.survey.covariates = covariatesOf(inputs.cases, Window(searched), cases.bounds, site, progress);
}

ComparisonData againstControls(const ComparisonInputs &inputs, const Progress &progress)
{
    Attribution attribution(progress);
    SurveyLayers first = readLayers(inputs.cases, true, attribution.about(inputs.cases));
    progress.report(0.3);
    SurveyLayers second = readLayers(inputs.controls, true, attribution.about(inputs.controls));
    progress.report(0.6);
    SurveyInputs both = inputs.cases;
    both.others = footprintsOf(inputs.controls, second);
    const Site site{Plane(footprintsOf(both, first), both.transforms, progress.part(0.6, 0.6)), {}};
    if (lacksWindow(inputs.cases) && lacksWindow(inputs.controls))
        first.assumedGround = second.assumedGround =
            groundOfBoth(placesIn(first, site.plane, progress), placesIn(second, site.plane, progress), progress);

    std::vector<QgsGeometry> region = first.region;
    ComparisonData data{
        {fieldworkOf(inputs.cases, std::move(first), site, attribution.about(inputs.cases)), site.plane}, {}, {}, {}};
    SurveyData controls(fieldworkOf(inputs.controls, std::move(second), site, attribution.about(inputs.controls)),
                        site.plane);
    // Rounding that both share cancels. Otherwise the finer pattern is counted in the squares of the coarser.
    const bool alike = isSameLattice(data.cases.rounding, controls.rounding);
    const std::optional<Survey> caseSquares =
        alike ? std::nullopt : latticeSquares(data.cases, attribution.about(inputs.cases));
    const std::optional<Survey> controlSquares =
        alike ? std::nullopt : latticeSquares(controls, attribution.about(inputs.controls));
    data.controls = std::move(controls.survey);
    data.pairing = pairSurveys(caseSquares ? *caseSquares : data.cases.survey,
                               controlSquares ? *controlSquares : data.controls, progress.part(0.8, 0.8));
    placeMap(data, inputs, std::move(region), site, progress.part(1, 1));
    return data;
}

ComparisonData againstPeople(const ComparisonInputs &inputs, const Progress &progress)
{
    SurveyLayers layers = readLayers(inputs.cases, true, progress.part(0, 0.4));
    const Population population(inputs.population, progress.part(0.4, 0.6));
    SurveyInputs both = inputs.cases;
    both.others = {population.footprint()};
    both.others.front().anchors = lacksWindow(inputs.cases);
    const Site site{Plane(footprintsOf(both, layers), both.transforms, progress.part(0.6, 0.6)), {}};
    const Progress rest = progress.part(0.6, 0.6);

    std::vector<QgsGeometry> region = layers.region;
    Survey people;
    // Cases beyond the population are to be counted with those where it is zero.
    if (lacksWindow(inputs.cases)) {
        people = Survey(population.plotsNear({}, site.plane, rest));
        layers.assumedGround = Window(people.window.bounds().joined(boundsOf(placesIn(layers, site.plane, rest))));
    }
    ComparisonData data{
        {fieldworkOf(inputs.cases, std::move(layers), site, rest), site.plane}, std::move(people), {}, {}};
    if (inputs.cases.window)
        data.controls = Survey(population.plotsWithin(data.cases.searched, site.plane, rest));
    else if (inputs.cases.countsInPlots)
        data.controls = Survey(population.plotsNear(data.cases.bounds, site.plane, rest));
    // Rounded positions must meet the people of their whole square, and not of the pixel at its centre.
    const std::optional<Survey> squares = inputs.population.raster ? latticeSquares(data.cases, rest) : std::nullopt;
    data.pairing = pairWithPeople(squares ? *squares : data.cases.survey, data.controls.plots, rest);
    placeMap(data, inputs, std::move(region), site, progress.part(1, 1));
    return data;
}

} // namespace

ComparisonData readComparison(const ComparisonInputs &inputs, const Progress &progress)
{
    return inputs.population ? againstPeople(inputs, progress) : againstControls(inputs, progress);
}

} // namespace ppkrige
