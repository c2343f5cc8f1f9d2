#include "survey.h"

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

} // namespace ppkrige
