#pragma once

#include "protected_inputs.h"
#include "target.h"

#include <QFileInfo>
#include <QTemporaryDir>

namespace ppkrige {

/// What putting an output in its place takes.
struct Placement {
    /// The names of the files or folders to move there, the main one last. None if the output joins a file.
    QStringList files;
    /// The paths of the earlier dataset's files that nothing replaces.
    QStringList stale;
    /// The output's name in the file, as the format spells it.
    QString layer;
    /// The file's other layers, which stay.
    std::vector<StoredLayer> kept;
    bool replacesLayer = false;
    /// Whether the output goes into the file that is there, and not in its place.
    bool joins = false;
};

/// An output in a hidden folder beside its destination. The folder goes when this does.
class StagedOutput {
public:
    /// Refuses at once a destination that cannot be written.
    StagedOutput(Target target, const ProtectedInputs &inputs);

    const Target &target() const { return m_target; }
    /// With links followed.
    const QFileInfo &destination() const { return m_destination; }
    /// Where to write, in place of the destination.
    QString path() const { return beside(m_destination.fileName()); }
    QString beside(const QString &name) const;
    /// A path in the hidden folder that is no part of the output.
    QString spare(const QString &name) const { return m_folder.filePath(name); }
    void clear() const;
    /// Leaves the folder on disk.
    void abandon() { m_folder.setAutoRemove(false); }

    /// For what has been written so far, and the destination as it is now. Refuses if that would lose anything but
    /// an earlier dataset or layer of the same name.
    Placement placement() const;
    /// Some of GDAL's writers carry on in silence when the disk is full. A file that cannot grow may have been cut.
    void requireRoom() const;
    /// For a format that lost or garbled part of what was written to it. A disk that is nearly full takes the blame.
    [[noreturn]] void refuseFormat(const QString &fault) const;

private:
    void findOtherLayers(Placement &placement, const std::vector<StoredLayer> &written) const;
    void requireReplaceable(const QString &name, const QStringList &all) const;

    Target m_target;
    const ProtectedInputs &m_inputs;
    QFileInfo m_destination;
    QTemporaryDir m_folder;
};

/// Whether two files say the same, white space apart. Only for small ones.
bool saySame(const QString &one, const QString &other);

} // namespace ppkrige
