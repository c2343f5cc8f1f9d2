#include "style_file.h"

#include "../gdal_support.h"
#include "../messages.h"
#include "../stored_layers.h"
#include "sidecars.h"

#include <QDir>
#include <QSaveFile>
#include <qgis.h>

namespace ppkrige {
namespace {

/// An attribute of the root, which QGIS drops when it saves a style itself.
constexpr const char *mark = "writtenByPpkrige";

QByteArray startOf(const QString &path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.read(1000) : QByteArray();
}

bool isRaster(const QFileInfo &file)
{
    // GDAL would read all of a table to see whether it is a grid.
    return !QStringList{"csv", "tsv", "txt"}.contains(file.suffix().toLower()) &&
           openDataset(file.filePath(), GDAL_OF_RASTER);
}

/// Whether another dataset would take up the output's style. A vector layer ignores that of a raster.
bool sharesItsName(const QFileInfo &output, bool asRaster)
{
    const GdalErrors unheard;
    const QStringList parts = sidecarsOf(output);
    const QStringList noLayers{"qml", "html", "htm", "xml", "pdf"};
    const QString stem = output.completeBaseName();
    const QStringList names = output.dir().entryList(QDir::AllEntries | QDir::NoDotAndDotDot, QDir::Unsorted);
    return std::any_of(names.begin(), names.end(), [&](const QString &name) {
        if (!name.startsWith(stem) || name == output.fileName())
            return false;
        const QFileInfo other(output.dir().filePath(name));
        return other.completeBaseName() == stem && !noLayers.contains(other.suffix().toLower()) &&
               !parts.contains(other.filePath()) &&
               (asRaster ? isRaster(other)
                         : GDALIdentifyDriver(other.filePath().toUtf8().constData(), nullptr) != nullptr);
    });
}

bool holdsOtherLayers(const Target &target) { return target.canJoin() && layersIn(target.path).size() > 1; }

} // namespace

QDomDocument emptyStyle()
{
    QDomDocument style;
    QDomElement root = style.createElement("qgis");
    // Without a version, QGIS would convert it from its oldest format.
    root.setAttribute("version", Qgis::version());
    root.setAttribute("styleCategories", "Symbology");
    root.setAttribute(mark, PPKRIGE_VERSION);
    style.appendChild(root);
    return style;
}

void saveStyle(const QByteArray &style, const Target &target, const Progress &progress)
{
    const QFileInfo output(target.path);
    const QString path = output.dir().filePath(output.completeBaseName() + ".qml");
    const QByteArray earlier = startOf(path);
    if (QFileInfo::exists(path) && !earlier.contains(mark))
        return;
    const bool isShared = holdsOtherLayers(target) || sharesItsName(output, target.raster);
    // Unless it is that of a raster beside this vector, it fits earlier values or would dress the wrong layer.
    if (target.raster || !isShared || !earlier.contains("<pipe>"))
        QFile::remove(path);
    if (style.isEmpty())
        return;
    if (isShared) {
        progress.inform(say("{} has no style file, since another layer shares its name up to the ending. For colours "
                            "whenever it is opened, give it a file and a name of its own.",
                            output.fileName()));
        return;
    }
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(style) != style.size() || !file.commit())
        progress.inform(
            say("The style {} could not be written: {}. The result itself is whole.", path, file.errorString()));
}

} // namespace ppkrige
