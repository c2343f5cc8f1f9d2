#include "../../messages.h"
#include "downloads.h"
#include "table.h"

#include <QFileInfo>
#include <cpl_string.h>

namespace ppkrige {
namespace {

bool endsIn(const QString &path, const QString &endings)
{
    return endings.split('|').contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

bool isWorkbook(const QString &path) { return endsIn(path, "xlsx|xlsm|xls|ods"); }

/// Of a text, or of the texts of an archive in any of its folders.
std::vector<Sheet> sheetsOfTexts(const VectorInput &input, bool wantsSearches)
{
    const LayerLocation &location = input.location;
    QString path = location.gdalPath;
    if (path == location.path && endsIn(path, "gz|zip"))
        path.prepend(endsIn(path, "gz") ? "/vsigzip/" : "/vsizip/");
    const CPLStringList members(VSIReadDirRecursive(path.toUtf8().constData()));
    if (members.empty() && !endsIn(path, "zip"))
        return sheetsOfText(path, {});
    std::map<FileOfDownload, std::vector<Sheet>> sheets;
    for (int k = 0; k < members.size(); ++k) {
        const QString member = QString::fromUtf8(members[k]);
        const bool isChosen = location.layer == member || location.layer == QFileInfo(member).completeBaseName();
        if (endsIn(member, "csv|tsv|psv|txt") && (isChosen || location.layer.isEmpty()))
            for (const Sheet &sheet : sheetsOfText(path, member))
                sheets[isChosen ? FileOfDownload::Records : roleOf(member)].push_back(sheet);
    }
    if (wantsSearches && sheets.count(FileOfDownload::Searches) > 0)
        return sheets[FileOfDownload::Searches];
    if (sheets[FileOfDownload::Records].empty())
        refuse("The archive of {} is damaged, or holds no such layer or text of records. Unpack it first.",
               input.label);
    return sheets[FileOfDownload::Records];
}

} // namespace

bool couldBeTable(const QString &path)
{
    return QFileInfo(path).isFile() &&
           (isWorkbook(path) || endsIn(path, "|csv|tsv|psv|txt|text|tab|dat|prn|xyz|zip|gz"));
}

std::vector<Sheet> sheetsOf(const VectorInput &input, bool wantsSearches, const Progress &progress)
{
    // The file itself where that is all there is to the layer, since QGIS misreads titles, separators and encodings.
    const bool readsFile = input.isAsStored && !input.location.path.isEmpty();
    if (readsFile && isWorkbook(input.location.path))
        return sheetsOfWorkbook(input);
    const bool isDelimited = input.location.provider == "delimitedtext";
    std::vector<Sheet> sheets;
    if (readsFile && (!input.source || input.storage == "CSV" || isDelimited))
        sheets = sheetsOfTexts(input, wantsSearches);
    else
        warnOfUnreadData(input, progress);
    // A delimited text layer can have been set up with a separator that we do not try.
    if (sheets.empty() || isDelimited)
        sheets.push_back(sheetOfLayer(input));
    return sheets;
}

} // namespace ppkrige
