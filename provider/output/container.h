#pragma once

#include "target.h"

namespace ppkrige {

/// Copies the one layer of the file `staged` into the target's file, in place of any of its name there. The file is
/// changed where it lies, since programs that have it open would not follow a renamed one. That takes one transaction,
/// so a run that fails or is killed leaves the layers as they were. `path` is that of the target, or of a copy of it.
void addToContainer(const QString &staged, const QString &path, const Target &target, bool replaces);

} // namespace ppkrige
