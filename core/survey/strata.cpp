#include "strata.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "cell_shares.h"
#include "containing_polygons.h"
#include "grid_size.h"

namespace ppkrige {

namespace {

struct Stratum {
    Window ground;
    /// The plots whose middle it holds, which may stick out of it.
    Window plots = {};
    /// NaN if it was not searched.
    double code = noData;
};

class StrataField : public Field {
public:
    StrataField(std::vector<Stratum> strata, double codeBeyond, const Box &bounds)
        : m_strata(std::move(strata)), m_codeBeyond(codeBeyond), m_bounds(bounds)
    {
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        Raster classes(grid, m_codeBeyond);
        Raster covered(grid);
        const auto paint = [&](const Window &ground, double code, double weight) {
            forEachCovered(coverageNear(ground, grid, progress.silent()), grid, [&](Index cell, double area) {
                if (weight * area > covered[cell]) {
                    covered[cell] = weight * area;
                    classes[cell] = code;
                }
            });
        };
        // Ground without data yields to any that has some, so that no plot loses a part to it.
        constexpr double last = 1e-9;
        for (const Stratum &stratum : m_strata) {
            paint(stratum.ground, stratum.code, std::isnan(stratum.code) ? square(last) : 1);
            paint(stratum.plots, stratum.code, last);
        }
        return classes;
    }

    /// Polygons have none. Borders are followed to about this.
    double resolution() const override { return m_bounds.longerSide() / 300; }

private:
    std::vector<Stratum> m_strata;
    double m_codeBeyond;
    Box m_bounds;
};

/// Sets the codes and the plots, and returns whether the survey reaches beyond the strata.
bool findSearched(std::vector<Stratum> &strata, const Survey &survey, const Progress &progress)
{
    const std::vector<Index> hosts = containingPolygons(
        placesWithin(survey.plots), mapped(strata, [](const Stratum &stratum) { return &stratum.ground; }), progress);
    for (std::size_t k = 0; k < hosts.size(); ++k)
        if (hosts[k] != noPolygon)
            strata[hosts[k]].plots.add(survey.plots[k].shape);
    const Grid grid = gridOfAbout(square(300), survey.window.bounds());
    const Raster located = coverage(survey.locatedGround(), grid, progress);
    double within = 0;
    for (std::size_t k = 0; k < strata.size(); ++k) {
        const double searched = survey.plots.empty()
                                    ? dot(located, coverage(strata[k].ground, grid, progress)) / grid.cellArea()
                                    : strata[k].plots.area();
        within += searched;
        if (searched > 0)
            strata[k].code = static_cast<double>(k + 1);
    }
    // Edges that run together leave a little outside.
    return survey.plots.empty() ? within < 0.98 * located.sum()
                                : anyOf(hosts, [](Index host) { return host == noPolygon; });
}

} // namespace

Covariate covariateOfStrata(std::vector<Window> polygons, const Survey &survey, const Progress &progress)
{
    std::vector<Stratum> strata;
    Box bounds;
    for (Window &ground : polygons) {
        bounds = bounds.joined(ground.bounds());
        strata.push_back({std::move(ground)});
    }
    const bool reachesBeyond = findSearched(strata, survey, progress.silent());
    if (allOf(strata, [](const Stratum &stratum) { return std::isnan(stratum.code); }))
        throw InputError(text("None of the {strata} holds any of the survey. Check that the layers belong together, "
                              "and that each has its true CRS."));
    if (reachesBeyond)
        progress.inform(text("Part of the survey lies beyond the strata, so all that ground is one more: number {}.",
                             strata.size() + 1));

    std::vector<std::string> unsearched;
    std::vector<double> layout;
    const double side = bounds.longerSide();
    for (std::size_t k = 0; k < strata.size(); ++k) {
        const Window &ground = strata[k].ground;
        const Point middle = ground.empty() ? bounds.centre() : ground.bounds().centre();
        layout.insert(layout.end(), {std::sqrt(ground.area()) / side, (middle.x - bounds.left) / side,
                                     (middle.y - bounds.bottom) / side});
        if (std::isnan(strata[k].code) && !ground.empty())
            unsearched.push_back(std::to_string(k + 1));
    }
    if (!unsearched.empty())
        progress.warn(
            text("Nothing was searched in stratum {}, so nothing tells its level. The map has no data there. Totals "
                 "take the survey's average, which may be far outside their intervals. Join it to a stratum like it.",
                 listInWords(unsearched)));
    const double codeBeyond = reachesBeyond ? static_cast<double>(strata.size() + 1) : noData;
    return {"strata", std::make_shared<StrataField>(std::move(strata), codeBeyond, bounds), true, std::move(layout)};
}

} // namespace ppkrige
