#include "ratio_map.h"

#include "../loggaussian/cell_variance.h"
#include "../mapping/work_area.h"
#include "../support/errors.h"
#include "../support/normal.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "../trend/design.h"
#include "likelihood.h"
#include "ratio_effects.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Data in one part of the ground cannot show what the ratio is in another. So the widest octaves share at least a
/// fixed variance, which costs little where there are points, and widens the limits where there are none.
/// `tools/experiments comparisons` measures how often they hold.
LatentField withDoubt(const RatioModel &model, int octaves, double finestScale)
{
    const double leastVariance = 0.3 / octaves;
    LatentField field = model.field;
    for (int octave = 1; octave <= octaves; ++octave) {
        const double scale = std::max(std::ldexp(model.grid.bounds().longerSide(), -octave), finestScale);
        const auto term = std::find_if(field.terms.begin(), field.terms.end(),
                                       [&](const LatentField::Term &own) { return own.scale > 0.999 * scale; });
        if (term != field.terms.end() && term->scale < 1.001 * scale)
            term->variance = std::max(term->variance, leastVariance);
        else
            field.terms.insert(term, {leastVariance, scale, 0});
    }
    return field;
}

/// The fit's cells, and as many more as the field reaches into the map.
Grid solvingGrid(const Grid &fitted, const Grid &map)
{
    const Block reach = fitted.whole().grown(std::max(fitted.rows, fitted.cols));
    return fitted.part(fitted.whole().joined(fitted.covering(map.bounds()).grown(1).intersected(reach)));
}

double weightedMean(const Raster &values, const Raster &weights) { return dot(values, weights) / weights.sum(); }

/// Kriges the logarithm of the ratio about its trend, whose level is that of all tallies together. So far from them
/// the ratio tends to the overall one.
class RatioKriging {
public:
    RatioKriging(const RatioModel &model, const Grid &map, double finestScale, const Progress &progress)
        : m_model(model), m_map(map), m_finestScale(finestScale),
          m_footprints(model.pairing, solvingGrid(model.grid, map), progress),
          m_samples(sampleCovariates(model.covariates, map, progress)), m_base(perTally(model.pairing))
    {
        if (!model.covariates.empty())
            m_columns = SampledCovariates(model.pairing, model.covariates, progress).columnsOf(model.trend);
        auto column = m_columns.begin();
        for (const TrendTerm &term : model.trend.terms)
            for (const Effect &effect : term.effects)
                m_base.assign([&, &values = *column++](Index k) { return m_base[k] + effect.coefficient * values[k]; });
        m_level = levelOf(model.pairing, m_base, model.noise.factors);
        m_base.assign([&](Index k) { return m_base[k] + m_level; });
    }

    const std::vector<Raster> &samples() const { return m_samples; }

    /// The logarithm of the ratio over the overall one, in the map's cells.
    Raster solve(const LatentField &field, const Progress &progress)
    {
        const Pairing &pairing = m_model.pairing;
        m_field = field;
        m_ratio = std::make_unique<RatioField>(pairing, m_model.noise.factors, m_footprints, m_base, Mean::Known);
        m_ratio->setField(field);
        m_ratio->converge(2e-3, progress);
        const Raster surface = m_ratio->surfaceOf(m_ratio->weights(), m_finestScale, progress);
        const Raster shown = m_footprints.gather(surface);
        const double unexplained = sumOverRuns(shown.size(), [&](Index begin, Index end) {
            double sum = 0;
            for (Index k = begin; k < end; ++k)
                sum += Likelihood(pairing, pairing.tallies[k], m_base[k] + shown[k]).residual;
            return sum;
        });
        const double shift = m_level - levelOf(pairing, {}, {}, unexplained);
        Raster logarithm = resampled(surface, m_map, progress);
        const Raster trend = m_samples.empty() ? Raster(m_map, 1) : m_model.trend.evaluate(m_samples);
        logarithm.assign([&](Index cell) { return logarithm[cell] + shift + std::log(trend[cell]); });
        return logarithm;
    }

    /// Of the last solve.
    Raster variance(const Progress &progress)
    {
        const Raster &information = m_ratio->information();
        Raster own = cellVariance(m_footprints.exposureOf(information), m_field, m_finestScale,
                                  m_footprints.grid().whole(), progress);
        // The overall ratio shares some of a cell's error, which then cancels. The rest is kept from rounding to none.
        const NewtonStep ones = m_ratio->absorb(perTally(m_model.pairing, 1), progress.silent());
        const Raster shared = m_ratio->surfaceOf(ones.weights, m_finestScale, progress);
        const double mean = weightedMean(ones.field, information);
        const double total = information.sum();
        own.assign(
            [&](Index cell) { return std::max(own[cell] + (mean - 2 * shared[cell]) / total, 0.1 * own[cell]); });
        Raster variance = resampled(own, m_map, progress.silent());
        addErrorOfEffects(variance, progress.silent());
        return variance;
    }

private:
    /// The field makes up for an error in an effect as far as it is known itself.
    void addErrorOfEffects(Raster &variance, const Progress &progress)
    {
        std::vector<Raster> unabsorbed;
        for (Raster column : m_columns) {
            const double mean = weightedMean(column, m_ratio->information());
            column.assign([&](Index k) { return column[k] - mean; });
            const NewtonStep step = m_ratio->absorb(column, progress);
            const double shift = weightedMean(step.field, m_ratio->information()) - mean;
            const Raster absorbed =
                resampled(m_ratio->surfaceOf(step.weights, m_finestScale, progress), m_map, progress);
            Raster left = m_model.trend.column(length(unabsorbed), m_samples);
            left.assign([&](Index cell) { return left[cell] - absorbed[cell] + shift; });
            unabsorbed.push_back(std::move(left));
        }
        forEachRun(unabsorbed.empty() ? 0 : variance.size(), length(unabsorbed), progress, [&](Index begin, Index end) {
            std::vector<double> contrast(unabsorbed.size());
            for (Index cell = begin; cell < end; ++cell) {
                std::transform(unabsorbed.begin(), unabsorbed.end(), contrast.begin(),
                               [&](const Raster &left) { return left[cell]; });
                variance[cell] += m_model.trend.varianceOf(contrast);
            }
        });
    }

    const RatioModel &m_model;
    Grid m_map;
    double m_finestScale;
    Footprints m_footprints;
    std::vector<Raster> m_samples;
    /// For each tally: each effect's column, and the trend with its level.
    std::vector<Raster> m_columns;
    Raster m_base;
    double m_level = 0;
    LatentField m_field;
    std::unique_ptr<RatioField> m_ratio;
};

Grid gridFor(const RatioModel &model, const Window &region, const RatioOptions &options)
{
    double detail = 3 * model.grid.cell;
    for (const Covariate &covariate : model.covariates)
        detail = std::min(detail, 3 * covariate.field->resolution());
    const Grid grid = Grid::over(region.bounds(),
                                 options.cellSize > 0 ? options.cellSize : automaticCellSize(region.bounds(), detail));
    requireAffordable(grid, 100 + 8 * static_cast<double>(model.trend.effectCount() + length(model.covariates)),
                      options.memory);
    return grid;
}

RatioMap limitsOf(const Raster &logarithm, const Raster &deviation, const RatioOptions &options)
{
    const double score = scoreAt((1 + options.confidence) / 2);
    const auto each = [&](auto value) {
        Raster values(logarithm.grid());
        values.assign([&](Index cell) { return std::isnan(logarithm[cell]) ? noData : value(cell); });
        return values;
    };
    const auto excess = [&, bar = std::log(options.threshold)](Index cell) {
        return (logarithm[cell] - bar) / deviation[cell];
    };
    return {each([&](Index cell) { return ratioOf(logarithm[cell]); }),
            each([&](Index cell) { return ratioOf(logarithm[cell] - score * deviation[cell]); }),
            each([&](Index cell) { return ratioOf(logarithm[cell] + score * deviation[cell]); }),
            each([&](Index cell) { return chanceBelow(excess(cell)); }),
            each([&](Index cell) { return excess(cell) - score; }),
            each([&](Index cell) { return -excess(cell) - score; })};
}

} // namespace

RatioMap mapRatio(const RatioModel &model, const Window &region, const RatioOptions &options, const Progress &progress)
{
    const Interval overall = model.interval(options.confidence);
    if (!(options.threshold > 0))
        throw InputError(text("The threshold is {}, but is a ratio, and must be above zero. One is no difference.",
                              options.threshold));
    const Grid grid = gridFor(model, region, options);
    RatioKriging kriging(model, grid, options.finestScale, progress.silent());
    // An even ratio has no variance of its own, so its limits are those of one that might vary in a few broad parts.
    const Raster kriged =
        kriging.solve(withDoubt(model, model.varies() ? 1 : 3, options.finestScale), progress.part(0, 0.5));
    Raster logarithm = model.varies() ? kriged : Raster(grid);
    Raster deviation = kriging.variance(progress.part(0.5, 1));

    const double level = options.relative ? 0 : std::log(model.overall);
    const double levelDeviation =
        options.relative ? 0 : std::log(overall.upper / overall.lower) / (2 * scoreAt((1 + options.confidence) / 2));
    const Raster area = coverage(region, grid, progress.silent());
    deviation.assign([&](Index cell) {
        return std::sqrt(deviation[cell] + square(kriged[cell] - logarithm[cell]) + square(levelDeviation) + 1e-12);
    });
    logarithm.assign(
        [&](Index cell) { return area[cell] > 0 && !std::isnan(deviation[cell]) ? logarithm[cell] + level : noData; });
    if (model.varies())
        warnOfUnsurveyedClasses(model.trend, kriging.samples(), logarithm, progress);
    return limitsOf(logarithm, deviation, options);
}

} // namespace ppkrige
