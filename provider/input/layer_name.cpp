#include "layer_name.h"

#include <QFileInfo>
#include <qgsmaplayer.h>

namespace ppkrige {

QString nameOf(const QgsMapLayer &layer)
{
    // A layer that Processing opens itself is named after its file, even if it is one of several in it. One that is
    // dragged in has the file's name before its own.
    const QFileInfo file(layer.source().section('|', 0, 0));
    const QString table = layer.source().section("|layername=", 1).section('|', 0, 0);
    const QStringList automatic{file.baseName(), file.completeBaseName(), file.fileName(),
                                file.completeBaseName() + " — " + table};
    if (!automatic.contains(layer.name()))
        return layer.name();
    return table.isEmpty() ? file.completeBaseName() : table;
}

} // namespace ppkrige
