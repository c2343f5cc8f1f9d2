#include "survey.h"

#include "../support/ranges.h"
#include "../support/text.h"

namespace ppkrige {

Survey::Survey(PointPattern located, Window searched) : points(std::move(located)), window(std::move(searched)) {}

Survey::Survey(std::vector<Plot> counted) : plots(std::move(counted))
{
    for (const Plot &plot : plots)
        window.add(plot.shape);
}

double Survey::count() const { return totalCount(points) + sumOf(plots, &Plot::count); }

Index Survey::finds() const
{
    return length(points) + countIf(plots, [](const Plot &plot) { return plot.count > 0; });
}

const Window &Survey::locatedGround() const
{
    static const Window none;
    return plots.empty() ? window : none;
}

double Survey::searchedArea() const { return locatedGround().area() + sumOf(plots, &Plot::exposure); }

bool Survey::hasEffort() const
{
    return effort || anyOf(plots, [](const Plot &plot) { return plot.effort != 1; });
}

void Survey::shareGroundWith(const Survey &other)
{
    effort = other.effort;
    covariates = other.covariates;
    barriers = other.barriers;
}

std::string Survey::fractionsInWords() const
{
    const Index occupied = finds();
    if (count() >= static_cast<double>(occupied))
        return {};
    return text("The counts of the {} {} sum to only {}, and they are taken as numbers of individuals. If they are "
                "weights or shares, scale them to that, or leave out the count field.",
                occupied, plots.empty() ? text("points") : text("occupied plots"), count());
}

} // namespace ppkrige
