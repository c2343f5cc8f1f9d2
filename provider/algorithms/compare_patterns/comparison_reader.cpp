#include "comparison_reader.h"

#include "../../input/survey/outline.h"
#include "../../input/survey/survey_parts.h"
#include "../../messages.h"
#include "core/comparison/common_ground.h"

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

ProjectedSurvey projectedSurveyOf(const SurveyInputs &inputs, SurveyLayers layers, const Site &site,
                                  const Progress &progress)
try {
    return inputs.countsInPlots ? surveyOfPlots(inputs, layers, site, progress)
                                : surveyOfPoints(inputs, std::move(layers), site, progress);
} catch (const InputError &error) {
    refuse("{}: {}", inputs.found.label, std::string(error.what()));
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
    } else {
        const Window &recorded = assumed ? data.controls.window : cases.survey.window;
        std::vector<const Window *> windows{&recorded};
        if (!inputs.population)
            windows.push_back(&data.controls.window);
        cases.bounds = inputs.population ? recorded.bounds() : searched;
        if (inputs.cases.coversOutline) {
            data.ground = outlineOfSurvey(windows, inputs.cases.search.takesPaths(), progress);
            cases.region = data.ground.window();
        } else {
            data.ground = groundOf(windows, progress);
        }
    }
    cases.survey.covariates = covariatesOf(inputs.cases, Window(searched), cases.bounds, site, progress);
    Strata(inputs.cases.strata, site.plane, progress).addTo(cases.survey, progress);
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
            groundOfBoth(placesIn(first, site, progress), placesIn(second, site, progress), progress);

    std::vector<QgsGeometry> region = first.region;
    ComparisonData data{
        {projectedSurveyOf(inputs.cases, std::move(first), site, attribution.about(inputs.cases)), site.plane},
        {},
        {},
        {}};
    SurveyData controls(projectedSurveyOf(inputs.controls, std::move(second), site, attribution.about(inputs.controls)),
                        site.plane);
    // Rounding that both share cancels. Otherwise the finer pattern is counted in the squares of the coarser.
    if (data.cases.rounding && controls.rounding && data.cases.rounding->isSameAs(*controls.rounding))
        data.cases.rounding = controls.rounding = {};
    const Observed ofCases = interpret(data.cases, attribution.about(inputs.cases));
    const Observed ofControls = interpret(controls, attribution.about(inputs.controls));
    data.pairing = pairSurveys(ofCases.survey(), ofControls.survey(), progress.part(0.8, 0.8));
    data.controls = std::move(controls.survey);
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
        layers.assumedGround = Window(people.window.bounds().joined(boundsOf(placesIn(layers, site, rest))));
    }
    ComparisonData data{
        {projectedSurveyOf(inputs.cases, std::move(layers), site, rest), site.plane}, std::move(people), {}, {}};
    if (inputs.cases.window)
        data.controls = Survey(population.plotsWithin(data.cases.searched, site.plane, rest));
    else if (inputs.cases.countsInPlots)
        data.controls = Survey(population.plotsNear(data.cases.bounds, site.plane, rest));
    // Rounded positions must meet the people of their whole square, and not of the pixel at its centre.
    if (!inputs.population.raster)
        data.cases.rounding.reset();
    data.pairing = pairWithPeople(interpret(data.cases, rest).survey(), data.controls.plots, rest);
    data.peopleById = population.peopleById();
    placeMap(data, inputs, std::move(region), site, progress.part(1, 1));
    return data;
}

} // namespace

ComparisonData readComparison(const ComparisonInputs &inputs, const Progress &progress)
{
    progress.begin(say("Reading the survey"));
    return inputs.population ? againstPeople(inputs, progress) : againstControls(inputs, progress);
}

} // namespace ppkrige
