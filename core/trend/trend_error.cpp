#include "trend_error.h"

#include "../tuning.h"

#include <algorithm>
#include <cmath>

namespace ppkrige {

Raster knownColumn(const Trend &trend, Index effect, const std::vector<Raster> &samples)
{
    Raster column = trend.column(effect, samples);
    column.assign([&](Index cell) { return std::isnan(column[cell]) ? 0 : column[cell]; });
    return column;
}

std::vector<Raster> priorColumns(const Trend &trend, const std::vector<Raster> &samples)
{
    std::vector<Raster> columns;
    for (Index effect = 0; effect < trend.effectCount(); ++effect) {
        Raster &column = columns.emplace_back(knownColumn(trend, effect, samples));
        column.assign([&](Index cell) { return column[cell] / std::sqrt(tuning::ridge); });
    }
    return columns;
}

void addTrendVariance(const Trend &trend, const std::vector<Raster> &unabsorbed, double factor, Raster &variance,
                      const Progress &progress)
{
    forEachRun(unabsorbed.empty() ? 0 : variance.size(), length(unabsorbed), progress.silent(),
               [&](Index begin, Index end) {
                   std::vector<double> contrast(unabsorbed.size());
                   for (Index cell = begin; cell < end; ++cell) {
                       std::transform(unabsorbed.begin(), unabsorbed.end(), contrast.begin(),
                                      [&](const Raster &left) { return left[cell]; });
                       variance[cell] += factor * trend.varianceOf(contrast);
                   }
               });
}

} // namespace ppkrige
