#include "first_order.h"

#include "../correlation/fit.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../trend/ground.h"

#include <cmath>
#include <utility>

namespace ppkrige {

namespace {

/// The trend has a grid of its own, so that it does not depend on the map's cell size.
Grid fittingGrid(const Survey &survey)
{
    double finest = finestPixel(survey.covariates);
    if (survey.effort)
        finest = std::min(finest, survey.effort->resolution());
    // Only surveyed cells cost much, so scattered plots can have a finer grid.
    const Box &bounds = survey.window.bounds();
    const double cells = std::min(2.5e5 * bounds.area() / survey.window.area(), 2e6);
    return gridOfAbout(cells, bounds, std::min(finest / 3, bounds.longerSide() / 200));
}

void warnOfGaps(const Survey &survey, const Ground &ground, const Observations &observations, const Progress &progress)
{
    for (std::size_t k = 0; k < ground.covariates.size(); ++k) {
        double missing = 0;
        for (Index cell = 0; cell < ground.covariates[k].size(); ++cell)
            missing += std::isnan(ground.covariates[k][cell]) ? observations.searched[cell] : 0;
        const double share = missing / observations.searched.sum();
        if (share > 1 - 1e-9)
            throw InputError(text(R"(The covariate "{}" has no data on the surveyed ground. Check its extent and its )"
                                  "coordinate system.",
                                  survey.covariates[k].name));
        if (share > 0)
            progress.warn(text(R"(The covariate "{}" has no data on {} % of the surveyed ground. That ground and its )"
                               "points are left out.",
                               survey.covariates[k].name, 100 * share));
    }
}

} // namespace

FirstOrder::FirstOrder(const Survey &survey, Trend given, const ModelRequest &request, const Progress &progress)
    : grid(fittingGrid(survey)), count(survey.count()), exposure(survey.searchedArea()), m_trend(std::move(given))
{
    progress.begin(text("Fitting the model"));
    if (!survey.effort && survey.covariates.empty())
        return;
    Ground ground(survey, m_trend, grid, progress);
    const Observations observations = bin(survey, grid, ground.weight(), progress);
    warnOfGaps(survey, ground, observations, progress);
    count = observations.counts.sum();
    exposure = observations.exposure.cells.sum();
    if (needsTrendFitted(survey, m_trend)) {
        request.requireEnough(count > 0 ? count * survey.countToFit() / survey.count() : 0);
        m_regression = TrendRegression::ofCounts(survey.covariates, ground.covariates,
                                                 ObservationOperator(observations), request.effects, progress);
        ground.trend = m_regression->trend().evaluate(ground.covariates);
    }
    weight = ground.weight();
}

Trend FirstOrder::trendUnder(const Model &model, double dispersion, const Progress &progress)
{
    if (m_regression) {
        m_regression->allowFor(model, dispersion, progress);
        m_trend = m_regression->trend();
        m_regression.reset();
    }
    return m_trend;
}

} // namespace ppkrige
