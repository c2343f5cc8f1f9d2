#include "zone_layer.h"

#include "../compat.h"
#include "../input/survey/survey_layers.h"
#include "../input/vector/feature_names.h"
#include "../messages.h"

#include <qgsprocessingutils.h>

#include <set>

namespace ppkrige {
namespace {

/// One of each type of shape, and one without if there is any.
std::vector<QgsGeometry> samplesOf(const std::vector<QgsFeature> &zones)
{
    std::set<compat::WkbType> types;
    std::vector<QgsGeometry> samples;
    for (const QgsFeature &zone : zones)
        if (types.insert(zone.geometry().wkbType()).second)
            samples.push_back(zone.geometry());
    return samples;
}

} // namespace

ZoneLayer::ZoneLayer(VectorInput input, const Progress &progress)
    : m_input(std::move(input)), m_read(readPolygons(m_input, true, progress))
{
    if (m_read.features.empty())
        refuse("There are no zones in {}. Check its filter and selection.", m_input.label);
}

std::vector<QgsGeometry> ZoneLayer::shapesIn(const Plane &plane, const Progress &progress) const
{
    std::vector<QgsGeometry> shapes = m_read.shapes;
    projectAndRepair(shapes, m_input, plane, progress);
    return shapes;
}

QStringList ZoneLayer::names() const
{
    QStringList names = namesOfFeatures(m_read.features);
    for (auto k = names.size(); k < length(m_read.features); ++k)
        names << QString::number(k + 1);
    return names;
}

void ZoneLayer::expect(Run &run, const char *output, const Plane &plane, const QStringList &ourFields) const
{
    const QgsFields theirs = m_input.source->fields();
    const FeatureLayout layout{withOurFields(theirs, realFields(ourFields)), theirs.size(), m_input.source->wkbType(),
                               plane.assumed(m_input.crs)};
    run.expectFeatures(output, layout, samplesOf(m_read.features), run.progress());
}

void ZoneLayer::write(Run &run, const char *output, const std::function<std::vector<double>(Index)> &valuesOf,
                      const QByteArray &style, const Progress &progress) const
{
    const auto feature = [&](Index k) {
        const QgsFeature &theirs = m_read.features[k];
        return featureOf(theirs.geometry(), valuesOf(k), theirs.attributes());
    };
    run.write(output, {length(m_read.features), feature}, progress, style);
}

} // namespace ppkrige
