#include "atlas.h"

#include "../fitting/stages.h"
#include "../mapping/intensity_map.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/held_field.h"
#include "../survey/resample.h"
#include "../totals/few_finds.h"
#include "../tuning.h"
#include "kind_surveys.h"

#include <cmath>
#include <map>
#include <numeric>

namespace ppkrige {

namespace {

/// The field of samples is smooth at their spacing. Cells far finer than that and the covariates only cost time, so its
/// map is made on coarser ones. `area` is the region's in each cell that is wanted.
Raster mapOn(const Raster &area, const Observed &observed, const SurveyModel &fitted, const Window &region,
             MapOptions options, const Progress &progress)
{
    const Grid &grid = area.grid();
    const LatentModel *latent = fitted.varyingField();
    const bool isSmooth = latent && latent->samples && latent->districts.ofEffects == 0 && !latent->hasBarriers;
    const double enough = isSmooth ? std::min(latent->field.terms.front().scale / tuning::cellsPerKindScale,
                                              finestPixel(observed.survey().covariates) / 2)
                                   : 0;
    options.cellSize = enough > 1.5 * grid.cell ? enough : grid.cell;
    Raster map = mapIntensity(observed, fitted, region, options, progress).intensity;
    if (options.cellSize == grid.cell)
        return map;
    const auto smoothed = [&](bool ofValues) {
        const auto known = [&](Index cell) { return std::isnan(map[cell]) ? 0 : ofValues ? map[cell] : 1; };
        return resampled(Raster::of(map.grid(), known), grid, progress.silent());
    };
    const Raster sums = smoothed(true);
    const Raster weights = smoothed(false);
    return Raster::of(grid, [&](Index cell) {
        const bool hasData = area[cell] > 0 && !std::isnan(map[map.grid().cellAt(grid.centre(cell))]);
        return hasData ? sums[cell] / weights[cell] : noData;
    });
}

} // namespace

struct Atlas::Work {
    const Survey &all;
    const Window &region;
    Raster area;
    const std::vector<Zone> &zones;
    ModelRequest model;
    MapOptions map;
    TotalsOptions totals;
};

LatentField usualField(const std::vector<LatentField> &fields)
{
    // The scales hold the logarithm, times the variance, until the end.
    std::map<long, LatentField::Term> octaves;
    double origin = 0;
    for (const LatentField &field : fields)
        for (const auto &[variance, scale, lift] : field.terms) {
            origin = origin > 0 ? origin : scale;
            LatentField::Term &sum = octaves[std::lround(std::log2(scale / origin))];
            sum = {sum.variance + variance, sum.scale + variance * std::log(scale), sum.lift + lift};
        }
    const auto count = static_cast<double>(fields.size());
    LatentField usual;
    for (const auto &[octave, sum] : octaves)
        usual.terms.push_back({sum.variance / count, std::exp(sum.scale / sum.variance), sum.lift / count});
    return usual;
}

Atlas::Atlas(Survey all, Index kinds, const Window &region, const std::vector<Zone> &zones, const AtlasOptions &options,
             const Progress &progress)
    : m_opportunistic(options.opportunistic), m_kinds(kinds), m_patchiness(kinds), m_maps(kinds)
{
    requireConfidence(options.confidence);
    const auto cellOfAbout = [&](double side) { return gridOfAbout(square(side), region.bounds()).cell; };
    m_grid = mapGrid(region, {}, options.cellSize > 0 ? options.cellSize : roundSizeUp(cellOfAbout(tuning::atlasSide)));
    const auto bytesOfMaps = static_cast<double>(sizeof(float) * kinds);
    requireAffordable(m_grid, bytesOfMaps + tuning::bytesOfKindAtWork * threadCount(), options.memory);
    progress.inform(text("Cell size: {} m, giving {} columns and {} rows.", m_grid.cell, m_grid.cols, m_grid.rows));

    const std::vector<Index> recorded = findsOfKinds(all, kinds);
    if (m_opportunistic)
        all = againstAllRecords(all);
    Box ground = all.window.bounds().joined(m_grid.bounds());
    for (const Zone &zone : zones)
        ground = ground.joined(zone.whole.bounds());
    for (Covariate &covariate : all.covariates)
        covariate = heldInMemory(covariate, ground, progress.silent());

    Work work{all,
              region,
              coverage(region, m_grid, progress.silent()),
              zones,
              {Family::Mixture, 0, Covariance::CellAverage, true, options.effects, {}, {}, false},
              {},
              {}};
    work.map.memory = work.totals.memory =
        (options.memory - bytesOfMaps * static_cast<double>(m_grid.size())) / threadCount();
    work.totals.confidence = options.confidence;
    // A region and its union are two zones.
    work.totals.cellSize =
        std::max(m_grid.cell, cellOfAbout(zones.size() > 2 ? tuning::atlasSide : tuning::totalsSide));

    // The commonest come first, so that no thread is left with a long task at the end.
    const std::vector<Index> finds = findsOfKinds(all, kinds);
    std::vector<int> order(kinds);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int one, int other) { return finds[one] > finds[other]; });
    const auto common = std::max<Index>(1, countIf(finds, [](Index own) { return own >= tuning::findsForOwnField; }));
    const auto addKinds = [&](Index from, Index to) {
        const auto share = [&](Index done) { return static_cast<double>(done) / static_cast<double>(kinds); };
        forEachTask(to - from, progress.part(share(from), share(to)),
                    [&](Index k) { addKind(order[from + k], work, progress.silent()); });
    };

    // What is wrong with the survey itself shows in any kind, so the first one speaks for all.
    progress.begin(text("Mapping the kinds"));
    mapKind(order.front(), surveyOfKind(all, order.front()), work, progress.part(0, 0).warningsOnly());
    m_factor = Raster::of(m_grid, [&](Index cell) { return std::isnan(m_maps[order.front()][cell]) ? noData : 1; });
    addKinds(1, common);

    const std::vector<LatentField> fields = mapped(std::vector(order.begin(), order.begin() + common),
                                                   [&](int kind) { return m_patchiness[kind].latent.field; });
    if (LatentField usual = usualField(fields); common >= tuning::fewestCommonKinds && !usual.terms.empty())
        work.model.usualField = std::move(usual);
    addKinds(common, kinds);

    for (Index kind = 0; kind < kinds; ++kind)
        m_kinds[kind].finds = recorded[kind];
    if (m_opportunistic)
        makeShares();
}

void Atlas::addKind(int kind, const Work &work, const Progress &progress)
{
    Survey own = surveyOfKind(work.all, kind);
    if (!(own.count() > 0)) {
        m_kinds[kind].totals = own.searchedArea() > 0
                                   ? totalsOfNothing(own, work.zones, work.totals.confidence, progress)
                                   : std::vector(work.zones.size(), ZoneTotal{0, 0, noData, noData, {noData, noData}});
        return;
    }
    try {
        mapKind(kind, own, work, progress);
    } catch (const InputError &) {
        if (own.covariates.empty())
            throw;
        own.covariates.clear();
        mapKind(kind, own, work, progress);
        m_kinds[kind].lacksCovariates = true;
    }
}

void Atlas::mapKind(int kind, const Survey &own, const Work &work, const Progress &progress)
{
    const Observed observed(own, progress);
    const SurveyModel fitted = fitNewModel(observed, {}, work.model, progress);
    const Raster intensity = mapOn(work.area, observed, fitted, work.region, work.map, progress);
    m_maps[kind].assign(intensity.begin(), intensity.end());
    m_kinds[kind] = {0,
                     own.count(),
                     countIf(own.plots, [](const Plot &plot) { return plot.effort > 0; }),
                     work.model.usualField.has_value(),
                     false,
                     fitted.trend,
                     {}};
    // The map has given their warnings.
    if (!work.zones.empty())
        m_kinds[kind].totals = zoneTotals(observed, fitted, work.zones, work.totals, progress.silent());
    // The richness of shares needs no calibration, but the rare kinds need the field.
    m_patchiness[kind] = m_opportunistic
                             ? Patchiness{fitted.latent.value_or(LatentModel())}
                             : patchinessOf(observed, fitted.latent, intensity, work.region.area(), progress);
}

/// Each kind was fitted by itself, so their sum is only near one.
void Atlas::makeShares()
{
    m_factor.assign([&](Index cell) {
        return m_factor[cell] /
               sumOf(m_maps, [&](const std::vector<float> &map) { return map.empty() ? 0 : map[cell]; });
    });
}

Raster Atlas::map(Index kind) const
{
    const std::vector<float> &values = m_maps[kind];
    return Raster::of(m_grid, [&](Index cell) { return m_factor[cell] * (values.empty() ? 0 : values[cell]); });
}

Raster Atlas::richness(double sample, const Progress &progress) const
{
    Raster sum(m_grid);
    for (Index kind = 0; kind < length(m_kinds); ++kind) {
        progress.report(static_cast<double>(kind) / static_cast<double>(m_kinds.size()));
        const Raster chance = m_opportunistic ? chanceAmongRecords(map(kind), sample)
                                              : chanceOfPresence(map(kind), m_patchiness[kind], sample);
        sum.assign([&](Index cell) { return sum[cell] + chance[cell]; });
    }
    return sum;
}

} // namespace ppkrige
