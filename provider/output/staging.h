#pragma once

#include "core/support/progress.h"
#include "staged_output.h"

#include <list>
#include <map>

namespace ppkrige {

/// Lets a run's files appear whole or not at all: each is written in a hidden folder, and all are moved into place
/// together. Whatever was not committed is removed.
class Staging {
public:
    explicit Staging(const ProtectedInputs &inputs) : m_inputs(inputs) {}

    /// Refuses at once a destination that cannot be written, or that another output has.
    StagedOutput &stage(const Target &target);
    /// Refuses if what has been written so far could not be committed.
    void requirePlaceable() const;
    /// For each output, the source by which QGIS opens it.
    std::map<const StagedOutput *, QString> commit(const Progress &progress);

private:
    const ProtectedInputs &m_inputs;
    std::list<StagedOutput> m_outputs;
};

void writeFile(const StagedOutput &output, const QByteArray &content);

} // namespace ppkrige
