#include "survey_reader.h"

#include <qgsfeaturerequest.h>

#include <array>

namespace ppkrige {
namespace {

QgsRectangle rectangleOf(const Box &box) { return QgsRectangle(box.left, box.bottom, box.right, box.top); }

/// For each side of the box, all that lies beyond it or within `depth` of it.
std::array<Box, 4> rimOf(const Box &box, double depth)
{
    const Box far = box.grown(1e3 * box.longerSide() + depth);
    return {{{far.left, far.bottom, box.left + depth, far.top},
             {box.right - depth, far.bottom, far.right, far.top},
             {far.left, far.bottom, far.right, box.bottom + depth},
             {far.left, box.top - depth, far.right, far.top}}};
}

bool isSearched(const QgsFeature &feature, const SearchRequest &search)
{
    const QgsGeometry shape = feature.geometry();
    return isUsable(shape) && (search.distance > 0 || !polygonsOf(shape).isNull()) &&
           (search.effortField.isEmpty() || feature.attribute(search.effortField).toDouble() > 0);
}

void cutDown(VectorInput &input, const SearchRequest &search, const Tile &tile, const Progress &progress)
{
    if (!input.isAsStored || input.indexedExtent.isEmpty() || input.crs.isGeographic() ||
        (tile.crs.isValid() && tile.crs != input.crs))
        return;
    // The extent that a file declares can be out of date, so it only says where to look.
    const Box declared = boxOfRectangle(input.indexedExtent);
    const double metres = isKnown(input.crs) ? metresIn(input.crs) : 1;
    const double slack = 1e-4 * declared.longerSide();
    const std::array<Box, 4> edges = rimOf(declared, slack);
    const std::array<Box, 4> strips = rimOf(declared, slack + search.distance / metres);
    QgsFeatureIds needed;
    for (std::size_t side = 0; side < edges.size(); ++side) {
        bool reached = false;
        forEachFeature(input, QgsFeatureRequest(rectangleOf(strips[side])), progress, [&](const QgsFeature &feature) {
            needed << feature.id();
            reached = reached || (feature.geometry().boundingBoxIntersects(rectangleOf(edges[side])) &&
                                  isSearched(feature, search));
            return true;
        });
        if (!reached)
            return;
    }
    const Box reach = boxOfRectangle(tile.extent).grown((tile.margin + search.distance) / metres);
    forEachFeature(input, QgsFeatureRequest(rectangleOf(reach)).setNoAttributes(), progress,
                   [&](const QgsFeature &feature) {
                       needed << feature.id();
                       return true;
                   });
    input.only = std::move(needed);
}

} // namespace

SurveyInputs nearTile(SurveyInputs inputs, const Tile &tile, const Progress &progress)
{
    cutDown(inputs.window, inputs.search, tile, progress.silent());
    cutDown(inputs.region, {}, tile, progress.silent());
    cutDown(inputs.exclude, {}, tile, progress.silent());
    // Any one plot's effort can make the whole map one per unit of effort.
    if (inputs.countsInPlots && !tile.needsAllPlots && inputs.search.effortField.isEmpty() &&
        !inputs.search.drawsAreas() && !isTable(inputs.found, inputs.table))
        cutDown(inputs.found, inputs.search, tile, progress.silent());
    return inputs;
}

bool placesGridIn(const Plane &plane, const SurveyInputs &near)
{
    const std::array layers{&near.window, &near.region, &near.exclude, &near.found};
    return std::none_of(layers.begin(), layers.end(), [&](const VectorInput *layer) {
        return layer->only && (plane.reprojects(layer->crs) || (!isKnown(layer->crs) && plane.metresPerUnit() != 1));
    });
}

} // namespace ppkrige
