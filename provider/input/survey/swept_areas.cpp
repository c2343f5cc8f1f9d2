#include "swept_areas.h"

#include "../../messages.h"
#include "../../presentation.h"
#include "core/support/ranges.h"

namespace ppkrige {

namespace {

double sideOf(const Searches &searches, const Plane &plane, const Progress &progress)
{
    Box box;
    for (const PointPattern &path : pathsOf(searches, plane, progress))
        box = box.joined(boundsOf(path));
    return box.empty() ? 0 : box.longerSide();
}

/// In square metres. A sample at a point gets too little to add to any total.
std::vector<double> areasOf(const SurveyInputs &inputs, Searches &searches, const Plane &plane,
                            const Progress &progress)
{
    const SearchRequest &request = inputs.search;
    const double side = sideOf(searches, plane, progress.silent());
    const double ofPoint = side > 0 ? std::min(1.0, square(side / 2000)) : 1;
    std::vector<double> areas(searches.all.size(), ofPoint);
    if (request.areaField.isEmpty())
        return areas;
    const double unit = request.unitOfArea(plane.metresPerUnit());
    Index lacking = 0;
    double total = 0;
    for (std::size_t k = 0; k < areas.size(); ++k)
        if (Search &search = searches.all[k]; search.area > 0) {
            total += areas[k] = unit * search.area;
        } else if (!std::isnan(search.count)) {
            ++lacking;
            search.count = search.effort = 0;
        }
    if (total <= 0)
        refuse(R"(The field "{}" of {} holds no area above zero. Choose another as AREA_FIELD.)", request.areaField,
               inputs.found.label);
    if (areas.size() >= 5 && side > 0 && total > 5 * square(side))
        refuse(
            R"(The areas in the field "{}" add up to {}, but the plots of {} lie within {} m of each other. Set AREA_UNIT to the unit of that field.)",
            request.areaField, areaInWords(total), inputs.found.label, side);
    if (lacking > 0)
        progress.warn(say(R"({} plots of {} have no area in the field "{}", and are left out.)", lacking,
                          inputs.found.label, request.areaField));
    return areas;
}

} // namespace

SizedSearches sizeSearches(const SurveyInputs &inputs, Searches searches, const Plane &plane, const Progress &progress)
{
    const SearchRequest &request = inputs.search;
    const std::vector<double> areas =
        request.drawsAreas() ? areasOf(inputs, searches, plane, progress) : std::vector<double>();
    std::vector<QgsGeometry> shapes = request.drawsAreas() ? groundOf(searches, areas, plane, progress)
                                                           : groundOf(searches, request.distance, plane, progress);
    repair(shapes, inputs.found.label, progress);
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        Search &search = searches.all[k];
        if (shapes[k].isNull())
            continue;
        // A polygon keeps its shape, and the area is how much of it was searched.
        if (!request.areaField.isEmpty() && !search.polygons.isNull())
            search.effort *= areas[k] / shapes[k].area();
        if (!request.densities || !(search.effort > 0))
            continue;
        const double searched = search.effort * shapes[k].area() / request.unitOfArea(plane.metresPerUnit());
        search.count *= searched;
        for (PlotVisit &kind : search.kinds)
            kind.count *= searched;
    }
    return {std::move(searches), std::move(shapes)};
}

} // namespace ppkrige
