#include "distance_reader.h"

#include "../../messages.h"
#include "core/distance/middles.h"
#include "core/distance/paths.h"
#include "core/support/quantile.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

void requireOtherThanSightings(const SurveyInputs &inputs)
{
    const LayerLocation &location = inputs.window.location;
    if (location.path == inputs.found.location.path && location.layer == inputs.found.location.layer)
        refuse("The file of {} holds no tracks or routes, only the waypoints that are the sightings. Give the lines or "
               "points that were searched as TRANSECTS.",
               inputs.window.label);
}

/// Distance's column "Effort" is a line's length. Lines of one length may have as many visits as kilometres by chance.
void requireVisits(const std::vector<double> &efforts, const std::vector<double> &lengths, const QString &field,
                   const Progress &progress)
{
    std::vector<double> perMetre;
    for (std::size_t k = 0; k < efforts.size(); ++k)
        if (efforts[k] > 0 && lengths[k] > 0)
            perMetre.push_back(efforts[k] / lengths[k]);
    if (perMetre.empty() || allOf(efforts, [](double effort) { return !(effort > 0) || effort == 1; }))
        return;
    const double usual = quantileOf(perMetre, 0.5);
    const bool followsLength = quantileOf(perMetre, 0.9) < 1.1 * quantileOf(perMetre, 0.1);
    const auto isNear = [&](double unit) { return followsLength && std::abs(std::log(usual * unit)) < 0.05; };
    const bool lengthsVary = quantileOf(lengths, 0.9) > 1.5 * quantileOf(lengths, 0.1);
    const std::string doubt =
        say(R"(The field "{}" looks like the length of each line, and EFFORT_FIELD is the number of )"
            "visits. Lengths are measured, so leave it out if each line was searched once.",
            field);
    if ((usual > 0.2 && usual * quantileOf(lengths, 0.5) > 20) ||
        (followsLength && lengthsVary && perMetre.size() >= 5))
        throw InputError(doubt);
    if (isNear(1000) || isNear(1852))
        progress.warn(doubt);
}

} // namespace

Searches readTransects(const SurveyInputs &inputs, const Progress &progress)
{
    const VectorInput &input = inputs.window;
    if (input.layerIsGuessed)
        requireOtherThanSightings(inputs);
    if (!isTable(input, {}) && input.holdsPolygons())
        refuse(R"({} holds polygons, and must be the lines or points that were searched from. For strips in which )"
               R"(everything was seen, use "Fill the gaps of a survey". The area to estimate for goes in REGION.)",
               input.label);
    Searches searches = readPathsBeside(input, inputs.search, inputs, progress);
    const auto countOf = [&](auto test) { return countIf(searches.all, test); };
    if (const auto polygons = countOf([](const Search &search) { return search.paths.empty(); }); polygons > 0)
        progress.warn(say("{} features of {} are polygons, and are left out.", polygons, input.label));
    const QString &ofLengths = inputs.search.lengthField;
    for (const auto &[field, member] :
         {std::pair{inputs.search.effortField, &Search::effort}, {ofLengths, &Search::length}})
        if (const auto blank = countOf([own = member](const Search &search) { return std::isnan(search.*own); });
            blank > 0 && !field.isEmpty())
            progress.warn(say(R"({} transects are blank in the field "{}", and are taken as not searched. Fill it in )"
                              "if they were.",
                              blank, field));
    if (!ofLengths.isEmpty() && anyOf(searches.all, [](const Search &search) {
            return search.paths.size() > 1 || (!search.paths.empty() && search.paths.front().size() > 1);
        }))
        refuse("LENGTH_FIELD is for single points at the middles of segments, and {} holds lines or multipoints. Leave "
               "it out: lines are measured.",
               input.label);
    return searches;
}

std::vector<Transect> transectsOf(const Searches &searches, const SurveyInputs &inputs, const Plane &plane,
                                  const Progress &progress)
{
    const LabelField &labels = inputs.search.layers;
    const std::vector<PointPattern> paths = pathsOf(searches, plane, progress);
    std::vector<Transect> transects;
    transects.reserve(paths.size());
    std::vector<double> recorded;
    std::vector<double> lengths(searches.all.size());
    auto path = paths.begin();
    for (Index k = 0; k < length(searches.all); ++k) {
        const Search &search = searches.all[k];
        // A blank label joins none.
        const bool isLabelled = labels && !labels.labels->texts()[search.layer].isEmpty();
        for (const auto end = path + length(search.paths); path != end; ++path) {
            transects.push_back({verticesOf(*path), search.effort,
                                 isLabelled ? search.layer : (labels ? labels.labels->texts().size() : 0) + k});
            recorded.push_back(search.length);
            lengths[k] += std::fmax(lengthOf(transects.back().path), search.length);
        }
    }
    requireVisits(mapped(searches.all, &Search::effort), lengths, inputs.search.effortField, progress);
    if (!inputs.search.lengthField.isEmpty())
        return segmentsAround(std::move(transects), recorded, progress);
    warnOfSegmentMiddles(searches, transects, inputs, progress);
    return transects;
}

} // namespace ppkrige
