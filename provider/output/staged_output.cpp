#include "staged_output.h"

#include "../gdal_support.h"
#include "../messages.h"
#include "core/support/ranges.h"
#include "sidecars.h"

#include <QDir>
#include <QDirIterator>

namespace ppkrige {
namespace {

QFileInfo resolved(const QString &path)
{
    const QFileInfo given(path);
    if (given.exists())
        return QFileInfo(given.canonicalFilePath());
    const QString folder = given.dir().canonicalPath();
    return QFileInfo(QDir(folder.isEmpty() ? given.absolutePath() : folder).filePath(given.fileName()));
}

QByteArray startOf(const QString &path, qint64 bytes)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.read(bytes) : QByteArray();
}

/// A folder is replaced only if it is a dataset of the output's own format.
bool isDatasetOf(const Target &target)
{
    const GdalErrors unheard;
    const Dataset dataset = openDataset(target.path, GDAL_OF_RASTER | GDAL_OF_VECTOR);
    return dataset && (target.canJoin() || target.driver == "Zarr") &&
           target.driver == GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
}

/// A database that is locked, damaged or in the midst of a transaction seems to lack layers, and would be replaced.
std::vector<StoredLayer> allLayersIn(const QString &path)
{
    if (startOf(path, 15) != "SQLite format 3")
        return layersIn(path);
    const GdalErrors errors;
    constexpr unsigned toWrite = GDAL_OF_RASTER | GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR;
    // Only a writer takes back the transaction of a run that was killed.
    if (QFileInfo::exists(path + "-journal"))
        openDataset(path, toWrite);
    std::vector<StoredLayer> layers = isLocked(errors.first()) ? std::vector<StoredLayer>() : layersHeardIn(path);
    if (isLocked(errors.first()))
        refuseToWrite(path, errors.first());
    if (layers.empty() && (!openDataset(path, toWrite) || errors.any()))
        refuseToWrite(path, tr("it is a database that does not open, and may hold other layers ({})", errors.first()));
    return layers;
}

/// Why the file cannot grow by so much. Empty if it can.
QString obstacleToGrowing(const QString &path, qint64 bytes)
{
    QFile file(path);
    const qint64 size = file.size();
    const QByteArray block(1 << 14, '\0');
    // Buffered, a write that is cut short has no error to tell.
    bool grows = file.open(QIODevice::Append | QIODevice::Unbuffered);
    while (grows && file.size() < size + bytes)
        grows = file.write(block) > 0;
    return grows && file.resize(size) ? QString() : file.errorString();
}

} // namespace

bool saySame(const QString &one, const QString &other)
{
    constexpr qint64 small = 1 << 16;
    const QByteArray content = startOf(one, small);
    return QFileInfo::exists(other) && content.size() < small &&
           content.simplified() == startOf(other, small).simplified();
}

StagedOutput::StagedOutput(Target target, const ProtectedInputs &inputs)
    : m_target(std::move(target)), m_inputs(inputs), m_destination(resolved(m_target.path)),
      m_folder(m_destination.dir().filePath(".ppkrige-XXXXXX"))
{
    if (m_destination.exists() && !m_destination.isFile() && !(m_destination.isDir() && isDatasetOf(m_target)))
        refuseToWrite(m_target.path, tr("it is not an ordinary file"));
    if (m_destination.exists() && !m_destination.isWritable())
        refuseToWrite(m_target.path, tr("it is read-only"));
    if (!m_folder.isValid())
        refuseToWrite(m_target.path, m_folder.errorString());
#ifdef Q_OS_WIN
    // Qt 6 keeps a temporary folder to its owner, and the files made in it would stay so when they are moved out.
    if (QDir().rmdir(m_folder.path()))
        QDir().mkdir(m_folder.path());
#endif
    clear();
}

QString StagedOutput::beside(const QString &name) const { return m_folder.filePath("new/" + name); }

void StagedOutput::clear() const
{
    QDir(beside({})).removeRecursively();
    QDir(m_folder.path()).mkdir("new");
}

void StagedOutput::findOtherLayers(Placement &placement, const std::vector<StoredLayer> &written) const
{
    const QString path = m_destination.filePath();
    const std::vector<StoredLayer> layers = allLayersIn(path);
    if (!m_target.canJoin()) {
        const auto used = countIf(layers, [](const auto &layer) { return !layer.empty; });
        if (m_target.isPartOfFile && QFileInfo::exists(path))
            refuse("An output cannot be added to {}: that format is only written whole. Use a GeoPackage, or a file "
                   "of its own.",
                   m_target.path);
        if (used > 1)
            refuse("The output {} would replace a file of {} layers, sheets or rasters. Give it another name, or "
                   "delete that file first.",
                   m_target.path, used);
        return;
    }
    for (std::size_t k = 0; k < layers.size(); ++k) {
        if (layers[k].name.compare(placement.layer, Qt::CaseInsensitive) != 0) {
            placement.kept.push_back(layers[k]);
            continue;
        }
        if (layers[k].raster != m_target.raster)
            refuse(R"(The output would replace the {} "{}" in {}. Give it another name, as in {}|layername=NAME.)",
                   layers[k].raster ? say("raster") : say("vector layer"), layers[k].name, m_target.path,
                   m_target.path);
        m_inputs.requireNotLayer(path, layers, k);
        // The first layer of a file often has the file's name, and nobody asked to replace that one alone.
        if (!m_target.isPartOfFile && layers.size() > 1 && !written.empty() &&
            written.front().fields != layers[k].fields)
            refuse(R"(The output would replace the layer "{}" of {}, which is no earlier result of this kind. Give )"
                   "it another name, as in {}|layername=NAME.",
                   layers[k].name, m_target.path, m_target.path);
        placement.replacesLayer = true;
    }
    placement.joins = !placement.kept.empty() || (m_target.isPartOfFile && placement.replacesLayer);
    const bool isSpatial = anyOf(layers, [](const auto &layer) { return layer.hasGeometry; });
    if (placement.joins && m_target.driver == "SQLite" && m_target.hasGeometry && !isSpatial)
        refuse("{} is a database without geometry, in which the output would lose its own. Use a GeoPackage, or a file "
               "of its own.",
               m_target.path);
}

void StagedOutput::requireReplaceable(const QString &name, const QStringList &all) const
{
    const QDir folder = m_destination.dir();
    const QFileInfo file(folder.filePath(name));
    const bool isMain = name == m_destination.fileName();
    if (!isMain && saySame(beside(name), file.filePath()))
        return;
    m_inputs.requireNotFile(file.filePath());
    if (const QString owner = otherOwnerOf(file, m_destination); !owner.isEmpty())
        refuse("The output {} needs the file {}, and so does {}. Give the output another name, before its ending too.",
               m_target.path, name, owner);
    // Several of a dataset's files are what is left of an earlier one.
    const auto present = countIf(all, [&](const QString &part) { return folder.exists(part); });
    if (!isMain && file.exists() && (file.isDir() || (present == 1 && canStandAlone(file))))
        refuse("The output {} needs the file {}, which is there already and is no part of it. Give the output "
               "another name, before its ending too.",
               m_target.path, name);
}

Placement StagedOutput::placement() const
{
    Placement placement;
    const std::vector<StoredLayer> written = m_target.canJoin() ? layersIn(path()) : std::vector<StoredLayer>();
    placement.layer = written.empty() ? m_target.layer : written.front().name;
    if (!m_target.isPartOfFile)
        m_inputs.requireNotFile(m_destination.filePath());
    findOtherLayers(placement, written);
    if (placement.joins)
        return placement;

    placement.files = QDir(beside({})).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
    placement.files.removeAll(m_destination.fileName());
    // A GeoPackage holds its own metadata, which GDAL 3.12 repeats beside it whenever a raster of it is opened.
    if (m_target.driver == "GPKG")
        placement.files.removeAll(m_destination.fileName() + ".aux.xml");
    placement.files << m_destination.fileName();
    for (const QString &name : placement.files)
        requireReplaceable(name, placement.files);
    for (const QString &sidecar : sidecarsOf(m_destination))
        if (!placement.files.contains(QFileInfo(sidecar).fileName()))
            placement.stale << sidecar;
    return placement;
}

void StagedOutput::requireRoom() const
{
    for (QDirIterator files(beside({}), QDir::Files | QDir::Hidden, QDirIterator::Subdirectories); files.hasNext();)
        if (const QString obstacle = obstacleToGrowing(files.next(), 1 << 14); !obstacle.isEmpty())
            refuseToWrite(m_target.path, obstacle);
}

void StagedOutput::refuseFormat(const QString &fault) const
{
    // A writer that meets a full disk often removes what it wrote, and so leaves a little room.
    const qint64 room = std::max<qint64>(4 << 20, QFileInfo(path()).size());
    if (const QString obstacle = obstacleToGrowing(spare("room"), room); !obstacle.isEmpty())
        refuseToWrite(m_target.path, obstacle);
    refuse("The output {} is in a format that cannot hold the result: {}. Give it the ending {}{}.", m_target.path,
           withoutSql(fault), m_target.raster ? ".tif" : ".gpkg",
           m_target.raster && !m_target.options.isEmpty() ? say(", or change the creation options") : "");
}

} // namespace ppkrige
