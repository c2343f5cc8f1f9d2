#include "bands.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "checks.h"

#include <cmath>

namespace ppkrige {
namespace {

using Values = std::vector<double>;

/// Fields of single precision hold 0.1 only roughly.
bool areAlike(double one, double other) { return std::abs(one - other) <= 1e-5 * std::max(one, other); }

Values::const_iterator findAlike(const Values &values, double sought)
{
    return std::find_if(values.begin(), values.end(), [&](double value) { return areAlike(value, sought); });
}

bool isAmong(const Values &values, double sought) { return findAlike(values, sought) != values.end(); }

/// In rising order, without signs or blanks.
Values distinctDistances(const std::vector<Sighting> &sightings)
{
    Values kinds = mapped(sightings, [](const Sighting &one) { return std::abs(one.distance); });
    eraseIf(kinds, [](double distance) { return std::isnan(distance); });
    std::sort(kinds.begin(), kinds.end());
    kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
    return kinds;
}

/// Empty unless bands from there have these middles and never grow narrower outwards, as none in use do.
Values edgesAround(const Values &middles, double start)
{
    Values edges{start};
    double width = 0;
    for (const double middle : middles) {
        const double own = 2 * (middle - edges.back());
        if (!(own > 0) || own < 0.999 * width)
            return {};
        width = own;
        edges.push_back(edges.back() + own);
    }
    return edges;
}

/// As 0, 10, 20, 30 are. They do well enough as exact distances.
bool areRounded(const Values &kinds)
{
    return kinds.size() > 3 && kinds[0] == 0 && areAlike(kinds[2], 2 * kinds[1]) && areAlike(kinds[3], 3 * kinds[1]);
}

/// Empty if the distances are not in bands.
Values recognisedEdges(const Values &kinds, std::size_t sightings, const DistanceProtocol &options,
                       const Progress &progress)
{
    if (kinds.size() < 2 || !takeFewValues(kinds.size(), sightings) || areRounded(kinds))
        return {};
    Values edges = edgesAround(kinds, options.leftTruncation < kinds.front() ? options.leftTruncation : 0);
    if (edges.empty())
        edges = edgesAround(kinds, 0);
    // Nothing was seen in the outermost band.
    if (!edges.empty() && options.truncation > edges.back() && !areAlike(options.truncation, edges.back()))
        edges.push_back(options.truncation);
    const bool endsAsGiven = isAmong(edges, options.truncation) && options.truncation > 0;
    if (!endsAsGiven && (edges.size() < 4 || options.truncation > 0))
        throw InputError(text("The distances take only {} values ({}), so they stand for bands, and cannot be fitted "
                              R"(as exact. Give the bands' edges in metres as {bands}, such as "0,25,50,100".)",
                              kinds.size(), bandsInWords(kinds)));
    const std::string taken = text("The distances take only {} values, so they are taken as the middles of bands with "
                                   "the edges {}.",
                                   kinds.size(), bandsInWords(edges));
    // Edges that were recorded can pass for the middles of unequal bands.
    if ((endsAsGiven && edges.size() == kinds.size() + 1) ||
        areAlike(edges[1] - edges[0], edges.back() - edges[edges.size() - 2]))
        progress.inform(taken);
    else
        progress.warn(text("{} Give the true edges as {bands}.", taken));
    return edges;
}

void moveFromEdgesToMiddles(std::vector<Sighting> &sightings, const Values &kinds, const Values &edges,
                            const Progress &progress)
{
    if (kinds.empty() || kinds.front() > edges.back() ||
        !allOf(kinds, [&](double kind) { return kind > edges.back() || isAmong(edges, kind); }))
        return;
    const bool areInner = isAmong(kinds, edges.front());
    if (areInner && isAmong(kinds, edges.back()))
        throw InputError(text("Every distance is an edge of {bands}, the first and the last too, so nothing tells "
                              "which band each means. Record the middles. If the distances were rounded, put the edges "
                              "midway between them."));
    progress.inform(
        text("Each distance is taken as the {} edge of its band.", areInner ? text("inner") : text("outer")));
    for (Sighting &sighting : sightings)
        if (const auto edge = findAlike(edges, std::abs(sighting.distance)); edge != edges.end())
            sighting.distance = (*edge + edge[areInner ? 1 : -1]) / 2;
}

Values cutToTruncations(const Values &edges, const DistanceProtocol &options)
{
    const auto first = options.leftTruncation > 0 ? findAlike(edges, options.leftTruncation) : edges.begin();
    const auto last = options.truncation > 0 ? findAlike(edges, options.truncation) : edges.end() - 1;
    if (first == edges.end() || last == edges.end())
        throw InputError(text("The {} of {} m is no edge of the bands {}. Give one of those, or leave it out.",
                              first == edges.end() ? text("{left truncation}") : text("{truncation}"),
                              first == edges.end() ? options.leftTruncation : options.truncation, bandsInWords(edges)));
    if (last - first < 2)
        throw InputError(text("It takes at least two bands, and so three edges, to fit a detection function. Check "
                              "{bands} and the truncations."));
    return {first, last + 1};
}

} // namespace

std::string bandsInWords(const std::vector<double> &edges)
{
    std::string words;
    for (const double edge : edges)
        words += text(words.empty() ? "{}" : "; {}", edge);
    return words;
}

DistanceProtocol withBandsSettled(DistanceProtocol options, std::vector<Sighting> &sightings, const Progress &progress)
{
    if (options.truncation > 0 && options.leftTruncation >= options.truncation)
        throw InputError(text("The {left truncation} of {} m leaves nothing within the {truncation} of {} m. It is how "
                              "far from the transect the search began.",
                              options.leftTruncation, options.truncation));
    Values &edges = options.bands;
    if (anyOf(edges, [](double edge) { return !(edge >= 0 && edge < infinity); }) ||
        std::adjacent_find(edges.begin(), edges.end(), std::greater_equal<>()) != edges.end())
        throw InputError(text(R"(The edges of {bands} must rise from zero or more, as in "0,25,50,100", and are {}.)",
                              bandsInWords(edges)));
    const Values kinds = options.measure ? Values() : distinctDistances(sightings);
    if (edges.empty())
        edges = recognisedEdges(kinds, sightings.size(), options, progress);
    else
        moveFromEdgesToMiddles(sightings, kinds, edges, progress);
    if (edges.empty())
        return options;
    edges = cutToTruncations(edges, options);
    options.leftTruncation = edges.front();
    options.truncation = edges.back();
    return options;
}

} // namespace ppkrige
