#include "uneven_effort.h"

#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/hull.h"
#include "../survey/neighbours.h"
#include "../tuning.h"
#include "spacing.h"

namespace ppkrige {

std::optional<double> biasOfEffort(const Survey &survey, const std::vector<Index> &sampleOfEach, const Window &region,
                                   const Progress &progress)
{
    struct Stretch {
        double count = 0;
        double exposure = 0;
        /// Of the region.
        double share = 0;
    };
    const auto sampleOf = [&](Index plot) { return sampleOfEach.empty() ? plot : sampleOfEach[plot]; };
    std::vector<Stretch> samples;
    const double leastCount = leastPositive(survey.plots, &Plot::count, 1);
    for (Index k = 0; k < length(survey.plots); ++k) {
        const Plot &plot = survey.plots[k];
        samples.resize(std::max(length(samples), sampleOf(k) + 1));
        samples[sampleOf(k)].count += plot.count;
        samples[sampleOf(k)].exposure += plot.exposure();
    }
    const NeighbourIndex index(centresOf(survey.plots), progress.silent());
    const Raster area = coverage(region, gridOfAbout(square(150), region.bounds()), progress.silent());
    for (Index cell = 0; cell < area.size(); ++cell)
        if (area[cell] > 0)
            samples[sampleOf(index.nearest(area.grid().centre(cell), 1).front().index)].share +=
                area[cell] / region.area();
    eraseIf(samples, [](const Stretch &sample) { return sample.exposure <= 0; });

    const double searched = survey.searchedArea();
    const double byEffort = survey.count() / searched;
    const double byGround =
        sumOf(samples, [](const Stretch &sample) { return sample.share * sample.count / sample.exposure; });
    const double variance = sumOf(samples, [&](const Stretch &sample) {
        return square(sample.share - sample.exposure / searched) *
               std::max(square(sample.count / sample.exposure - byGround), leastCount * byEffort / sample.exposure);
    });
    if (std::max(byEffort, byGround) > tuning::unevenEffort * std::min(byEffort, byGround) &&
        std::abs(byEffort - byGround) > tuning::sureUnevenness * std::sqrt(variance))
        return byEffort / byGround;
    return {};
}

void warnIfEffortFollowsDensity(const Survey &survey, const Progress &progress)
{
    // Classes may well be the strata.
    if (survey.plots.empty() || anyOf(survey.covariates, [](const Covariate &one) { return one.categorical; }) ||
        coveredShare(survey, progress) >= 0.5)
        return;
    if (const std::optional<double> bias =
            biasOfEffort(survey, {}, convexHullOf({&survey.window}, progress.silent()), progress))
        progress.warn(text("Most of the effort lies where the density is {}: the plots hold {} times what the ground "
                           "between them suggests. No smooth map finds where such ground ends, so the map and its "
                           "totals may be too {}. If the survey had strata, give their polygons as {strata}.",
                           *bias > 1 ? text("high") : text("low"), toText(*bias, 2),
                           *bias > 1 ? text("high") : text("low")));
}

} // namespace ppkrige
