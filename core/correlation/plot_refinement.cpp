#include "plot_moments.h"

#include "../support/matrices.h"
#include "../support/minimise.h"
#include "../support/ranges.h"
#include "../survey/neighbours.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

using Eigen::ArrayXd;

constexpr Index mostTargets = 500;
/// A plot and its neighbours, in the eigenvectors of the covariance that the model gives their standardised counts.
struct Neighbourhood {
    ArrayXd variances;
    ArrayXd ofTarget;
    ArrayXd residuals;

    /// Twice the negative log-likelihood of the plot's count, given the others.
    double deviance(double dispersion) const
    {
        const ArrayXd row = ofTarget / (variances + dispersion);
        const double precision = (row * ofTarget).sum();
        return square((row * residuals).sum()) / precision - std::log(precision);
    }
};

/// Each plot is taken as a normal blob of its own variance, as in the fit.
double excessBetween(const PlotMoments &one, const PlotMoments &other, const std::vector<Gaussian> &terms)
{
    const double apart = square(one.centroid.x - other.centroid.x) + square(one.centroid.y - other.centroid.y);
    double sum = 0;
    for (const Gaussian &term : terms) {
        const double blurred = square(term.scale) + 2 * (one.variance + other.variance);
        sum += term.weight * square(term.scale) / blurred * std::exp(-apart / blurred);
    }
    return sum;
}

/// The target is the first of the plots.
Neighbourhood neighbourhoodOf(const std::vector<PlotMoments> &near, const std::vector<Gaussian> &terms,
                              double intensity)
{
    const auto root = [&](Index k) { return std::sqrt(intensity * near[k].exposure); };
    const Eigensystem parts(MatrixXd::NullaryExpr(length(near), length(near), [&](Index i, Index j) {
        return root(i) * root(j) * excessBetween(near[i], near[j], terms);
    }));
    const VectorXd residuals =
        VectorXd::NullaryExpr(length(near), [&](Index k) { return near[k].count / root(k) - root(k); });
    return {parts.values.array().max(0), parts.vectors.row(0).transpose(), parts.vectors.transpose() * residuals};
}

/// Some of the plots, each followed by its nearest neighbours.
std::vector<std::vector<PlotMoments>> samplesOf(const std::vector<PlotMoments> &plots, const Progress &progress)
{
    std::vector<Point> centroids = mapped(plots, &PlotMoments::centroid);
    const NeighbourIndex index(std::move(centroids), progress);
    std::vector<std::vector<PlotMoments>> samples(std::min(mostTargets, length(plots)));
    for (Index k = 0; k < length(samples); ++k) {
        // Steps of the golden ratio do not fall in with the rows of a raster.
        const double share = std::fmod(0.6180339887498949 * static_cast<double>(k), 1.0);
        const Index target =
            samples.size() == plots.size() ? k : static_cast<Index>(share * static_cast<double>(plots.size()));
        samples[k].push_back(plots[target]);
        for (const NeighbourIndex::Neighbour &other :
             index.nearest(plots[target].centroid, tuning::predictingPlots + 1))
            if (other.index != target)
                samples[k].push_back(plots[other.index]);
    }
    return samples;
}

} // namespace

Clustering refineOnPlots(Clustering fitted, const std::vector<PlotMoments> &plots, const Progress &progress)
{
    const double count = sumOf(plots, &PlotMoments::count);
    const double exposure = sumOf(plots, &PlotMoments::exposure);
    const double squares = sumOf(plots, [](const PlotMoments &plot) { return square(plot.count); });
    const std::vector<Gaussian> terms = fitted.model->gaussians();
    if (terms.empty() || fitted.model->repels() || squares / count < tuning::largeCounts * fitted.dispersion)
        return fitted;

    const std::vector<Neighbourhood> all =
        mapped(samplesOf(plots, progress),
               [&](const std::vector<PlotMoments> &near) { return neighbourhoodOf(near, terms, count / exposure); });
    const auto deviance = [&](double dispersion) {
        return sumOf(all, [&](const Neighbourhood &one) { return one.deviance(dispersion); });
    };
    fitted.dispersion = minimise(deviance, std::min(1.0, fitted.dispersion), squares / count, 12).at;
    return fitted;
}

} // namespace ppkrige
