#include "layer_name.h"

#include <QFileInfo>
#include <qgsmaplayer.h>

namespace ppkrige {

QString nameOf(const QgsMapLayer &layer)
{
    // A layer that Processing opens itself is named after its file, even if it is one of several in it.
    const QFileInfo file(layer.source().section('|', 0, 0));
    if (layer.name() != file.baseName() && layer.name() != file.completeBaseName() && layer.name() != file.fileName())
        return layer.name();
    const QString table = layer.source().section("|layername=", 1).section('|', 0, 0);
    return table.isEmpty() ? file.completeBaseName() : table;
}

} // namespace ppkrige
