#include "transect_trials.h"

#include "core/distance/stratified_estimate.h"
#include "core/support/ranges.h"
#include "core/survey/strata.h"

namespace ppkrige::test {
namespace {

/// Infinite past the ends of a line.
double distanceFrom(const std::vector<Point> &path, const Point &group)
{
    const Point offset{group.x - path[0].x, group.y - path[0].y};
    if (path.size() == 1)
        return std::hypot(offset.x, offset.y);
    const Point along{path[1].x - path[0].x, path[1].y - path[0].y};
    const double span = std::hypot(along.x, along.y);
    const double walked = (offset.x * along.x + offset.y * along.y) / span;
    if (walked < 0 || walked > span)
        return infinity;
    return std::abs(offset.x * along.y - offset.y * along.x) / span;
}

std::vector<Transect> logged(std::vector<Transect> lines, double wobble, Random &random)
{
    for (Transect &line : lines) {
        const Point from = line.path[0];
        const Point to = line.path[1];
        line.path.resize(static_cast<std::size_t>(distanceBetween(from, to) / 10) + 1);
        for (std::size_t k = 0; k < line.path.size(); ++k) {
            const double share = static_cast<double>(k) / static_cast<double>(line.path.size() - 1);
            line.path[k] = {from.x + share * (to.x - from.x) + wobble * random.normal(),
                            from.y + share * (to.y - from.y) + wobble * random.normal()};
        }
    }
    return lines;
}

std::vector<Transect> together(std::vector<Transect> some, const std::vector<Transect> &others)
{
    some.insert(some.end(), others.begin(), others.end());
    for (Index k = 0; k < length(some); ++k)
        some[k].sample = k;
    return some;
}

Window stripsOf(const std::vector<Transect> &lines, double halfWidth)
{
    Window strips;
    for (const Transect &line : lines)
        strips.add(Window(boundsOf(line.path).grown(halfWidth).intersected(reserve)));
    return strips;
}

TransectTrial crossingLines()
{
    TransectTrial trial{"Crossing lines with distances measured"};
    trial.transects = together(parallelLines(reserve, 1000), parallelLines(reserve, 1000, true));
    trial.options.measure = true;
    trial.ground = stripsOf(trial.transects, 50);
    for (const Transect &station : stationsIn(reserve, 1000))
        trial.ground.remove(Window(boundsOf(station.path).grown(50)));
    return trial;
}

TransectTrial walkedTwice()
{
    TransectTrial trial{"Lines walked twice as GPS tracks"};
    trial.transects = together(parallelLines(reserve, 1000), parallelLines(reserve, 1000));
    trial.ground = stripsOf(parallelLines(reserve, 1000), 50);
    trial.wobble = 3;
    return trial;
}

} // namespace

std::vector<Transect> parallelLines(const Box &box, double spacing, bool across)
{
    std::vector<Transect> lines(std::lround((across ? box.height() : box.width()) / spacing));
    for (Index k = 0; k < length(lines); ++k) {
        const double offset = (static_cast<double>(k) + 0.5) * spacing;
        lines[k].path = across ? Ring{{box.left, box.bottom + offset}, {box.right, box.bottom + offset}}
                               : Ring{{box.left + offset, box.bottom}, {box.left + offset, box.top}};
        lines[k].sample = k;
    }
    return lines;
}

std::vector<Transect> stationsIn(const Box &box, double spacing, double visits)
{
    std::vector<Transect> stations;
    for (const Transect &column : parallelLines(box, spacing))
        for (const Transect &row : parallelLines(box, spacing, true))
            stations.push_back({{{column.path[0].x, row.path[0].y}}, visits, length(stations)});
    return stations;
}

Chance halfNormal(double scale)
{
    return [=](double distance) { return std::exp(-square(distance / scale) / 2); };
}

Chance hazardRate(double scale, double shape)
{
    return [=](double distance) { return 1 - std::exp(-std::pow(distance / scale, -shape)); };
}

std::vector<Sighting> sightingsOf(const PointPattern &groups, const std::vector<Transect> &transects,
                                  const Chance &chance, Random &random, const Visibility &visibility)
{
    std::vector<Sighting> sightings;
    for (const Transect &transect : transects)
        for (const CountedPoint &group : groups)
            if (const double distance = distanceFrom(transect.path, group); distance < 1000)
                for (int visit = 0; visit < transect.visits; ++visit)
                    if (const double factor = visibility ? visibility(group) : 1;
                        random.uniform() < chance(distance / factor))
                        sightings.push_back({group, distance, std::vector(visibility ? 1 : 0, std::log(factor))});
    return sightings;
}

std::vector<TransectTrial> transectTrials()
{
    const auto trial = [](const char *name, const std::function<void(TransectTrial &)> &change) {
        TransectTrial made{name};
        change(made);
        return made;
    };
    const auto atPoints = [](TransectTrial &made, double spacing, double visits) {
        made.transects = stationsIn(reserve, spacing, visits);
        made.chance = halfNormal(60);
        made.options.truncation = 150;
    };
    const auto inRichStratum = [](TransectTrial &made) {
        made.transects =
            together(parallelLines({0, 0, 3000, 10000}, 300), parallelLines({3000, 0, 10000, 10000}, 7000.0 / 3));
        made.process = {Process::Poisson, 1.3e-4};
        made.habitat = [](const Point &place) { return place.x < 3000 ? 1 : 0.1; };
    };
    const auto withVisibility = [](TransectTrial &made, const Visibility &visibility) {
        made.visibility = visibility;
        made.options.covariates = {{"visibility"}};
    };
    return {
        {"Lines"},
        trial("No clustering",
              [](auto &made) {
                  made.process = {Process::Poisson, 4e-5};
              }),
        trial("Tight clusters",
              [](auto &made) {
                  made.process = {Process::Thomas, 4e-5, 100, 20};
              }),
        trial("Few sightings", [](auto &made) { made.process.intensity = 8e-6; }),
        trial("All left to the defaults", [](auto &made) { made.options = {{true}}; }),
        trial("The same with a true hazard rate",
              [](auto &made) {
                  made.options = {{true}};
                  made.chance = hazardRate(20, 3);
              }),
        crossingLines(),
        walkedTwice(),
        trial("Five times the effort in one half",
              [](auto &made) {
                  made.transects =
                      together(parallelLines({0, 0, 5000, 10000}, 250), parallelLines({5000, 0, 10000, 10000}, 1250));
              }),
        trial("Most effort in a rich stratum", inRichStratum),
        trial("The same with the strata given",
              [&](auto &made) {
                  inRichStratum(made);
                  made.strata = {{0, 0, 3000, 10000}, {3000, 0, 10000, 10000}};
              }),
        trial("A third of the visibility in the west as a covariate",
              [&](auto &made) { withVisibility(made, [](const Point &place) { return place.x < 5000 ? 0.5 : 1.5; }); }),
        trial("Large groups seen further with size as a covariate",
              [&](auto &made) {
                  made.size = [](const Point &) { return 5.0; };
                  withVisibility(made, [](const CountedPoint &group) { return 0.6 * std::pow(group.count, 0.4); });
              }),
        trial("Four bands",
              [](auto &made) {
                  made.options.bands = {0, 10, 20, 30, 50};
              }),
        trial("A blind strip of 10 m", [](auto &made) { made.options.leftTruncation = 10; }),
        trial("Groups of mean size 8", [](auto &made) { made.size = [](const Point &) { return 8.0; }; }),
        trial("Groups of 2 to 14 from west to east",
              [](auto &made) { made.size = [](const Point &place) { return 2 + 12 * place.x / reserve.right; }; }),
        trial("Points", [&](auto &made) { atPoints(made, 500, 1); }),
        trial("Points visited three times", [&](auto &made) { atPoints(made, 1000, 3); }),
        trial("Points with four bands", [&](auto &made) {
            atPoints(made, 500, 1);
            made.options.bands = {0, 25, 50, 100, 150};
        })};
}

TransectTrial transectTrialCalled(const std::string &start)
{
    for (const TransectTrial &trial : transectTrials())
        if (std::string(trial.name).rfind(start, 0) == 0)
            return trial;
    throw std::logic_error(start);
}

Zone zoneOf(const Box &box, const DistanceSurvey &survey)
{
    Zone zone{Window(box), survey.groups.window.clipped(box), {}, true};
    for (Index k = 0; k < length(survey.groups.plots); ++k)
        if (const Box &plot = survey.groups.plots[k].shape.bounds();
            plot.intersected(box).area() > 0.9999 * plot.area())
            zone.plots.push_back(k);
    return zone;
}

TransectOutcome carryOut(const TransectTrial &trial, std::uint64_t seed)
{
    Random random(seed + 1000);
    PointPattern groups = simulate(Window(reserve), trial.process, seed).points;
    if (trial.habitat)
        groups = thinned(groups, trial.habitat, seed + 2000);
    if (trial.size)
        for (CountedPoint &group : groups)
            group.count = 1 + std::floor(std::log1p(-random.uniform()) / std::log1p(-1 / trial.size(group)));
    Log log;
    const Progress progress(log);
    const std::vector<Sighting> sightings =
        sightingsOf(groups, trial.transects, trial.chance, random, trial.visibility);
    const Transects transects(trial.wobble > 0 ? logged(trial.transects, trial.wobble, random) : trial.transects,
                              progress);
    TransectOutcome outcome{surveyByProtocol(sightings, transects, trial.options, progress), {}, {}, {}};
    DistanceSurvey &survey = outcome.survey;
    if (!trial.ground.empty())
        survey.groups.window = trial.ground;
    const std::vector<Window> strata = mapped(trial.strata, [](const Box &box) { return Window(box); });
    if (!strata.empty())
        survey.groups.covariates = {covariateOfStrata(strata, survey.groups)};
    outcome.conventional = estimateByStrata(survey, strata, mapped(strata, &Window::area), reserve.area(), {}).whole;

    std::vector<Zone> zones;
    for (const Transect &middle : stationsIn(reserve, 2500))
        zones.push_back(zoneOf(boundsOf(middle.path).grown(1250), survey));
    zones.push_back(zoneOf(reserve, survey));
    for (Zone &zone : zones) {
        outcome.truths.push_back(totalCount(pointsWithin(groups, zone.whole)));
        zone.inStrata = mapped(trial.strata, [&](const Box &stratum) { return zone.whole.clipped(stratum); });
    }
    const SurveyModel fitted = fitSurvey(survey.groups, logGaussian(), progress);
    MapOptions options;
    options.cellSize = 100;
    const IntensityMap map = mapIndividuals(survey, fitted, Window(reserve), options, progress);
    outcome.totals = abundanceIn(survey, fitted, map, zones, {}, progress);
    outcome.warnings = log.warnings;
    return outcome;
}

} // namespace ppkrige::test
