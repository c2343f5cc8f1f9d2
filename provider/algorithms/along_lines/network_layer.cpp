#include "network_layer.h"

#include "../../compat.h"
#include "../../input/vector/search_effort.h"
#include "../../messages.h"
#include "core/support/ranges.h"

#include <qgsfeaturerequest.h>
#include <qgsprocessingutils.h>

namespace ppkrige {

NetworkLayer::NetworkLayer(const VectorInput &input, const QString &effortField, const Progress &progress)
{
    const auto refuseWithoutLines = [&] {
        refuse(
            R"(There are no lines in {}. Give the streets or rivers themselves; for outlines, use "Polygons to lines".)",
            input.label);
    };
    if (!input.hasGeometry())
        refuseWithoutLines();
    m_searches = readPaths(input, {0, effortField}, {}, {}, progress);
    std::vector<Search> &all = m_searches.all;
    const Index features = length(all);
    for (Search &search : all)
        eraseIf(search.paths, [](const PointPattern &path) { return path.size() < 2; });
    eraseIf(all, [](const Search &search) { return search.paths.empty(); });
    if (all.empty())
        refuseWithoutLines();
    if (length(all) < features)
        progress.warn(say("{} features of {} are no lines, or have no length, and are left out.",
                          features - length(all), input.label));
    requireEffort(all, effortField, input.label, progress);
    for (const Search &search : all)
        m_owners.resize(m_owners.size() + search.paths.size(), &search);

    // The pieces of a line share its values, so none of those can be a key.
    for (QgsField field : input.source->fields()) {
        field.setConstraints({});
        if (field.name().compare("fid", Qt::CaseInsensitive) == 0)
            while (input.source->fields().lookupField(field.name()) >= 0)
                field.setName("line_" + field.name().toLower());
        m_fields.append(field);
    }
    for (int field = m_fields.size() - 1, best = 1; field >= 0; --field) {
        const bool isText = m_fields.at(field).type() == compat::textField;
        if (const int fitness =
                isText ? 1 + static_cast<int>(m_fields.at(field).name().contains("name", Qt::CaseInsensitive)) : 0;
            fitness >= best) {
            best = fitness;
            m_nameField = field;
        }
    }
    forEachFeature(input, {}, progress.part(1, 1), [&](const QgsFeature &feature) {
        m_attributes.insert(feature.id(), feature.attributes());
        return true;
    });
}

std::vector<NetworkLine> NetworkLayer::linesIn(const Plane &plane, const Progress &progress) const
{
    std::vector<NetworkLine> lines;
    for (const PointPattern &path : pathsOf(m_searches, plane, progress))
        lines.push_back({verticesOf(path), std::fmax(0, m_owners[lines.size()]->effort)});
    return lines;
}

} // namespace ppkrige
