#include "resurvey.h"

#include "../../loggaussian/field_draw.h"
#include "../../simulation/scatter.h"
#include "../../support/ranges.h"
#include "../../survey/coverage.h"
#include "../../survey/grid_size.h"
#include "../../survey/resample.h"

#include <cmath>

namespace ppkrige {

Resurvey::Resurvey(const Observed &observed, const SurveyModel &fitted, const Progress &progress)
    : m_observed(observed), m_survey(observed.survey()), m_fitted(fitted), m_places(observed.places())
{
    const Grid grid = gridOfAbout(4e4, m_survey.window.bounds());
    m_weight = fitted.weight.empty() ? Raster(grid, 1) : meanOver(fitted.weight, grid, progress.silent());
    m_weight.assign([&](Index cell) { return m_weight[cell] > 0 ? m_weight[cell] : 0; });
}

bool Resurvey::isAffordable() const
{
    if (m_observed.inPlots())
        return m_survey.plots.size() <= 5000;
    const Raster area = coverage(m_survey.window, m_weight.grid());
    const auto touched = countIf(area, [](double part) { return part > 0; });
    return area.sum() > 0.03 * static_cast<double>(touched) * area.grid().cellArea();
}

Survey Resurvey::draw(Random &random, const Progress &progress) const
{
    Raster intensity = drawField(m_fitted.latent.value().field, m_weight.grid(), random);
    intensity.assign([&](Index cell) { return m_weight[cell] * std::exp(intensity[cell]); });
    if (m_observed.inPlots())
        return countsUnder(intensity, random);
    // Beyond this many, it is the field and not the points that makes realisations differ.
    constexpr Index mostPlaces = 5000;
    Survey again;
    again.points =
        Scatter(m_survey.window, intensity, progress).draw(std::min(length(m_places), mostPlaces), random, progress);
    for (std::size_t k = 0; k < again.points.size(); ++k)
        again.points[k].count = m_places[k * m_places.size() / again.points.size()].count;
    resizeGroups(again.points, random);
    return again;
}

void Resurvey::resizeGroups(PointPattern &places, Random &random) const
{
    const std::optional<GroupSizes> &groups = m_fitted.latent.value().groups;
    if (!groups || groups->field.terms.empty())
        return;
    const Grid &grid = m_weight.grid();
    const Raster field = drawField(groups->field, grid, random);
    const double halfVariance = groups->field.covariance(0) / 2;
    for (auto &place : places)
        place.count = groups->least +
                      std::max(0.0, place.count - groups->least) * std::exp(field[grid.cellAt(place)] - halfVariance);
}

Survey Resurvey::countsUnder(const Raster &intensity, Random &random) const
{
    Survey again = m_survey;
    const Grid &grid = intensity.grid();
    for (Plot &plot : again.plots) {
        const Raster under = intensity.part(grid.covering(plot.shape.bounds()).intersected(grid.whole()));
        plot.count = under.empty() ? 0 : plot.effort * dot(under, coverage(plot.shape, under.grid()));
    }
    const double clump = m_fitted.dispersion;
    const double toClumps = std::max(m_survey.count() / clump, 20.0) / again.count();
    for (Plot &plot : again.plots)
        plot.count = clump * static_cast<double>(random.poisson(toClumps * plot.count));
    return again;
}

} // namespace ppkrige
