#include "model_simulation.h"

#include "../simulation/processes.h"
#include "../simulation/scatter.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "field_draw.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

/// Its covariance is log g, by least squares over octaves, with no variance under zero.
LatentField fieldLike(const Model &correlation)
{
    LatentField field;
    for (int octave = -1; !correlation.flat() && std::ldexp(correlation.detail(), octave) < correlation.range();
         ++octave)
        field.terms.push_back({0, std::ldexp(correlation.detail(), octave), 0});
    std::vector<double> distances;
    for (const LatentField::Term &term : field.terms)
        distances.insert(distances.end(), {0.5 * term.scale, 0.7 * term.scale});
    std::vector<double> misfits =
        mapped(distances, [&](double r) { return std::log1p(std::max(0.0, correlation.excess(r))); });
    for (int sweep = 0; sweep < 200; ++sweep)
        for (LatentField::Term &term : field.terms) {
            const std::vector<double> shape =
                mapped(distances, [&](double r) { return std::exp(-square(r / term.scale)); });
            const double change =
                std::max(-term.variance,
                         std::inner_product(shape.begin(), shape.end(), misfits.begin(), 0.0) / sumOf(shape, square));
            term.variance += change;
            for (std::size_t k = 0; k < shape.size(); ++k)
                misfits[k] -= change * shape[k];
        }
    eraseIf(field.terms, [](const LatentField::Term &term) { return term.variance < 1e-4; });
    return field;
}

/// With a mean of one over the window, since the widest terms are mostly a level that the survey has shown.
Raster drawRatio(const LatentField &field, const Raster &area, Random &random)
{
    Raster ratio = drawField(field, area.grid(), random);
    ratio.assign([&](Index cell) { return std::exp(ratio[cell]); });
    ratio.assign([&, mean = dot(ratio, area) / area.sum()](Index cell) { return ratio[cell] / mean; });
    return ratio;
}

/// Both distributions of samples are sums of a Poisson number of clumps. For a plot with this mean, in units:
double meanClump(const SampleNoise &noise, double mean)
{
    const double excess = noise.dispersion * mean;
    return noise.ofCounts() ? excess / std::log1p(excess)
                            : noise.dispersion * (2 - noise.power) * std::pow(mean, noise.power - 1);
}

/// Logarithmic for counts (Kemp, 1981), and gamma for amounts.
double drawClump(const SampleNoise &noise, double mean, Random &random)
{
    if (!noise.ofCounts()) {
        const double shape = (2 - noise.power) / (noise.power - 1);
        return meanClump(noise, mean) * random.gamma(shape) / shape;
    }
    const double another = -std::expm1(-random.uniform() * std::log1p(noise.dispersion * mean));
    return std::floor(1 + std::log(1 - random.uniform()) / std::log(another));
}

/// How an intensity of individuals comes in clumps.
struct Clumps {
    /// In each cell.
    Raster meanSize;
    std::function<double(Index, Random &)> draw;
    bool areWhole;
};

Clumps clumpsOfSamples(const SampleNoise &noise, const Raster &intensity, double exposure)
{
    const auto meanIn = [=, &intensity](Index cell) { return intensity[cell] * exposure / noise.unit; };
    return {Raster::of(intensity.grid(), [&](Index cell) { return noise.unit * meanClump(noise, meanIn(cell)); }),
            [=](Index cell, Random &random) { return noise.unit * drawClump(noise, meanIn(cell), random); },
            noise.ofCounts() && noise.unit == std::round(noise.unit)};
}

Clumps clumpsOfGroups(const GroupSizes &groups, const Raster &sizeRatio)
{
    const auto restIn = [=](double ratio) { return (groups.mean - groups.least) * ratio; };
    const auto draw = [=](Index cell, Random &random) {
        const bool areWhole = groups.least > 0;
        const double rest = restIn(sizeRatio[cell]);
        const double spread = std::max(groups.dispersion - (areWhole ? 1 : 0), 1e-6);
        const double mean = rest > 0 ? spread * random.gamma(rest / spread) : 0;
        return groups.least + (areWhole ? static_cast<double>(random.poisson(mean)) : mean);
    };
    return {Raster::of(sizeRatio.grid(), [&](Index cell) { return groups.least + restIn(sizeRatio[cell]); }), draw,
            groups.least == 1};
}

/// Geometric ones with this Σc² / Σc.
GroupSizes groupsWith(double dispersion)
{
    const double mean = std::max(1.0, (1 + dispersion) / 2);
    return {mean, 1, mean, {}};
}

} // namespace

Simulation simulateFitted(const Window &window, const FittedProcess &process, std::uint64_t seed,
                          const std::optional<Grid> &truth, const Progress &progress)
{
    progress.begin(text("Simulating the points"));
    if (!process.latent && process.correlation->repels())
        throw InputError(text("The given {model} is of points that keep apart, which cannot be drawn from it. Leave it "
                              "out, and choose the hard core."));
    const LatentModel latent = process.latent ? *process.latent : LatentModel{fieldLike(*process.correlation), {}};
    if (latent.samples && !(process.plotExposure > 0))
        throw InputError(text("The given {model} is of samples, but does not tell how large they were. Save one from a "
                              "survey with the area of each, as {areas}."));
    const GroupSizes groups = latent.groups.value_or(groupsWith(latent.samples ? 1 : process.dispersion));
    const Grid grid = gridOfAbout(1e6, window.bounds());
    const Raster area = coverage(window, grid, progress);
    Random random(seed);
    Raster intensity = drawRatio(latent.field, area, random);
    Clumps clumps = clumpsOfGroups(groups, drawRatio(groups.field, area, random));
    intensity.assign(
        [&](Index cell) { return process.intensity * intensity[cell] * clumps.meanSize[cell] / groups.mean; });
    if (latent.samples)
        clumps = clumpsOfSamples(*latent.samples, intensity, process.plotExposure);

    const Raster ofClumps = Raster::of(grid, [&](Index cell) { return intensity[cell] / clumps.meanSize[cell]; });
    requireDrawable(dot(clumps.areWhole ? intensity : ofClumps, area));
    Simulation result{{}, truth ? meanOver(intensity, *truth, progress) : Raster()};
    for (CountedPoint clump :
         Scatter(window, ofClumps, progress).draw(random.poisson(dot(ofClumps, area)), random, progress)) {
        const double size = clumps.draw(grid.cellAt(clump), random);
        clump.count = clumps.areWhole ? 1 : size;
        result.points.insert(result.points.end(), clumps.areWhole ? static_cast<std::size_t>(size) : 1, clump);
    }
    return result;
}

} // namespace ppkrige
