#include "staging.h"

#include "../messages.h"
#include "../system/renames.h"
#include "container.h"
#include "core/support/ranges.h"
#include "paths.h"

#include <QCryptographicHash>
#include <QDir>
#include <QLockFile>

namespace ppkrige {
namespace {

/// Keeps other runs, in any process, from the files that share a name up to their endings. The locks are taken in
/// the order of their paths, so that no two runs can wait for each other.
std::list<QLockFile> lockDestinations(const std::list<StagedOutput> &outputs, const Progress &progress)
{
    std::map<QString, std::pair<QString, QString>> destinations;
    for (const StagedOutput &output : outputs) {
        const QByteArray name = output.destination().baseName().toLower().toUtf8();
        const QString digest = QCryptographicHash::hash(name, QCryptographicHash::Sha1).toHex().left(12);
        const QString path = output.destination().dir().filePath(".ppkrige-" + digest + ".lock");
        destinations[keyOfPath(path)] = {path, output.target().path};
    }
    std::list<QLockFile> locks;
    for (const auto &entry : destinations) {
        const auto &[path, destination] = entry.second;
        for (QLockFile &lock = locks.emplace_back(path); !lock.tryLock(200); progress.check())
            if (lock.error() != QLockFile::LockFailedError)
                refuseToWrite(destination, tr("no file can be made beside it"));
    }
    return locks;
}

bool shareContainer(const StagedOutput &one, const StagedOutput &other)
{
    return keyOfPath(one.destination().filePath()) == keyOfPath(other.destination().filePath()) &&
           one.target().canJoin() && other.target().canJoin() &&
           one.target().layer.compare(other.target().layer, Qt::CaseInsensitive) != 0;
}

void require(const std::error_code &fault, const StagedOutput &output)
{
    if (fault)
        refuseToWrite(output.target().path, QString::fromLocal8Bit(fault.message().c_str()));
}

void moveIntoPlace(const StagedOutput &output, const Placement &placement, Renames &renames)
{
    const auto aside = [&](const QString &name) { return nativePath(output.spare("earlier-" + name)); };
    for (const QString &path : placement.stale)
        require(renames.remove(nativePath(path), aside(QFileInfo(path).fileName())), output);
    for (const QString &name : placement.files)
        require(renames.replace(nativePath(output.destination().dir().filePath(name)), nativePath(output.beside(name)),
                                aside(name)),
                output);
}

/// Otherwise a run to a result that is still in the project would fail only after all its work.
void requireClosed(const StagedOutput &output, const Placement &placement)
{
    QStringList paths = placement.stale;
    for (const QString &name : placement.files)
        paths << output.destination().dir().filePath(name);
    for (const QString &path : paths)
        if (isHeldOpen(nativePath(path)))
            refuse("{} is open in QGIS or in another program, and Windows cannot replace an open file. Remove its "
                   "layer from the project or close that program, or give the output another name.",
                   path);
}

void join(const StagedOutput &output, const Placement &placement, Renames &renames, const Progress &progress)
{
    Target target = output.target();
    target.layer = placement.layer;
    // A File Geodatabase only mimics transactions, so its layer is replaced in a copy, which then takes its place.
    if (target.driver == "OpenFileGDB" && placement.replacesLayer) {
        const QString name = output.destination().fileName();
        const auto folder = nativePath(output.destination().filePath());
        std::error_code fault;
        std::filesystem::copy(folder, nativePath(output.spare(name)), std::filesystem::copy_options::recursive, fault);
        require(fault, output);
        addToContainer(output.path(), output.spare(name), target, true);
        require(renames.replace(folder, nativePath(output.spare(name)), nativePath(output.spare("earlier-" + name))),
                output);
    } else {
        addToContainer(output.path(), target.path, target, placement.replacesLayer);
    }
    QStringList others;
    for (const StoredLayer &layer : placement.kept)
        if (layer.name != "layer_styles")
            others << layer.name;
    if (!target.isPartOfFile && !others.isEmpty())
        progress.warn(say(R"({} holds other layers ({}), so it was not replaced: the output is its layer "{}"{}.)",
                          target.path, listed(others), target.layer,
                          placement.replacesLayer ? say(", in place of the earlier one") : ""));
}

QString sourceOf(const Target &target, const QString &layer)
{
    const std::vector<StoredLayer> layers = target.canJoin() ? layersIn(target.path) : std::vector<StoredLayer>();
    const auto alike = countIf(layers, [&](const StoredLayer &stored) { return stored.raster == target.raster; });
    if (target.raster)
        return alike > 1 ? rasterSourceIn(target.path, layer) : target.path;
    return alike > 1 || (target.isPartOfFile && target.canJoin()) ? target.path + "|layername=" + layer : target.path;
}

} // namespace

StagedOutput &Staging::stage(const Target &target)
{
    m_outputs.emplace_back(target, m_inputs);
    requirePlaceable();
    return m_outputs.back();
}

void Staging::requirePlaceable() const
{
    std::multimap<QString, const StagedOutput *> writers;
    for (const StagedOutput &output : m_outputs) {
        const Placement placement = output.placement();
        requireClosed(output, placement);
        const QStringList &files = placement.files;
        for (const QString &name : files.isEmpty() ? QStringList{output.destination().fileName()} : files) {
            const QString path = output.destination().dir().filePath(name);
            const bool isMain = path == output.destination().filePath();
            for (auto [other, end] = writers.equal_range(keyOfPath(path)); other != end; ++other)
                if (isMain ? !shareContainer(output, *other->second)
                           : QFileInfo::exists(other->second->beside(name)) &&
                                 !saySame(output.beside(name), other->second->beside(name)))
                    refuse("Two outputs are both to be written to {}. Give each a name of its own.", path);
            writers.emplace(keyOfPath(path), &output);
        }
    }
}

std::map<const StagedOutput *, QString> Staging::commit(const Progress &progress)
{
    for (const StagedOutput &output : m_outputs)
        output.requireRoom();
    const std::list<QLockFile> locks = lockDestinations(m_outputs, progress);
    requirePlaceable();
    std::map<const StagedOutput *, QString> sources;
    std::vector<const StagedOutput *> joining;
    Renames renames;
    try {
        for (const StagedOutput &output : m_outputs) {
            const Placement placement = output.placement();
            sources[&output] = placement.layer;
            if (placement.joins)
                joining.push_back(&output);
            else
                moveIntoPlace(output, placement, renames);
        }
        // These come last, since they cannot be taken back.
        for (const StagedOutput *output : joining)
            join(*output, output->placement(), renames, progress);
    } catch (const InputError &error) {
        if (renames.undo())
            throw;
        for (StagedOutput &output : m_outputs)
            output.abandon();
        refuse("{} Some earlier files could not be put back, and are in the hidden folders .ppkrige-… beside them.",
               error.what());
    }
    for (auto &[output, source] : sources)
        source = sourceOf(output->target(), source);
    return sources;
}

void writeFile(const StagedOutput &output, const QByteArray &content)
{
    QFile file(output.path());
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.flush())
        refuseToWrite(output.target().path, file.errorString());
}

} // namespace ppkrige
