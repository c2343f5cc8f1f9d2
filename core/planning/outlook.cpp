#include "outlook.h"

#include "../correlation/families.h"
#include "../loggaussian/covariances/graph.h"
#include "../loggaussian/sum_spread.h"
#include "../support/ranges.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "../trend/trend_error.h"
#include "../tuning.h"

namespace ppkrige {
namespace {

Grid cellsFor(const Box &bounds, const Window &region, const Window &searched, double plotArea,
              const Progress &progress)
{
    for (Grid grid = gridOfAbout(square(128), bounds, std::sqrt(plotArea));;
         grid = Grid::over(bounds, 1.1 * grid.cell)) {
        const Raster mapped = coverage(region, grid, progress);
        const Raster seen = coverage(searched, grid, progress);
        if (Raster::of(grid, [&](Index cell) { return mapped[cell] + seen[cell] > 0; }).sum() <= tuning::mostPlanCells)
            return grid;
    }
}

/// The fewer the finds, the more variance they leave possible at any scale. It makes a plan spread out.
LatentField withUncertainty(LatentField field, const Grid &grid, Index finds)
{
    const double possible = tuning::possibleVariance / std::sqrt(1 + static_cast<double>(finds));
    for (int octave = 1; std::ldexp(grid.cell, octave) < grid.bounds().longerSide(); ++octave)
        field.terms.push_back({possible, std::ldexp(grid.cell, octave), 0});
    std::stable_sort(field.terms.begin(), field.terms.end(),
                     [](const auto &one, const auto &other) { return one.scale < other.scale; });
    return field;
}

} // namespace

Box Outlook::boundsFor(const Survey &survey, const Window &region)
{
    const Box &box = region.bounds();
    return box.joined(survey.window.bounds().grown(box.longerSide() / 1000))
        .intersected(box.grown(box.longerSide() / 2));
}

Outlook::Outlook(const Observed &observed, const SurveyModel &fitted, const Raster &map, const Window &region,
                 const std::vector<Point> &sites, double plotArea, const Progress &progress)
    : m_fitted(fitted),
      m_grid(cellsFor(boundsFor(observed.survey(), region), region, observed.survey().window, plotArea, progress)),
      m_barriers(barriersOn(m_grid, observed.survey().barriers.get(), progress)), m_nodes(m_grid.size(), -1)
{
    const Survey &survey = observed.survey();
    m_field = withUncertainty(fitted.latent ? fitted.latent->field : LatentField(), m_grid, survey.finds());
    const Raster effort = survey.effort ? survey.effort->sample(m_grid, progress) : Raster();
    const Observations seen = binAmong(survey.barriers.get(), observed.units(), m_grid, effort, true, progress);
    const Raster area = areaOf(region, progress);
    const Raster searched = areaOf(survey.window, progress);
    if (searched.sum() > 0)
        m_effort = seen.exposure.cells.sum() / searched.sum();

    std::vector<bool> hasSite(m_grid.size());
    for (const Point &site : sites)
        hasSite[cellAt(site)] = true;
    for (Index cell = 0; cell < m_grid.size(); ++cell)
        if (area[cell] > 0 || seen.exposure.cells[cell] > 0 || hasSite[cell]) {
            m_nodes[cell] = length(m_cells);
            m_cells.push_back(cell);
        }
    const auto onNodes = [&](const auto &valueIn) -> VectorXd {
        return VectorXd::NullaryExpr(length(m_cells), [&](Index node) { return valueIn(m_cells[node]); });
    };
    const Raster means = meanOver(map, m_grid, progress.silent());
    m_intensity = onNodes([&](Index cell) {
        const double own =
            m_barriers && m_barriers->isCut(cell) ? map[map.grid().cellAt(m_barriers->anchorOf(cell))] : means[cell];
        return std::isnan(own) ? fitted.intensity : std::max(own, tuning::leastShareOfMean * fitted.intensity);
    });
    m_area = onNodes([&](Index cell) { return area[cell]; });
    m_unseen = onNodes(
        [&](Index cell) { return std::max(0.0, area[cell] - std::min(searched[cell], seen.exposure.cells[cell])); });
    setPrior(survey, fitted.trend, progress);
    observe(seen, searched, progress);
}

Raster Outlook::areaOf(const Window &ground, const Progress &progress) const
{
    const Raster area = coverage(ground, m_grid, progress);
    return m_barriers ? m_barriers->settled(ground, area) : area;
}

double Outlook::varianceOverMean(double mean) const
{
    return m_fitted.latent && m_fitted.latent->samples ? m_fitted.latent->samples->varianceOverMean(mean)
                                                       : m_fitted.dispersion;
}

double Outlook::noiseOf(double mean, double area) const
{
    const double withinCell = sumOf(m_field.terms, [&](const LatentField::Term &term) {
        return term.variance * std::max(0.0, keptOver(area, term.scale) - keptOver(m_grid.cellArea(), term.scale));
    });
    return varianceOverMean(mean) / mean + withinCell;
}

void Outlook::setPrior(const Survey &survey, const Trend &trend, const Progress &progress)
{
    const Index nodes = length(m_cells);
    m_covariance.resize(nodes, nodes);
    if (m_barriers) {
        const GraphCovariance field(m_field, m_barriers->routes(progress), progress);
        forEachTask(nodes, progress.silent(), [&](Index node) {
            const Raster column =
                field.surfaceOf(Raster::of(m_grid, [&](Index cell) { return cell == m_cells[node]; }), 0, {});
            m_covariance.col(node) = VectorXd::NullaryExpr(nodes, [&](Index other) { return column[m_cells[other]]; });
        });
    } else {
        const Kernel kernel(MixtureModel(m_field.gaussiansOn(m_grid.cell)), Covariance::CellAverage, m_grid.cell,
                            m_grid.rows, m_grid.cols);
        m_covariance = MatrixXd::NullaryExpr(nodes, nodes, [&, cols = m_grid.cols](Index one, Index other) {
            return kernel.at(std::abs(m_cells[one] / cols - m_cells[other] / cols),
                             std::abs(m_cells[one] % cols - m_cells[other] % cols));
        });
    }
    m_covariance.array() += m_fitted.intensityKnown ? 0 : 1;
    for (const Raster &effect : priorColumns(trend, Ground(survey, trend, m_grid, progress).covariates)) {
        const VectorXd column = VectorXd::NullaryExpr(nodes, [&](Index node) { return effect[m_cells[node]]; });
        m_covariance.noalias() += column * column.transpose();
    }
}

void Outlook::observe(const Observations &seen, const Raster &searched, const Progress &progress)
{
    const Raster located = seen.exposure.outsidePlots();
    VectorXd ofCells = VectorXd::NullaryExpr(length(m_cells), [&](Index node) {
        const Index cell = m_cells[node];
        return located[cell] > 0 ? 1 / noiseOf(located[cell] * m_intensity[node], searched[cell]) : 0;
    });
    // A row for each observation, times the root of its information. Plots that are smaller than a cell add up.
    std::vector<Eigen::Triplet<double>> entries;
    Index rows = 0;
    for (const BinnedPlot &plot : seen.exposure.plots) {
        const auto nodeOf = [&](const BinnedPlot::Part &part) { return m_nodes[part.row * m_grid.cols + part.col]; };
        const auto meanOf = [&](const BinnedPlot::Part &part) { return part.exposure * m_intensity[nodeOf(part)]; };
        const double mean = sumOf(plot.parts, meanOf);
        const double area = plot.exposure() / m_effort;
        const double information = 1 / noiseOf(mean, area);
        if (area <= m_grid.cellArea()) {
            ofCells[nodeOf(
                *std::max_element(plot.parts.begin(), plot.parts.end(), [](const auto &one, const auto &other) {
                    return one.exposure < other.exposure;
                }))] += information;
            continue;
        }
        for (const BinnedPlot::Part &part : plot.parts)
            entries.emplace_back(rows, nodeOf(part), std::sqrt(information) * meanOf(part) / mean);
        ++rows;
    }
    for (Index node = 0; node < ofCells.size(); ++node)
        if (ofCells[node] > 0)
            entries.emplace_back(rows++, node, std::sqrt(ofCells[node]));
    SparseRows looks(rows, ofCells.size());
    looks.setFromTriplets(entries.begin(), entries.end());

    const MatrixXd withField = looks * m_covariance;
    progress.check();
    const MatrixXd explained = whiten(MatrixXd::Identity(rows, rows) + withField * looks.transpose(), withField);
    progress.check();
    m_covariance.selfadjointView<Eigen::Lower>().rankUpdate(explained.transpose(), -1);
    m_covariance.triangularView<Eigen::StrictlyUpper>() = m_covariance.transpose();
    m_degreesOfFreedom = looks.cwiseProduct(MatrixXd(looks * m_covariance)).sum();
}

} // namespace ppkrige
