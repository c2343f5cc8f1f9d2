#include "../../gdal_support.h"
#include "../../messages.h"
#include "table.h"

#include <QTextCodec>
#include <cpl_vsi.h>
#include <uchardet.h>

namespace ppkrige {
namespace {

/// The lines of a text of any size, however they end. The path may lead into an archive.
class Lines {
public:
    explicit Lines(const QString &path) : m_path(path), m_file(VSIFOpenL(path.toUtf8().constData(), "rb"), VSIFCloseL)
    {
        if (!m_file)
            refuse("The table {} cannot be opened. Check its path, and that no other program holds it.", path);
    }

    /// Whether there are more than so many lines in `ahead`, once enough has been read.
    bool exceed(int count)
    {
        while (ahead.size() <= count && !m_ended)
            readMore();
        return ahead.size() > count;
    }

    QStringList ahead;

private:
    static QTextCodec *codecOf(const QByteArray &bytes)
    {
        const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
        uchardet_handle_data(detector.get(), bytes.constData(), bytes.size());
        uchardet_data_end(detector.get());
        QTextCodec *codec = QTextCodec::codecForName(uchardet_get_charset(detector.get()));
        return codec ? codec : QTextCodec::codecForName("UTF-8");
    }

    void readMore()
    {
        constexpr int chunkBytes = 1 << 18;
        constexpr int longestLine = 1000000;
        const GdalErrors errors;
        QByteArray bytes(chunkBytes, '\0');
        bytes.resize(static_cast<int>(VSIFReadL(bytes.data(), 1, chunkBytes, m_file.get())));
        m_ended = bytes.size() < chunkBytes;
        // An archive admits to its end only when it is read beyond it.
        if (char beyond = 0;
            (m_ended && VSIFReadL(&beyond, 1, 1, m_file.get()) == 0 && VSIFEofL(m_file.get()) == 0) || errors.any())
            refuse("The table {} cannot be read to its end, so it may be damaged. Restore it, or save it again. {}",
                   m_path, errors.first());
        if (!m_decoder)
            m_decoder.reset(codecOf(bytes)->makeDecoder());
        // Files that were joined have a byte-order mark at each join, and those from DOS end in Ctrl-Z.
        static const QRegularExpression unprintable(R"([\x00\x1a\x{feff}])");
        static const QRegularExpression lineEnd(R"(\r?\n|\r(?!\z))");
        m_rest += m_decoder->toUnicode(bytes).remove(unprintable) + (m_ended ? "\n" : "");
        QStringList lines = m_rest.split(lineEnd);
        if (lines.front().size() > longestLine)
            refuse("The table {} has a line of over a million characters, which is the most. Save it with a line for "
                   "each record.",
                   m_path);
        m_rest = lines.takeLast();
        ahead += lines;
    }

    QString m_path;
    std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> m_file;
    std::unique_ptr<QTextDecoder> m_decoder;
    QString m_rest;
    bool m_ended = false;
};

/// GDAL splits the cells. It pairs quotes wherever they stand, so an inch mark, the seconds of an angle or a stray
/// quote would swallow cells or rows. Those that do not enclose a whole cell are hidden from it.
void forEachRowOfText(const QString &path, QChar separator, const Progress &progress, const Sheet::Visit &visit)
{
    const QString separators = separator == ' ' ? " \t" : QString(separator);
    const QString opened =
        QString(R"((?<=^|[%1]) *+"(?:[^"%2]++|"")*+)").arg(separators, separator == '\t' ? "\t" : "");
    const QRegularExpression quoted(opened + QString(R"(" *(?=[%1]|$))").arg(separators));
    const QRegularExpression unclosed(quoted.pattern() + "(*SKIP)(*FAIL)|" + opened + R"(\z)");
    const QRegularExpression stray(quoted.pattern() + R"((*SKIP)(*FAIL)|")");
    // As R writes one within a text, unlike the end of a quoted path.
    const QRegularExpression escaped(separator == ' ' ? R"(\\")" : QString(R"(\\"(?![%1]|$))").arg(separators));
    static const QRegularExpression rowName(R"(^"\d+")");
    const QChar hiddenQuote(0xff02);
    const int flags = CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES | (separator == ' ' ? 0 : CSLT_ALLOWEMPTYTOKENS);
    constexpr int mostLinesInCell = 200;
    int width = 0;
    const auto isWholeRow = [&](const QString &line) {
        return width > 1 && line.count(separator) - (separator == ',' ? line.count(", ") : 0) >= width - 1;
    };
    Lines lines(path);
    for (qint64 number = 1; lines.exceed(0); progress.check()) {
        QString record = lines.ahead.front();
        int spanned = 1;
        if (record.contains("\\\""))
            record.replace(escaped, hiddenQuote);
        const bool hasStray = record.contains('"') && record.contains(stray);
        while (hasStray && record.contains(unclosed) && spanned < mostLinesInCell && lines.exceed(spanned))
            record += '\n' + lines.ahead[spanned++];
        if (spanned > 1 && (QString(record).remove(quoted).contains('\n') ||
                            (isWholeRow(lines.ahead.front()) && isWholeRow(lines.ahead[spanned - 1])))) {
            record = lines.ahead.front();
            spanned = 1;
        }
        Row row{number, {}, record.startsWith('"') && record.contains(rowName)};
        if (hasStray)
            record.replace(stray, hiddenQuote);
        if (record.contains('"'))
            record.replace('\\', R"(\\)");
        const CPLStringList cells(CSLTokenizeString2(qUtf8Printable(record), qUtf8Printable(separators), flags));
        for (int k = 0; k < cells.size(); ++k)
            row.cells << QString::fromUtf8(cells[k]).replace(hiddenQuote, '"');
        width = std::max(width, cells.size());
        lines.ahead.erase(lines.ahead.begin(), lines.ahead.begin() + spanned);
        number += spanned;
        if (!visit(row))
            return;
    }
}

} // namespace

std::vector<Sheet> sheetsOfText(const QString &path, const QString &member)
{
    const QString whole = member.isEmpty() ? path : path + '/' + member;
    std::vector<Sheet> sheets;
    for (const QChar separator : QString("\t;,| ")) {
        const auto forEachRow = [=](const Progress &progress, const Sheet::Visit &visit) {
            forEachRowOfText(whole, separator, progress, visit);
        };
        sheets.push_back({tr("on line {}", "{}"), forEachRow, member, separator});
    }
    return sheets;
}

} // namespace ppkrige
