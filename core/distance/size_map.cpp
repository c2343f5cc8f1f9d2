#include "size_map.h"

#include "../correlation/families.h"
#include "../loggaussian/field_fit.h"
#include "../loggaussian/field_map.h"
#include "../support/ranges.h"
#include "../support/scramble.h"
#include "../support/special_functions.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The fit finds faint structure in one set of independent sizes in seven. So squares must differ first, by an
/// analysis of variance of the logarithms.
bool differBetweenSquares(const PointPattern &groups)
{
    const Box bounds = boundsOf(groups).grown(1);
    const auto count = static_cast<double>(groups.size());
    for (const double across : {2, 4, 8, 16}) {
        const Grid grid = Grid::over(bounds, bounds.longerSide() / across);
        Raster sums(grid);
        Raster members(grid);
        double within = 0;
        for (const CountedPoint &group : groups) {
            sums[grid.cellAt(group)] += std::log(group.count);
            ++members[grid.cellAt(group)];
            within += square(std::log(group.count));
        }
        double between = -square(sums.sum()) / count;
        double squares = 0;
        for (Index cell = 0; cell < grid.size(); ++cell)
            if (members[cell] > 0) {
                ++squares;
                between += square(sums[cell]) / members[cell];
                within -= square(sums[cell]) / members[cell];
            }
        if (squares > 1 && count > squares && between > 1e-9 * count &&
            between / (squares - 1) >
                within / (count - squares) * fisherQuantile(squares - 1, count - squares, tuning::sizesDiffer))
            return true;
    }
    return false;
}

} // namespace

SizeMap::SizeMap(PointPattern groups, const std::vector<double> &weights, double blur, const Progress &progress)
    : m_level(meanSizeOf(mapped(groups, &CountedPoint::count), weights))
{
    const auto count = static_cast<double>(groups.size());
    for (std::size_t k = 0; k < groups.size(); ++k) {
        m_variance += weights[k] * square(groups[k].count - m_level.size) / (count - 1);
        // Groups that were recorded at one spot would each pass for its own nearest neighbour.
        groups[k].x += blur * (scramble(2 * k) - 0.5);
        groups[k].y += blur * (scramble(2 * k + 1) - 0.5);
    }
    const double ofSizes = m_variance;
    if (const GroupSizes sizes = differBetweenSquares(groups)
                                     ? fitGroupSizes(groups, boundsOf(groups).longerSide() / 2, progress)
                                     : GroupSizes();
        !sizes.field.terms.empty())
        mapField(groups, weights, sizes, progress);
    // What the map explains is no error of the level.
    m_level.relativeVariance *= ofSizes > 0 ? m_variance / ofSizes : 0;
}

void SizeMap::mapField(const PointPattern &groups, const std::vector<double> &weights, const GroupSizes &sizes,
                       const Progress &progress)
{
    const Box bounds = boundsOf(groups).grown(2 * sizes.field.terms.back().scale);
    const Grid grid = gridOfAbout(square(256), bounds, sizes.field.terms.front().scale / 4);
    const Observations observations = observeSizes(groups, sizes, grid);
    const std::optional<FieldMap> field = ppkrige::mapField(ObservationOperator(observations), sizes.field,
                                                            {0, {}, true, static_cast<double>(grid.size())}, progress);
    if (!field)
        return;
    m_least = sizes.least;
    m_variance = std::min(m_variance, sizes.dispersion * (sizes.mean - sizes.least));
    // So that the groups seen hold the individuals seen.
    double seen = 0;
    double expected = 0;
    for (std::size_t k = 0; k < groups.size(); ++k) {
        seen += weights[k] * (groups[k].count - m_least);
        expected += weights[k] * field->ratio[grid.cellAt(groups[k])];
    }
    const double rest = seen / expected;
    m_size = Raster(grid);
    m_size.assign([&](Index cell) { return m_least + rest * field->ratio[cell]; });
    m_fieldVariance = field->variance();
    m_terms = sizes.field.gaussians();
    m_information = std::make_unique<Exposure>(field->posterior->information());
    m_error.emplace(*m_information,
                    Prior{std::make_shared<MixtureModel>(sizes.field.gaussians()), Covariance::CellAverage, 1},
                    progress.silent());
}

MeanSize SizeMap::at(const Point &point) const
{
    if (!varies())
        return m_level;
    const double size = bilinearAt(m_size, point);
    return {size, m_level.relativeVariance + square(1 - m_least / size) * bilinearAt(m_fieldVariance, point)};
}

MeanSize SizeMap::over(const Raster &groups, const Progress &progress) const
{
    if (!m_error || groups.empty() || !(groups.sum() > 0))
        return m_level;
    const Grid &grid = m_size.grid();
    const Box box = groups.grid().bounds();
    const Index top = grid.rowOf(box.top);
    const Index left = grid.colOf(box.left);
    Raster beyondLeast(grid.part({top, left, grid.rowOf(box.bottom) - top + 1, grid.colOf(box.right) - left + 1}));
    double offGrid = 0;
    double offGridSquares = 0;
    for (Index row = 0; row < groups.rows(); ++row)
        for (Index col = 0; col < groups.cols(); ++col) {
            const Point centre = groups.grid().centre(row, col);
            const double more = groups(row, col) * (bilinearAt(m_size, centre) - m_least);
            if (grid.bounds().contains(centre)) {
                beyondLeast(grid.rowOf(centre.y) - top, grid.colOf(centre.x) - left) += more;
            } else {
                offGrid += more;
                offGridSquares += square(more);
            }
        }
    double variance = m_error->of(beyondLeast, progress);
    // Nothing is known of the field there, and it averages out over as many patches as the ground holds.
    for (const Gaussian &term : m_terms)
        variance +=
            term.weight *
            std::min(square(offGrid), offGridSquares * std::max(1.0, pi * square(term.scale / groups.grid().cell)));
    const double individuals = m_least * groups.sum() + beyondLeast.sum() + offGrid;
    return {individuals / groups.sum(), m_level.relativeVariance + variance / square(individuals)};
}

} // namespace ppkrige
