#include "survey_parts.h"

#include "../../messages.h"
#include "../vector/search_effort.h"

namespace ppkrige {

SearchedWindow placeWindow(const SurveyInputs &inputs, const Searches &searches, const Site &site,
                           const Progress &progress)
{
    const QString &field = inputs.search.effortField;
    std::vector<QgsGeometry> shapes = groundOf(searches, inputs.search.distance, site.plane, progress);
    requireEffort(searches.all, field, inputs.window.label, progress);
    for (std::size_t k = 0; k < shapes.size(); ++k)
        if (!(searches.all[k].effort > 0))
            shapes[k] = QgsGeometry();

    SearchedWindow window{
        joinGround(shapes, inputs.window, site, inputs.windowIsAssumed ? progress.silent() : progress), {}};
    const bool areVisits = !field.isEmpty() || inputs.search.layers;
    for (std::size_t k = 0; k < shapes.size() && areVisits; ++k) {
        if (shapes[k].isNull())
            continue;
        WeightedWindow ground{windowOf(shapes[k]), searches.all[k].effort};
        if (inputs.search.layers)
            window.dated.push_back({searches.all[k].layer, std::move(ground)});
        else
            window.efforts.push_back(std::move(ground));
    }
    const bool fixes = !searches.all.front().paths.empty() && searches.all.front().paths.front().size() == 1;
    if (!areVisits && !inputs.windowIsAssumed && !site.reach && overlapMuch(shapes, window.area.size()))
        progress.warn(
            say("Features of {} overlap, and that ground is taken as searched once. If each is a visit of its "
                "own, the map is too high there: give EFFORT_FIELD, a field that holds 1 for each visit.{}",
                inputs.window.label,
                fixes ? say(" If they are the fixes of a GPS, give its track as a line instead.") : ""));
    return window;
}

} // namespace ppkrige
