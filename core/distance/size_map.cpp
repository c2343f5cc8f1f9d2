#include "size_map.h"

#include "../correlation/families.h"
#include "../loggaussian/field_map.h"
#include "../loggaussian/group_sizes.h"
#include "../support/scramble.h"
#include "../survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Between the centres of the cells.
double interpolated(const Raster &values, const Point &point)
{
    const Grid &grid = values.grid();
    const double down = std::clamp((grid.top - point.y) / grid.cell - 0.5, 0.0, static_cast<double>(grid.rows) - 1.001);
    const double across =
        std::clamp((point.x - grid.left) / grid.cell - 0.5, 0.0, static_cast<double>(grid.cols) - 1.001);
    const auto row = static_cast<Index>(down);
    const auto col = static_cast<Index>(across);
    const auto along = [&](Index r) {
        return values(r, col) + (across - std::floor(across)) * (values(r, col + 1) - values(r, col));
    };
    return along(row) + (down - std::floor(down)) * (along(row + 1) - along(row));
}

} // namespace

SizeMap::SizeMap(PointPattern groups, double blur, const Progress &progress)
{
    const auto count = static_cast<double>(groups.size());
    const double mean = totalCount(groups) / count;
    for (std::size_t k = 0; k < groups.size(); ++k) {
        m_variance += square(groups[k].count - mean) / (count - 1);
        // Groups that were recorded at one spot would each pass for its own nearest neighbour.
        groups[k].x += blur * (scramble(2 * k) - 0.5);
        groups[k].y += blur * (scramble(2 * k + 1) - 0.5);
    }
    m_level.size = mean;
    if (const GroupSizes sizes = fitGroupSizes(groups, boundsOf(groups).longerSide() / 2, progress);
        !sizes.field.terms.empty())
        mapField(groups, sizes, progress);
    m_level.relativeVariance = m_variance / (count * square(mean));
}

void SizeMap::mapField(const PointPattern &groups, const GroupSizes &sizes, const Progress &progress)
{
    const Box bounds = boundsOf(groups).grown(2 * sizes.field.terms.back().scale);
    const Grid grid = gridOfAbout(square(256), bounds, sizes.field.terms.front().scale / 4);
    const Observations observations = observeSizes(groups, sizes, grid);
    const std::optional<FieldMap> field = ppkrige::mapField(observations, sizes.field, 0, {}, progress);
    if (!field)
        return;
    m_least = sizes.least;
    m_variance = std::min(m_variance, sizes.dispersion * (sizes.mean - sizes.least));
    // So that the groups seen hold the individuals seen.
    const double rest =
        (sizes.mean - m_least) * observations.counts.sum() / dot(observations.exposure.cells, field->ratio);
    m_size = Raster(grid);
    m_size.assign([&](Index cell) { return m_least + rest * field->ratio[cell]; });
    m_fieldVariance = field->variance;
    m_information = std::make_unique<Exposure>(field->posterior->expected());
    m_error.emplace(*m_information,
                    Prior{std::make_shared<MixtureModel>(sizes.field.gaussians()), Covariance::CellAverage, 1},
                    progress.silent());
}

SizeMap::Estimate SizeMap::at(const Point &point) const
{
    if (!varies())
        return m_level;
    const double size = interpolated(m_size, point);
    return {size, m_level.relativeVariance + square(1 - m_least / size) * interpolated(m_fieldVariance, point)};
}

SizeMap::Estimate SizeMap::over(const Raster &groups, const Progress &progress) const
{
    if (!m_error || groups.empty() || !(groups.sum() > 0))
        return m_level;
    const Grid &grid = m_size.grid();
    const Box box = groups.grid().bounds();
    const Index top = grid.rowOf(box.top);
    const Index left = grid.colOf(box.left);
    Raster beyondLeast(grid.part({top, left, grid.rowOf(box.bottom) - top + 1, grid.colOf(box.right) - left + 1}));
    for (Index row = 0; row < groups.rows(); ++row)
        for (Index col = 0; col < groups.cols(); ++col) {
            const Point centre = groups.grid().centre(row, col);
            beyondLeast(grid.rowOf(centre.y) - top, grid.colOf(centre.x) - left) +=
                groups(row, col) * (interpolated(m_size, centre) - m_least);
        }
    const double individuals = m_least * groups.sum() + beyondLeast.sum();
    return {individuals / groups.sum(),
            m_level.relativeVariance + m_error->of(beyondLeast, progress) / square(individuals)};
}

} // namespace ppkrige
