#include "survey_trials.h"

#include "core/simulation/scatter.h"
#include "core/support/text.h"

#include <array>

namespace ppkrige::test {
namespace {

constexpr int plotsAcross = 20;
constexpr double sampleSpacing = 500;
constexpr double parentsPerSquareMetre = 1e-6;
constexpr double clusterDeviation = 250;
/// Of the logarithm of a group's size, before it is rounded up.
constexpr double meanLogSize = 0.5;

Box around(const Point &centre, double width, double height)
{
    return {centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2};
}

Box plotAt(Design design, int row, int col, double side)
{
    const Point onGrid{(col + 0.5) * sampleSpacing, (row + 0.5) * sampleSpacing};
    // Pairs of rows and columns close up into a cluster, and all of them into the block.
    const auto inCluster = [&](int k) {
        return (k - k % 2 + 1) * sampleSpacing + (k % 2 - 0.5) * std::min(2.5 * side, 1.2 * (side + sampleSpacing) / 2);
    };
    const auto inBlock = [&](int k) { return landscape.width() / 2 + (k + 0.5 - plotsAcross / 2.0) * side; };
    switch (design) {
    case Design::StaggeredGrid:
        return around({onGrid.x + (row % 2 - 0.5) * std::min(sampleSpacing / 2, sampleSpacing - side), onGrid.y}, side,
                      side);
    case Design::Subplots:
        return around({inCluster(col), inCluster(row)}, side, side);
    case Design::Strips:
        return around(onGrid, square(side) / sampleSpacing, sampleSpacing);
    case Design::OneBlock:
        return around({inBlock(col), inBlock(row)}, side, side);
    default:
        return around(onGrid, side, side);
    }
}

void addHill(Raster &intensity, const Point &top, double height, double deviation)
{
    const Grid &grid = intensity.grid();
    const Block near = grid.covering(around(top, 10 * deviation, 10 * deviation)).intersected(grid.whole());
    for (Index row = near.row; row < near.endRow(); ++row)
        for (Index col = near.col; col < near.endCol(); ++col) {
            const Point at = grid.centre(row, col);
            intensity(row, col) +=
                height * std::exp(-(square(at.x - top.x) + square(at.y - top.y)) / (2 * square(deviation)));
        }
}

/// The mean size of a group, and Σc²/Σc.
std::pair<double, double> groupMoments(Pattern pattern)
{
    if (pattern != Pattern::Groups)
        return {1, 1};
    double first = 0;
    double second = 0;
    for (int size = 1; size < 5000; ++size) {
        const double atLeast = size == 1 ? 1 : std::erfc((std::log(size - 1) - meanLogSize) / std::sqrt(2.0)) / 2;
        first += atLeast;
        second += (2 * size - 1) * atLeast;
    }
    return {first, second / first};
}

double sizeOfOne(Pattern pattern, Random &random)
{
    return pattern == Pattern::Groups ? std::ceil(std::exp(meanLogSize + random.normal())) : 1;
}

double drawTotal(Pattern pattern, double groups, Random &random)
{
    const auto [size, dispersion] = groupMoments(pattern);
    if (groups > 1000)
        return groups * size + std::sqrt(groups * size * dispersion) * random.normal();
    double total = 0;
    for (Index left = groups > 0 ? random.poisson(groups) : 0; left > 0; --left)
        total += sizeOfOne(pattern, random);
    return total;
}

/// The hills have no pair correlation of their own, so theirs is one term with their variance and their width.
ModelOptions trueModel(Pattern pattern, const Raster &truth)
{
    ModelOptions options = given(std::make_shared<MixtureModel>());
    const double variance = dot(truth, truth) / static_cast<double>(truth.size()) - 1;
    if (pattern == Pattern::Clustered)
        options.model = std::make_shared<ThomasModel>(parentsPerSquareMetre, clusterDeviation);
    else if (pattern != Pattern::Random)
        options.model = std::make_shared<MixtureModel>(std::vector<Gaussian>{{variance, 2200}});
    options.dispersion = groupMoments(pattern).second;
    return options;
}

Survey surveyOf(const Trial &trial, const Raster &truth, std::uint64_t seed)
{
    const std::vector<Window> shapes = plotsOf(trial.design, trial.cover, seed);
    Random random(seed + 1);
    Window window;
    for (const Window &shape : shapes)
        window.add(shape);
    PointPattern points = drawFrom(truth, window, trial.size, random);
    for (CountedPoint &point : points)
        point.count = sizeOfOne(trial.pattern, random);
    if (trial.records == Records::Located)
        return {points, window};
    std::vector<Plot> plots;
    for (const Window &shape : shapes) {
        plots.push_back({shape, 0});
        for (const CountedPoint &point : points)
            plots.back().count += shape.bounds().contains(point) ? point.count : 0;
    }
    return Survey(std::move(plots));
}

void addRun(const Trial &trial, std::uint64_t seed, double share, TrialResult &result)
{
    const Raster truth = trueIntensity(trial.pattern, seed);
    const Grid &grid = truth.grid();
    const Survey survey = surveyOf(trial, truth, seed);
    const double groupIntensity = trial.size / dot(truth, coverage(survey.window, grid));
    const double intensity = groupIntensity * groupMoments(trial.pattern).first;
    // Counts cannot tell a large group from a cluster within a district, which the map must keep. So in districts the
    // mean of a pattern of groups is not what is mapped, and it is the truth only on the ground beyond them.
    const bool keepsGroups = trial.pattern == Pattern::Groups && Observed(survey).areDistricts();
    const Raster kept = keepsGroups ? coverage(survey.window, grid) : Raster(grid);
    const auto scored = static_cast<double>(countIf(kept, [](double area) { return area == 0; }));
    const auto errorOf = [&](const SurveyModel &model) {
        MapOptions options;
        options.cellSize = grid.cell;
        Raster off = mapIntensity(survey, model, Window(landscape), options).intensity;
        off.assign([&](Index cell) { return kept[cell] > 0 ? 0 : off[cell] / intensity - truth[cell]; });
        return share * dot(off, off) / scored;
    };
    const SurveyModel logFitted = fitSurvey(survey, logGaussian());
    result.logGaussianError += errorOf(logFitted);
    // That fit holds the linear one.
    SurveyModel fitted = logFitted;
    fitted.latent.reset();
    result.model = text("{}, dispersion {}", fitted.model->describe(), fitted.dispersion);
    result.fittedError += errorOf(fitted);
    result.trueModelError += errorOf(fitSurvey(survey, trueModel(trial.pattern, truth)));
    result.flatError += errorOf(fitSurvey(survey, given(std::make_shared<MixtureModel>())));

    const Grid board = Grid::over(landscape, 2000);
    std::vector<Zone> zones;
    for (Index k = 0; k < board.size(); ++k)
        zones.push_back(zoneWithPlots(board.part({k / board.cols, k % board.cols, 1, 1}).bounds(), survey));
    Log log;
    const std::vector<ZoneTotal> totals = zoneTotals(survey, fitted, zones, {0.9, 50}, Progress(log));
    const std::vector<ZoneTotal> logTotals = zoneTotals(survey, logFitted, zones, {0.9, 50});
    result.warned += log.warnings.find("too small") == std::string::npos ? 0 : share;
    Random random(seed + 2);
    for (std::size_t k = 0; k < zones.size(); ++k) {
        const double unseen = dot(truth, coverage(zones[k].whole, grid)) - dot(truth, coverage(zones[k].seen, grid));
        const double total = totals[k].observed + drawTotal(trial.pattern, groupIntensity * unseen, random);
        result.coverage += totals[k].interval.holds(total) ? share / static_cast<double>(zones.size()) : 0;
        result.logGaussianCoverage +=
            logTotals[k].interval.holds(total) ? share / static_cast<double>(zones.size()) : 0;
    }
}

} // namespace

Zone zoneWithPlots(const Box &box, const Survey &survey)
{
    if (survey.plots.empty())
        return zoneOf(box, survey);
    Zone zone{Window(box), {}, {}};
    for (Index k = 0; k < length(survey.plots); ++k)
        if (const Window &shape = survey.plots[k].shape;
            shape.bounds().intersected(box).area() > 0.999 * shape.area()) {
            zone.plots.push_back(k);
            zone.seen.add(shape);
        }
    return zone;
}

bool TrialResult::farFromTrueModel(double error) const
{
    return error - trueModelError > std::max(0.02, (flatError - trueModelError) / 3);
}

bool TrialResult::worseThanFlat(double error) const { return error - flatError > std::max(0.02, flatError / 10); }

std::vector<Window> plotsOf(Design design, double cover, std::uint64_t seed)
{
    const double side = sampleSpacing * std::sqrt(cover);
    std::vector<Window> plots;
    if (design == Design::RandomPlots) {
        // Drawn from a lattice of the plots' own size, so that they cannot overlap.
        const auto across = static_cast<Index>(landscape.width() / side);
        const Grid slots{landscape.left, landscape.top, side, across, across};
        std::vector<bool> taken(slots.size());
        for (Random random(seed); length(plots) < Index{plotsAcross} * plotsAcross;)
            if (const Index slot = random.below(slots.size()); !taken[slot]) {
                taken[slot] = true;
                plots.emplace_back(slots.part({slot / across, slot % across, 1, 1}).bounds());
            }
        return plots;
    }
    for (int row = 0; row < plotsAcross; ++row)
        for (int col = 0; col < plotsAcross; ++col)
            plots.emplace_back(plotAt(design, row, col, side));
    return plots;
}

Raster trueIntensity(Pattern pattern, std::uint64_t seed)
{
    Random random(seed + 3);
    Raster intensity(Grid::over(landscape, 80), pattern == Pattern::Clustered ? 1e-3 : 0.08);
    if (pattern == Pattern::Clustered) {
        const Box parents = landscape.grown(5 * clusterDeviation);
        for (Index left = random.poisson(parentsPerSquareMetre * parents.area()); left > 0; --left)
            addHill(intensity, random.within(parents), 1, clusterDeviation);
    } else if (pattern != Pattern::Random) {
        addHill(intensity, random.within(around({3000, 7000}, 1600, 1600)), 1, 1000);
        addHill(intensity, random.within(around({7000, 3000}, 1600, 1600)), 0.6, 1300);
    }
    const double level = intensity.sum() / static_cast<double>(intensity.size());
    intensity.assign([&](Index cell) { return intensity[cell] / level; });
    return intensity;
}

PointPattern drawFrom(const Raster &intensity, const Window &window, double size, Random &random)
{
    return Scatter(window, intensity).draw(random.poisson(size), random);
}

Survey onHills(double size, std::uint64_t seed)
{
    Random random(seed);
    return {drawFrom(trueIntensity(Pattern::SmoothTrend, seed), Window(landscape), size, random), Window(landscape)};
}

TrialResult runTrial(const Trial &trial, int seeds)
{
    TrialResult result;
    // Each trial has landscapes of its own, or one unusual landscape would mark them all.
    std::uint64_t seed = 0;
    for (const char letter : describe(trial))
        seed = 31 * seed + static_cast<std::uint64_t>(letter);
    for (int run = 0; run < seeds; ++run, seed += 4)
        addRun(trial, seed, 1.0 / seeds, result);
    return result;
}

std::string describe(const Trial &trial)
{
    constexpr std::array<const char *, 6> designs{"Square grid", "Staggered grid", "Clusters of subplots",
                                                  "Strips",      "Random plots",   "One block"};
    constexpr std::array<const char *, 4> patterns{"Random", "Clustered", "Smooth trend", "Groups"};
    return text("{},{},{},{},{}", designs.at(static_cast<std::size_t>(trial.design)), trial.cover,
                patterns.at(static_cast<std::size_t>(trial.pattern)), std::to_string(std::lround(trial.size)),
                trial.records == Records::Located ? "located" : "counted");
}

} // namespace ppkrige::test
