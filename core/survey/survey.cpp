#include "survey.h"

#include "../support/text.h"

namespace ppkrige {

Survey::Survey(PointPattern located, Window searched) : points(std::move(located)), window(std::move(searched)) {}

Survey::Survey(std::vector<Plot> counted) : plots(std::move(counted))
{
    for (const Plot &plot : plots)
        window.add(plot.shape);
}

double Survey::count() const
{
    double total = totalCount(points);
    for (const Plot &plot : plots)
        total += plot.count;
    return total;
}

const Window &Survey::locatedGround() const
{
    static const Window none;
    return plots.empty() ? window : none;
}

double Survey::searchedArea() const
{
    double total = locatedGround().area();
    for (const Plot &plot : plots)
        total += plot.exposure();
    return total;
}

bool Survey::hasEffort() const
{
    return effort || std::any_of(plots.begin(), plots.end(), [](const Plot &plot) { return plot.effort != 1; });
}

std::string Survey::fractionsInWords() const
{
    const auto occupied =
        length(points) + std::count_if(plots.begin(), plots.end(), [](const Plot &plot) { return plot.count > 0; });
    if (count() >= static_cast<double>(occupied))
        return {};
    return text("The counts of the {} {} sum to only {}, and they are taken as numbers of individuals. If they are "
                "weights or shares, scale them to that, or leave out the count field.",
                occupied, plots.empty() ? text("points") : text("occupied plots"), count());
}

} // namespace ppkrige
