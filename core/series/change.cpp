#include "change.h"

#include "../simulation/random.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../support/vectorised.h"
#include "../survey/cell_shares.h"
#include "../survey/raster_vector.h"
#include "../survey/resample.h"
#include "../tuning.h"
#include "departures.h"
#include "index_fit.h"
#include "zone_effects.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

/// What some ground holds in each period, by the coarse cells that errors are drawn on.
class Holdings {
public:
    Holdings(const Window &ground, const SeriesMap &map, const Progress &progress)
    {
        const Grid &grid = map.grid();
        std::map<Index, Index> rowOf;
        forEachCovered(coverageNear(ground, grid, progress), grid, [&](Index cell, double area) {
            const auto [entry, isNew] =
                rowOf.emplace(map.departures().cells().cellAt(grid.centre(cell)), length(m_cells));
            if (isNew)
                m_cells.push_back(entry->first);
            m_parts.push_back({cell, entry->second, area});
        });
        m_held = MatrixXd::Zero(length(m_cells), map.series().size());
    }

    void add(Index period, const Raster &intensity)
    {
        for (const auto &[cell, row, area] : m_parts)
            m_held(row, period) += std::isnan(intensity[cell]) ? 0 : area * intensity[cell];
    }

    const std::vector<Index> &cells() const { return m_cells; }
    VectorXd totals() const { return m_held.colwise().sum(); }

    VectorXd relativeErrors(const MatrixXd &ofCells) const
    {
        return m_held.cwiseProduct(ofCells(m_cells, Eigen::all)).colwise().sum().transpose().cwiseQuotient(totals());
    }

    /// Over all that it holds.
    double meanOf(const VectorXd &onCells) const { return m_held.rowwise().sum().dot(onCells(m_cells)) / m_held.sum(); }

private:
    struct Part {
        Index cell;
        Index row;
        double area;
    };

    std::vector<Part> m_parts;
    std::vector<Index> m_cells;
    MatrixXd m_held;
};

/// The margins by which none of these cells' slopes is too high, from a column for each draw of their errors.
Raster marginsOf(const MatrixXd &errors, const Grid &cells, const std::vector<Index> &candidates, double ofWandering)
{
    if (candidates.empty())
        return Raster(cells, 1e3);
    const VectorXd deviations = errors.rowwise().norm() / std::sqrt(errors.cols());
    const MatrixXd scores = errors(candidates, Eigen::all).array().colwise() / deviations(candidates).array();
    // The largest of many scores has Gumbel's distribution, whose moments need far fewer draws than its tail.
    const VectorXd largest = scores.colwise().maxCoeff();
    const double spread = std::sqrt(6 * (largest.array() - largest.mean()).square().mean()) / pi;
    const double score = largest.mean() - spread * (0.5772 + std::log(-std::log((1 + tuning::sureOfChange) / 2)));
    return Raster::of(cells, [&](Index cell) { return std::hypot(score * deviations[cell], ofWandering); });
}

} // namespace

Change changeOf(const SeriesMap &map, const Window &region, const std::vector<Window> &zones, double confidence,
                const Progress &progress, const std::function<void(Index, const Raster &)> &onMap)
{
    requireConfidence(confidence);
    progress.begin(text("Adding up the totals"));
    const Departures &departures = map.departures();
    const Index periods = map.series().size();
    std::vector<Holdings> grounds =
        mapped(zones, [&](const Window &zone) { return Holdings(zone, map, progress.silent()); });
    const Holdings &whole = grounds.emplace_back(region, map, progress.silent());
    Raster intensity;
    for (Index period = 0; period < periods; ++period) {
        intensity = map.intensity(period, progress.silent());
        for (Holdings &ground : grounds)
            ground.add(period, intensity);
        if (onMap)
            onMap(period, intensity);
        progress.report(0.2 * static_cast<double>(period + 1) / static_cast<double>(periods));
    }

    progress.begin(text("Working out the errors"));
    const std::vector<VectorXd> totals = mapped(grounds, &Holdings::totals);
    std::vector<ZoneEffects> effects = zoneEffects(map, zones, totals, progress.silent());
    effects.push_back({VectorXd::Ones(periods), VectorXd::Zero(periods)});
    std::vector<IndexFit> fits;
    fits.reserve(grounds.size());
    for (std::size_t zone = 0; zone < grounds.size(); ++zone)
        fits.emplace_back(map.series().times(), totals[zone].cwiseProduct(effects[zone].factors));
    MatrixXd slopes(departures.cells().size(), tuning::errorDraws);
    // They are added in order, so that the sums are the same on any number of threads.
    constexpr Index batch = 16;
    for (Index first = 0; first < tuning::errorDraws; first += batch) {
        std::vector<Departures::Error> errors(batch);
        forEachTask(batch, progress.silent(), [&](Index k) {
            errors[k] = departures.drawError(tuning::replicatesInFit + first + k, progress.silent());
        });
        forEachTask(length(grounds), progress.silent(), [&](Index zone) {
            Random random(tuning::errorDraws + tuning::replicatesInFit + first);
            for (Index k = 0; k < batch; ++k) {
                const VectorXd own =
                    effects[zone].deviations.unaryExpr([&](double each) { return each * random.normal(); });
                const double ofSlope = fits[zone].add(grounds[zone].relativeErrors(errors[k].intensity) + own);
                if (&grounds[zone] == &whole)
                    slopes.col(first + k) = errors[k].localTrend.array() + ofSlope - whole.meanOf(errors[k].localTrend);
            }
        });
        progress.report(0.2 + 0.8 * static_cast<double>(first + batch) / tuning::errorDraws);
    }

    const IndexFit overall = std::move(fits.back());
    fits.pop_back();
    const Grid &grid = map.grid();
    Change change{overall.index(confidence), mapped(fits, [&](const IndexFit &fit) { return fit.index(confidence); }),
                  Raster(grid, noData), Raster(grid, -1), Raster(grid, -1)};
    if (periods == 1)
        return change;
    // The trend of the total is the mean of the cells', weighted by what they hold.
    const Raster onCells = departures.localTrend(departures.cells());
    const double shift = overall.slope() - whole.meanOf(vectorOf(onCells));
    const Raster local = departures.localTrend(grid);
    // Only ground that seems to rise can be wrongly said to. The errors are symmetric, and serve either side.
    const auto marginsTo = [&](double side) {
        std::vector<Index> candidates = whole.cells();
        eraseIf(candidates, [&](Index cell) { return side * (onCells[cell] + shift) <= 0; });
        return resampled(
            marginsOf(slopes, departures.cells(), candidates, overall.marginOfWandering(tuning::sureOfChange)), grid,
            progress.silent());
    };
    const Raster toRise = marginsTo(1);
    const Raster toFall = marginsTo(-1);
    forEachCell(grid.size(), [&](Index cell) {
        const double slope = local[cell] + shift;
        change.ratio[cell] = std::isnan(intensity[cell]) ? noData : std::exp(slope);
        change.rising[cell] = slope - toRise[cell];
        change.falling[cell] = -slope - toFall[cell];
    });
    return change;
}

} // namespace ppkrige
