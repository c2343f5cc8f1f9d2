#include "effective_counts.h"

#include "../support/ranges.h"
#include "../survey/neighbours.h"
#include "../survey/places.h"
#include "../tuning.h"

#include <cmath>
#include <iterator>

namespace ppkrige {
namespace {

constexpr std::size_t mostSampled = 4000;

double medianOf(std::vector<double> values)
{
    const auto middle = values.begin() + length(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

std::vector<Point> centresOf(const std::vector<Plot> &plots)
{
    return mapped(plots, [](const Plot &plot) { return plot.shape.bounds().centre(); });
}

/// Of the neighbours from the `first` on.
double densityAmong(const std::vector<Plot> &plots, const std::vector<NeighbourIndex::Neighbour> &near, Index first)
{
    double count = 0;
    double exposure = 0;
    for (Index k = first; k < length(near); ++k) {
        count += plots[near[k].index].count;
        exposure += plots[near[k].index].exposure();
    }
    return exposure > 0 ? count / exposure : 0;
}

/// Two plots, whose `squares` have the expectation `count` times their dispersion.
struct Contrast {
    double squares;
    double count;
    /// The count that each would have by the plots around them. Their own would grow with the noise.
    double expected;
};

std::vector<Contrast> contrastsWithin(const std::vector<Plot> &plots, double distance, const Progress &progress)
{
    const std::vector<Point> centres = centresOf(plots);
    const NeighbourIndex index(centres, progress.silent());
    std::vector<Contrast> contrasts;
    for (std::size_t k = 0; k < centres.size(); k += centres.size() / mostSampled + 1) {
        const auto near = index.nearest(centres[k], tuning::plotsForDensity);
        const Plot &one = plots[near.front().index];
        const Plot &other = plots[near[std::min<std::size_t>(1, near.size() - 1)].index];
        const double count = one.count + other.count;
        const double exposure = one.exposure() + other.exposure();
        const double share = one.exposure() / exposure;
        if (length(near) == tuning::plotsForDensity && near[1].distance <= distance && count > 0 && share > 0 &&
            share < 1)
            contrasts.push_back({square(one.count - share * count) / (share * (1 - share)), count,
                                 densityAmong(plots, near, 2) * exposure / 2});
    }
    return contrasts;
}

} // namespace

double spacingOf(const std::vector<Plot> &plots, const Progress &progress)
{
    if (plots.empty())
        return 0;
    const std::vector<Point> centres = centresOf(plots);
    const PointPattern places = placesOf(mapped(centres, [](const Point &centre) { return CountedPoint{centre}; }));
    const NeighbourIndex index({places.begin(), places.end()}, progress.silent());
    std::vector<double> spacings;
    for (std::size_t k = 0; k < plots.size(); k += plots.size() / mostSampled + 1)
        spacings.push_back(std::max(index.nearest(centres[k], 2).back().distance, std::sqrt(plots[k].shape.area())));
    const double usual = medianOf(spacings);
    // Of plots at random, 4 % are this close.
    std::vector<double> close;
    std::copy_if(spacings.begin(), spacings.end(), std::back_inserter(close),
                 [&](double spacing) { return spacing < usual / tuning::intensiveGrid; });
    return length(close) >= std::max<Index>(20, length(spacings) / 10) ? medianOf(close) : usual;
}

std::optional<PlotNoise> fitPlotNoise(const std::vector<Plot> &plots, double spacing, const Progress &progress)
{
    constexpr int rounds = 300;
    const std::vector<Contrast> contrasts = contrastsWithin(plots, tuning::contrastReach * spacing, progress);
    if (length(contrasts) < tuning::fewestContrasts)
        return {};
    // Each round raises the gamma quasi-likelihood of the squares, and keeps both parameters positive.
    PlotNoise noise{2, 1};
    for (int round = 0; round < rounds; ++round) {
        PlotNoise seen{0, 0};
        PlotNoise modelled{0, 0};
        for (const auto &[squares, count, expected] : contrasts) {
            const double dispersion = noise.at(expected);
            seen = {seen.least + squares / square(dispersion), seen.perCount + expected * squares / square(dispersion)};
            modelled = {modelled.least + count / dispersion, modelled.perCount + expected * count / dispersion};
        }
        noise.least = std::max(1.0, noise.least * std::sqrt(seen.least / modelled.least));
        noise.perCount *= modelled.perCount > 0 ? std::sqrt(seen.perCount / modelled.perCount) : 0;
    }
    return noise;
}

Survey weighedByNoise(Survey survey, const PlotNoise &noise, double dispersion, const Progress &progress)
{
    const std::vector<Point> centres = centresOf(survey.plots);
    const NeighbourIndex index(centres, progress.silent());
    std::vector<double> weights(centres.size());
    forEachRun(length(centres), tuning::plotsForDensity, progress.silent(), [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k) {
            const double density = densityAmong(survey.plots, index.nearest(centres[k], tuning::plotsForDensity), 0);
            weights[k] = std::max(1.0, dispersion / noise.at(density * survey.plots[k].exposure()));
        }
    });
    for (std::size_t k = 0; k < weights.size(); ++k) {
        survey.plots[k].count *= weights[k];
        survey.plots[k].effort *= weights[k];
    }
    return survey;
}

} // namespace ppkrige
