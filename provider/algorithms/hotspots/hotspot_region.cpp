#include "hotspot_region.h"

#include "../../messages.h"
#include "core/hotspots/hotspots.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

/// A few missing plots or pixels are gaps to be mapped, not lakes.
Window withoutSmallHoles(const Window &window, double largest)
{
    std::vector<Polygon> polygons = window.polygons();
    const auto isSmall = [&](const Ring &hole) { return -signedArea(hole) <= largest; };
    for (Polygon &polygon : polygons)
        eraseIf(polygon.holes, isSmall);
    return Window(std::move(polygons));
}

} // namespace

Window regionOfHotspots(const SurveyInputs &inputs, const SurveyData &data, const Progress &progress)
{
    if (inputs.exclude) {
        progress.inform(say("No REGION was given, so hotspots are sought in the survey's bounding box."));
        return Window(data.bounds);
    }
    const Window &window = data.survey.window;
    const Area searched = data.survey.plots.empty() ? data.searched : Area({geometryOf(window)}, progress);
    const Window joined = searched.dissolved(progress).window();
    const auto pieces = countIf(joined.rings(), [](const Ring &ring) { return signedArea(ring) > 0; });
    // A river or a few islands are as narrow beside their hull as tracks are, but they are the whole ground.
    // So are districts on a mainland, however many islands lie off it.
    const bool hasMainland =
        anyOf(joined.rings(), [&](const Ring &ring) { return signedArea(ring) > joined.area() / 3; });
    const bool isSample = (pieces >= 5 && !(hasMainland && data.survey.plots.size() > 5)) || inputs.search.takesPaths();
    const std::optional<Window> hull = isSample ? hullSampledBy(data.survey, pieces, progress) : std::nullopt;
    progress.inform(hull ? say("No REGION was given, so hotspots are sought within the convex hull of the surveyed "
                               "ground. If that takes in ground where nothing can be, give a REGION.")
                         : say("No REGION was given, so hotspots are sought on the surveyed ground."));
    if (hull || data.survey.plots.empty())
        return hull.value_or(window);
    const Window filled = withoutSmallHoles(joined, 20 * window.area() / static_cast<double>(data.survey.plots.size()));
    // A hole that was filled may have held an island.
    return Area(Area::of(filled).parts(), progress).window();
}

} // namespace ppkrige
