#pragma once

#include "../stored_layers.h"

namespace ppkrige {

/// What a run reads, and must therefore not replace.
class ProtectedInputs {
public:
    void add(const QString &parameter, const LayerLocation &location);

    /// Refuses a file that is an input, or that an input needs.
    void requireNotFile(const QString &path) const;
    /// The same for one of the layers in a file.
    void requireNotLayer(const QString &path, const std::vector<StoredLayer> &layers, std::size_t index) const;
    /// The same for a table on a server, as Processing names it: postgres://dbname=…
    void requireNotTable(const QString &destination) const;

private:
    struct Input {
        QString parameter;
        LayerLocation location;
    };
    std::vector<Input> m_inputs;
};

} // namespace ppkrige
