#include "transect_layer.h"

#include "../../messages.h"

#include <qgsfeaturerequest.h>

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

/// A GPX file of point counts holds the walk between them too.
void accountForGuessedLayer(const SurveyInputs &inputs, const Progress &progress)
{
    const LayerLocation &location = inputs.window.location;
    const bool holdsSightings = inputs.found.location.path == location.path;
    if (holdsSightings && location.layer == inputs.found.location.layer)
        refuse("The file of {} holds no tracks or routes, only the waypoints that are the sightings. Give the lines or "
               "points that were searched as TRANSECTS.",
               inputs.window.label);
    const std::vector<StoredLayer> stored = layersIn(location.gdalPath);
    const bool hasWaypoints = std::any_of(stored.begin(), stored.end(), [](const StoredLayer &layer) {
        return layer.name == "waypoints" && !layer.empty;
    });
    if (hasWaypoints && !holdsSightings && location.layer != "waypoints")
        progress.warn(say("The {} of the GPX file are taken as the transects, and it also holds waypoints. For counts "
                          "from those, give {}|layername=waypoints; to confirm the lines, {}|layername={}.",
                          location.layer, location.path, location.path, location.layer));
    else
        progress.inform(say("The {} of the GPX file are taken as the transects.", location.layer));
}

/// By the id of each feature. A blank label joins none.
std::map<qint64, Index> samplesByLabel(const SurveyInputs &inputs, const QString &name, const Progress &progress)
{
    const VectorInput &input = inputs.window;
    if (isTable(input, {}))
        refuse("TRANSECT_FIELD is for a layer, and {} is a table. Leave it out, or make points of the table first.",
               input.label);
    const int field = fieldIndex(input, name);
    std::map<QString, Index> labels;
    std::map<qint64, Index> samples;
    forEachFeature(input, QgsFeatureRequest(), progress.silent(), [&](const QgsFeature &feature) {
        const QVariant label = feature.attribute(field);
        const Index fresh = length(samples);
        samples[feature.id()] =
            isMissing(label) ? fresh : labels.emplace(label.toString().trimmed(), fresh).first->second;
        return true;
    });
    return samples;
}

} // namespace

Searches readTransects(const SurveyInputs &inputs, const Progress &progress)
{
    const VectorInput &input = inputs.window;
    if (input.layerIsGuessed)
        accountForGuessedLayer(inputs, progress);
    if (!isTable(input, {}) && input.holdsPolygons())
        refuse(R"({} holds polygons, and must be the lines or points that were searched from. For strips in which )"
               R"(everything was seen, use "Predict intensity". The area to estimate for goes in REGION.)",
               input.label);
    Searches searches = readPaths(input, inputs.search.effortField, {{}, {}, inputs.table.crs},
                                  {inputs.found.label, inputs.found.crs, {}}, progress);
    const auto countOf = [&](auto test) { return std::count_if(searches.all.begin(), searches.all.end(), test); };
    if (const auto polygons = countOf([](const Search &search) { return search.paths.empty(); }); polygons > 0)
        progress.warn(say("{} features of {} are polygons, and are left out.", polygons, input.label));
    if (const auto blank = countOf([](const Search &search) { return std::isnan(search.effort); }); blank > 0)
        progress.warn(say(R"({} transects are blank in the field "{}", and are taken as not searched. Fill it in if )"
                          "they were.",
                          blank, inputs.search.effortField));
    return searches;
}

std::vector<Transect> transectsOf(const Searches &searches, const SurveyInputs &inputs, const QString &sampleField,
                                  const Plane &plane, const Progress &progress)
{
    std::map<qint64, Index> samples;
    if (!sampleField.isEmpty())
        samples = samplesByLabel(inputs, sampleField, progress);
    const std::vector<PointPattern> paths = pathsOf(searches, plane, progress);
    std::vector<Transect> transects;
    transects.reserve(paths.size());
    auto path = paths.begin();
    for (Index k = 0; k < length(searches.all); ++k) {
        const Search &search = searches.all[k];
        for (const auto end = path + length(search.paths); path != end; ++path)
            transects.push_back(
                {{path->begin(), path->end()}, search.effort, samples.empty() ? k : samples[search.number]});
    }
    return transects;
}

} // namespace ppkrige
