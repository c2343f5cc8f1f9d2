#include "ratio_kriging.h"

#include "../loggaussian/cell_variance.h"
#include "../survey/resample.h"
#include "../trend/trend_error.h"
#include "../tuning.h"
#include "sampled_covariates.h"
#include "tallies.h"

#include <cmath>
#include <utility>

namespace ppkrige {
namespace {

/// Of an even ratio: at each of the finer octaves, as much variance as the data would as a rule have missed.
LatentField unseenField(const Pairing &pairing, const Footprints &footprints, double widest)
{
    LatentField field;
    for (const double share : {8.0, 4.0, 2.0})
        field.terms.push_back({tuning::mostUnseenVariance, widest / share, 0});
    const Raster information = footprints.scatter(informationOf(pairing));
    for (int round = 0; round < 4; ++round) {
        const std::vector<double> products =
            SpectralApproximation(field, footprints.grid().cell).information(information).products;
        for (std::size_t k = 0; k < field.terms.size(); ++k) {
            // The product is a half if the variance is half of its own standard error.
            double &variance = field.terms[k].variance;
            variance = std::min(tuning::mostUnseenVariance,
                                variance * std::sqrt(0.5 / products[k * (field.terms.size() + 1)]));
        }
    }
    return field;
}

/// Data in one part of the ground cannot show what the ratio is in another. So the widest octave has a least variance,
/// which costs little where there are points, and widens the limits where there are none.
LatentField fieldToKrige(const RatioModel &model, const Footprints &footprints, double finestScale)
{
    const double widest = std::max(model.grid.bounds().longerSide() / 2, finestScale);
    LatentField field = model.varies() ? model.field : unseenField(model.noise.effective, footprints, widest);
    if (field.terms.empty() || field.terms.back().scale < 0.999 * widest)
        field.terms.push_back({0, widest, 0});
    field.terms.back() = {std::max(field.terms.back().variance, tuning::leastWideVariance), widest, 0};
    return field;
}

/// The fit's cells, and as many more as the field reaches into the map.
Grid solvingGrid(const Grid &fitted, const Grid &map)
{
    const Block reach = fitted.whole().grown(std::max(fitted.rows, fitted.cols));
    return fitted.part(fitted.whole().joined(fitted.covering(map.bounds()).grown(1).intersected(reach)));
}

double weightedMean(const Raster &values, const Raster &weights) { return dot(values, weights) / weights.sum(); }

/// The logarithm of the overall ratio that these at the tallies would give. Each individual counts, but each pattern in
/// a unit of its own, so that it does not matter what it was weighed in.
double overallOf(const Raster &logarithms, const RatioModel &model)
{
    Pairing pairing = model.pairing;
    const double caseUnit = pairing.cases() / model.noise.effective.cases();
    const double controlUnit = pairing.controls() / model.noise.effective.controls();
    double unexplained = 0;
    for (Index k = 0; k < logarithms.size(); ++k) {
        rescale(pairing.tallies[k], caseUnit, controlUnit);
        unexplained += contributionOf(pairing, pairing.tallies[k], logarithms[k]).score;
    }
    return levelOf(pairing, {}, unexplained);
}

} // namespace

RatioKriging::RatioKriging(const RatioModel &model, const Grid &map, double finestScale, const Progress &progress)
    : m_model(model), m_map(map), m_finestScale(finestScale),
      m_footprints(model.pairing, solvingGrid(model.grid, map), progress),
      m_samples(sampleCovariates(model.covariates, map, progress)),
      m_field(fieldToKrige(model, m_footprints, finestScale)),
      m_covariance(std::make_shared<TallyCovariance>(m_field, m_footprints))
{
    m_covariance->amplitude = Raster(m_footprints.grid(), 1);
    if (!model.covariates.empty())
        m_columns = SampledCovariates(model.pairing, model.covariates, progress).columnsOf(model.trend);
    Raster base = trendOfTallies(model.pairing, model.trend, m_columns);
    const double level = levelOf(model.noise.effective, base);
    base.assign([&](Index k) { return base[k] + level; });
    m_ratio = std::make_unique<Posterior>(observationsOf(model.noise.effective, base), m_covariance, Mean::Known);
    solve(0.05, progress.part(0, 0.3));
    if (model.varies()) {
        letPeaksStand(progress.part(0.3, 0.7));
        addLoneClusters(progress.silent());
    }
    solve(2e-3, progress.part(0.7, 1));

    const Raster departure = surface(progress);
    const Raster shown = m_footprints.gather(departure);
    base.assign([&](Index k) { return base[k] + shown[k]; });
    const double shift = level - overallOf(base, model);
    m_logarithm = resampled(departure, map, progress);
    const Raster trend = m_samples.empty() ? Raster(map, 1) : model.trend.evaluate(m_samples);
    // A covariate that parts the patterns wholly would carry the ratio far beyond what so many points can show.
    const Pairing &effective = model.noise.effective;
    const double widest = std::log(100 * (1 + effective.cases() + effective.controls()));
    m_logarithm.assign(
        [&](Index cell) { return std::clamp(m_logarithm[cell] + shift + std::log(trend[cell]), -widest, widest); });
}

void RatioKriging::solve(double tolerance, const Progress &progress)
{
    m_ratio->followCovariance();
    requireConverged(m_ratio->converge(tolerance, progress));
}

/// A Gaussian field takes its variance from all the ground, and so flattens a lone peak and is too sure of it. So the
/// variance is raised where the field is far from its mean, as under Student's distribution. It levels off at three
/// times, or the top of a peak would become a spike. A field whose variance is over one flattens little.
void RatioKriging::letPeaksStand(const Progress &progress)
{
    constexpr int rounds = 3;
    const double variance = std::max(m_model.field.covariance(0), 0.02);
    for (int round = 0; round < rounds && variance < 1; ++round) {
        const Raster field = m_covariance->surfaceOf(m_ratio->weights(), 0, progress);
        const double mean = weightedMean(m_footprints.gather(field), m_ratio->information().cells);
        m_covariance->amplitude.assign([&](Index cell) {
            return std::sqrt(1 + 2 * (1 - variance) *
                                     std::tanh((square(field[cell] - mean) / variance - 0.5) / tuning::peakScore));
        });

        solve(0.05, progress.silent());
        progress.report((round + 1.0) / rounds);
    }
}

void RatioKriging::addLoneClusters(const Progress &progress)
{
    const double finest = std::max(1.5 * m_model.grid.cell, 0.5 * m_model.field.resolution);
    while (m_clusters.size() < tuning::mostClusters) {
        const std::optional<LoneCluster> cluster =
            findLoneCluster(*m_ratio, m_footprints, finest, m_model.grid.bounds().longerSide() / 8, progress);
        if (!cluster)
            return;
        m_clusters.push_back(*cluster);
        m_covariance->bumps.push_back(m_footprints.gather(cluster->on(m_footprints.grid())));
        solve(0.05, progress);
    }
}

Raster RatioKriging::surface(const Progress &progress) const
{
    Raster sum = m_covariance->surfaceOf(m_ratio->weights(), m_finestScale, progress);
    for (std::size_t k = 0; k < m_clusters.size(); ++k) {
        const Raster bump = m_clusters[k].on(sum.grid());
        const double height = m_clusters[k].scale < m_finestScale ? 0 : dot(m_covariance->bumps[k], m_ratio->weights());
        sum.assign([&](Index cell) { return sum[cell] + height * bump[cell]; });
    }
    return sum;
}

Raster RatioKriging::variance(const Progress &progress)
{
    // The clusters are taken one by one below, as effects that the field alone absorbs.
    const std::vector<Raster> bumps = std::exchange(m_covariance->bumps, {});
    const Raster &information = m_ratio->information().cells;
    Raster amounts = m_footprints.gather(m_covariance->amplitude);
    amounts.assign([&](Index k) { return information[k] * square(amounts[k]); });
    Raster own =
        cellVariance(m_footprints.exposureOf(amounts), m_field, m_finestScale, m_footprints.grid().whole(), progress);
    own.assign([&](Index cell) { return own[cell] * square(m_covariance->amplitude[cell]); });
    // The overall ratio shares some of a cell's error, which then cancels. The rest is kept from rounding to none.
    const NewtonStep ones = m_ratio->absorb(perTally(m_model.pairing, 1), progress.silent());
    const Raster shared = m_covariance->surfaceOf(ones.weights, m_finestScale, progress);
    const double mean = weightedMean(ones.field, information);
    const double total = information.sum();
    own.assign([&](Index cell) { return std::max(own[cell] + (mean - 2 * shared[cell]) / total, 0.1 * own[cell]); });
    for (std::size_t number = 0; number < bumps.size(); ++number) {
        const LoneCluster &cluster = m_clusters[number];
        const Raster &column = bumps[number];
        if (cluster.scale < m_finestScale)
            continue;
        const Raster bump = cluster.on(own.grid());
        const NewtonStep step = m_ratio->absorb(column, progress.silent());
        const Raster absorbed = m_covariance->surfaceOf(step.weights, m_finestScale, progress);
        double precision = 1;
        for (Index k = 0; k < column.size(); ++k)
            precision += information[k] * column[k] * (column[k] - step.field[k]);
        own.assign([&](Index cell) { return own[cell] + square(bump[cell] - absorbed[cell]) / precision; });
    }
    Raster variance = resampled(own, m_map, progress.silent());
    addErrorOfEffects(variance, progress.silent());
    return variance;
}

/// The field makes up for an error in an effect as far as it is known itself.
void RatioKriging::addErrorOfEffects(Raster &variance, const Progress &progress)
{
    std::vector<Raster> unabsorbed;
    for (Raster column : m_columns) {
        const double mean = weightedMean(column, m_ratio->information().cells);
        column.assign([&](Index k) { return column[k] - mean; });
        const NewtonStep step = m_ratio->absorb(column, progress);
        const double shift = weightedMean(step.field, m_ratio->information().cells) - mean;
        const Raster absorbed =
            resampled(m_covariance->surfaceOf(step.weights, m_finestScale, progress), m_map, progress);
        Raster left = m_model.trend.column(length(unabsorbed), m_samples);
        left.assign([&](Index cell) { return left[cell] - absorbed[cell] + shift; });
        unabsorbed.push_back(std::move(left));
    }
    addTrendVariance(m_model.trend, unabsorbed, 1, variance, progress);
}

} // namespace ppkrige
