#pragma once

#include <QFileInfo>

// Many formats are a main file with others beside it, and two datasets of one name can claim the same one.

namespace ppkrige {

/// The files beside `main` that would pass for those of a new dataset there: statistics, overviews, indexes, journals
/// and the like. Those of another dataset are not among them.
QStringList sidecarsOf(const QFileInfo &main);

/// The main file of a dataset other than `main` that `part` belongs to, or would if it were written. Empty if none.
QString otherOwnerOf(const QFileInfo &part, const QFileInfo &main);

/// Whether a file with this ending can be somebody's data on its own.
bool canStandAlone(const QFileInfo &part);

} // namespace ppkrige
