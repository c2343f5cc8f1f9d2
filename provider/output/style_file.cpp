#include "styles.h"

#include "../gdal_support.h"
#include "../messages.h"
#include "../stored_layers.h"
#include "core/support/ranges.h"
#include "paths.h"
#include "sidecars.h"

#include <QDir>
#include <QSaveFile>
#include <QXmlStreamReader>
#include <qgis.h>
#include <qgsmaplayer.h>

namespace ppkrige {
namespace {

/// An attribute of the root that names the output's file. QGIS drops it when it saves a style itself.
constexpr const char *ownerAttribute = "writtenByPpkrigeFor";

QString pathOfStyle(const QFileInfo &output) { return output.dir().filePath(output.completeBaseName() + ".qml"); }

/// Empty unless the style is ours.
QString ownerOf(const QString &path)
{
    QFile file(path);
    QXmlStreamReader xml(&file);
    return file.open(QIODevice::ReadOnly) && xml.readNextStartElement()
               ? xml.attributes().value(ownerAttribute).toString()
               : QString();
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
    const QString stem = keyOfPath(output.completeBaseName());
    const QStringList names = output.dir().entryList(QDir::AllEntries | QDir::NoDotAndDotDot, QDir::Unsorted);
    return anyOf(names, [&](const QString &name) {
        if (!keyOfPath(name).startsWith(stem) || keyOfPath(name) == keyOfPath(output.fileName()))
            return false;
        const QFileInfo other(output.dir().filePath(name));
        return keyOfPath(other.completeBaseName()) == stem && !noLayers.contains(other.suffix().toLower()) &&
               !parts.contains(other.filePath()) &&
               (asRaster ? isRaster(other)
                         : GDALIdentifyDriver(other.filePath().toUtf8().constData(), nullptr) != nullptr);
    });
}

bool holdsOtherLayers(const Target &target) { return target.canJoin() && layersIn(target.path).size() > 1; }

} // namespace

void applyStyle(QgsMapLayer &layer, const QByteArray &style)
{
    if (QDomDocument document; document.setContent(style)) {
        QString unheard;
        layer.importNamedStyle(document, unheard, QgsMapLayer::Symbology | QgsMapLayer::Labeling);
        layer.triggerRepaint();
    }
}

QDomDocument emptyStyle(const char *categories)
{
    QDomDocument style;
    QDomElement root = style.createElement("qgis");
    // Without a version, QGIS would convert it from its oldest format.
    root.setAttribute("version", Qgis::version());
    root.setAttribute("styleCategories", categories);
    style.appendChild(root);
    return style;
}

std::optional<QByteArray> usersStyle(const Target &target)
{
    const QFileInfo output(target.path);
    QFile file(pathOfStyle(output));
    if (!file.open(QIODevice::ReadOnly) || !ownerOf(file.fileName()).isEmpty() || holdsOtherLayers(target) ||
        sharesItsName(output, false))
        return {};
    return file.readAll();
}

void saveStyle(const QByteArray &style, const Target &target, const Progress &progress)
{
    const QFileInfo output(target.path);
    const QString path = pathOfStyle(output);
    const QString owner = ownerOf(path);
    if (QFileInfo::exists(path) && owner.isEmpty())
        return;
    const bool isTaken =
        !owner.isEmpty() && keyOfPath(owner) != keyOfPath(output.fileName()) && output.dir().exists(owner);
    // It fits the earlier values, or would now dress a second layer too.
    if (!isTaken)
        QFile::remove(path);
    QDomDocument document;
    if (!document.setContent(style))
        return;
    if (isTaken || holdsOtherLayers(target) || sharesItsName(output, target.raster)) {
        progress.inform(say("{} has no style file, since another layer shares its name up to the ending. For colours "
                            "whenever it is opened, give it a file and a name of its own.",
                            output.fileName()));
        return;
    }
    document.documentElement().setAttribute(ownerAttribute, output.fileName());
    const QByteArray content = document.toByteArray();
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.commit())
        progress.inform(
            say("The style {} could not be written: {}. The result itself is whole.", path, file.errorString()));
}

} // namespace ppkrige
