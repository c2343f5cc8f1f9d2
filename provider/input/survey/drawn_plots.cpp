#include "survey_parts.h"

#include "../../messages.h"
#include "../kinds/stations.h"
#include "core/support/ranges.h"
#include "plots.h"
#include "swept_areas.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

/// The searches that become plots, each with its ground.
struct Kept {
    std::vector<const Search *> searches;
    std::vector<QgsGeometry> shapes;
    std::vector<Plot> plots;
    Window unsearched;
};

void warnOfUnsearched(const SurveyInputs &inputs, const Searches &searches, const Progress &progress)
{
    Index uncounted = 0;
    Index withoutEffort = 0;
    double lost = 0;
    for (const Search &search : searches.all) {
        if (std::isnan(search.count)) {
            ++uncounted;
        } else if (std::isnan(search.effort) || (search.effort == 0 && search.count > 0)) {
            ++withoutEffort;
            lost += search.count;
        }
    }
    if (uncounted > 0)
        progress.warn(say("{} plots of {} have no count, or a suppressed one, and are taken as not searched. If they "
                          "were withheld for being small, the rest are no fair sample, and every estimate is biased. A "
                          "likely count, such as 2 for \"<5\", is then better than none.",
                          uncounted, inputs.found.label));
    if (withoutEffort > 0)
        progress.warn(say(R"({} plots of {}, with {} points, have no effort in the field "{}", and are left out.)",
                          withoutEffort, inputs.found.label, lost, inputs.search.effortField));
}

Kept keepSearched(const Searches &searches, const std::vector<QgsGeometry> &shapes, const SurveyInputs &inputs,
                  const Progress &progress)
{
    const SearchRequest &request = inputs.search;
    const bool mergeVisits = !request.effortField.isEmpty() || request.layers || inputs.countField.kinds;
    Kept kept;
    std::map<QByteArray, std::size_t> byShape;
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        progress.check();
        const Search &search = searches.all[k];
        if (shapes[k].isNull())
            continue;
        if (std::isnan(search.count) || !(search.effort > 0)) {
            kept.unsearched.add(windowOf(shapes[k]));
            continue;
        }
        const std::size_t plot =
            mergeVisits ? byShape.emplace(shapes[k].asWkb(), kept.plots.size()).first->second : kept.plots.size();
        if (plot == kept.plots.size()) {
            kept.searches.push_back(&search);
            kept.shapes.push_back(shapes[k]);
            kept.plots.push_back({windowOf(shapes[k]), 0, 0});
        }
        kept.plots[plot].count += search.count;
        kept.plots[plot].effort += search.effort;
        if (request.layers)
            kept.plots[plot].visits.push_back({search.layer, search.count, search.effort});
        for (const PlotVisit &kind : search.kinds)
            kept.plots[plot].visits.push_back({kind.layer, kind.count, search.effort});
    }
    return kept;
}

/// As from a slip of the keyboard.
void warnOfLoneCount(const SurveyInputs &inputs, const Kept &kept, const Progress &progress)
{
    std::vector<std::pair<double, std::size_t>> densities;
    double total = 0;
    for (std::size_t k = 0; k < kept.plots.size(); ++k)
        if (const Plot &plot = kept.plots[k]; plot.count > 0) {
            densities.emplace_back(plot.count / plot.exposure(), k);
            total += plot.count;
        }
    if (densities.size() < 10)
        return;
    std::partial_sort(densities.begin(), densities.begin() + 2, densities.end(), std::greater<>());
    const std::size_t top = densities[0].second;
    if (densities[0].first > 20 * densities[1].first && kept.plots[top].count > total / 2)
        progress.warn(
            say("Plot {} of {} has a count of {}, more than all others together, and it raises the whole map. "
                "If that is a mistake, correct it.",
                kept.searches[top]->number, inputs.found.label, kept.plots[top].count));
}

bool wereSearchedTogether(const Plot &one, const Plot &other)
{
    const auto areTogether = [](const PlotVisit &first, const PlotVisit &second) {
        return first.layer == second.layer;
    };
    return std::find_first_of(one.visits.begin(), one.visits.end(), other.visits.begin(), other.visits.end(),
                              areTogether) != one.visits.end();
}

struct Overlap {
    /// Their window has to be joined, also where they were searched at different times.
    bool isPossible = false;
    /// Beyond slivers, counted for each pair that was searched together. Where that is allowed, only for the first.
    double area = 0;
};

Overlap overlapOf(const SurveyInputs &inputs, const Kept &kept, bool fromTable, const Progress &progress)
{
    const std::vector<Box> boxes = boxesOf(kept.shapes);
    // A tow or a reading of density is a sample of its own, wherever the others were.
    const bool mayOverlap =
        !inputs.search.effortField.isEmpty() || inputs.search.drawsAreas() || inputs.search.densities;
    Overlap overlap;
    std::size_t nearlySame = 0;
    forEachOverlap(boxes, boxes, progress, [&](std::size_t i, std::size_t j) {
        progress.check();
        if (overlap.isPossible && mayOverlap)
            return;
        const double smaller = std::min(kept.plots[i].shape.area(), kept.plots[j].shape.area());
        if (i >= j || boxes[i].intersected(boxes[j]).area() <= sliverShare * smaller)
            return;
        if (inputs.search.layers && !wereSearchedTogether(kept.plots[i], kept.plots[j])) {
            overlap.isPossible = true;
            return;
        }
        const double shared = kept.shapes[i].intersection(kept.shapes[j]).area();
        if (shared <= sliverShare * smaller)
            return;
        overlap = {true, overlap.area + shared};
        // Segments of a track overlap at every bend, and tracks cross. Published districts are often drawn a little
        // over their neighbours.
        const bool drawnByUs = !kept.searches[i]->paths.empty() || !kept.searches[j]->paths.empty();
        if (mayOverlap || shared <= (drawnByUs ? 0.9 : 0.1) * smaller)
            return;
        // Among many random stations, two can all but coincide by chance.
        if (drawnByUs && shared < 0.999 * smaller && 40 * ++nearlySame <= kept.plots.size()) {
            if (nearlySame == 1)
                progress.warn(say("The plots {} and {} of {} are nearly the same ground, and each is taken as a search "
                                  "of its own. If one is a copy, remove it.",
                                  kept.searches[i]->number, kept.searches[j]->number, inputs.found.label));
            return;
        }
        refuse("{} {} and {} of {} overlap, so points there may have been counted twice. If each is a visit of its "
               "own, give EFFORT_FIELD, a field that holds 1 for each visit. Otherwise remove the overlap, or sum "
               "the rows of each plot into one, as \"Aggregate\" does.",
               fromTable ? say("Rows") : say("Features"), kept.searches[i]->number, kept.searches[j]->number,
               inputs.found.label);
    });
    return overlap;
}

} // namespace

DrawnPlots placePlots(const SurveyInputs &inputs, const SurveyLayers &layers, const Site &site,
                      const Progress &progress)
{
    const auto [searches, shapes] = sizeSearches(inputs, layers.plots, site.plane, progress);
    warnOfUnsearched(inputs, searches, progress);
    const bool hasEffort = !inputs.search.effortField.isEmpty();
    Kept kept = keepSearched(searches, shapes, inputs, progress);
    for (const auto &[search, shape, effort] :
         emptyStations(layers.stations, inputs, kept.plots, site.plane, progress)) {
        kept.searches.push_back(search);
        kept.shapes.push_back(shape);
        kept.plots.push_back({windowOf(shape), 0, effort});
    }
    if (!site.reach)
        warnOfLoneCount(inputs, kept, progress);
    const Overlap overlap = overlapOf(inputs, kept, searches.footprint.isTable, progress);
    const double area = sumOf(kept.plots, [&](const Plot &plot) { return plot.shape.area(); });
    if (!hasEffort && inputs.search.distance > 0 && overlap.area > 0.1 * area)
        progress.warn(say("With a SEARCH_DISTANCE of {} m, the plots of {} overlap. Each is taken as a search of its "
                          "own, which also counted what its neighbours did. If that is not so, check the distance.",
                          inputs.search.distance, inputs.found.label));
    return {std::move(kept.plots), boxOfAll(shapes).joined(boxOfAll(kept.shapes)), overlap.isPossible,
            std::move(kept.unsearched)};
}

} // namespace ppkrige
