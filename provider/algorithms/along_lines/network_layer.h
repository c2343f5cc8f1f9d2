#pragma once

#include "../../input/vector/searches.h"
#include "core/network/network.h"

#include <QHash>

namespace ppkrige {

/// The user's streets or rivers, which come back in pieces with their own fields.
class NetworkLayer {
public:
    /// Refuses a layer without lines.
    NetworkLayer(const VectorInput &input, const QString &effortField, const Progress &progress);

    const Footprint &footprint() const { return m_searches.footprint; }
    /// Each part of a feature is a line of its own.
    std::vector<NetworkLine> linesIn(const Plane &plane, const Progress &progress) const;

    const QgsFields &fields() const { return m_fields; }
    /// Of the line of that number.
    QgsAttributes attributesOf(Index line) const { return m_attributes.value(m_owners[line]->number); }
    /// From a field of text that is called a name, or else the first one. Empty without any.
    QString nameOf(Index line) const { return attributesOf(line).value(m_nameField).toString().simplified(); }

private:
    Searches m_searches;
    std::vector<const Search *> m_owners;
    QgsFields m_fields;
    QHash<QgsFeatureId, QgsAttributes> m_attributes;
    int m_nameField = -1;
};

} // namespace ppkrige
