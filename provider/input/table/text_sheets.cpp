#include "../../messages.h"
#include "sheet.h"
#include "text_lines.h"

#include <QFileInfo>
#include <cpl_string.h>

#include <map>
#include <optional>

// GDAL's CSV reader is not used for the cells. It pairs quotes across lines wherever they stand, so an inch mark, the
// seconds of an angle or a stray quote in a GBIF export makes it swallow rows without a word.

namespace ppkrige {
namespace {

/// Splits lines into cells. A quote counts only if it opens a cell and another closes it; any other is a letter.
class Splitter {
public:
    Splitter(TextLines &lines, QChar separator) : m_lines(lines), m_separator(separator) {}

    bool next(Row &row)
    {
        if (!m_lines.peek())
            return false;
        row.number = m_lines.taken() + 1;
        row.cells.clear();
        Position at;
        while (true) {
            skipBlanks(at);
            if (isSpaced() && isAtEnd(at))
                break;
            row.cells.emplace_back(cellAt(at));
            if (isAtEnd(at))
                break;
            ++at.column;
        }
        m_lines.take(at.line + 1);
        m_width = std::max(m_width, length(row.cells));
        return true;
    }

private:
    struct Position {
        std::size_t line = 0;
        int column = 0;
    };

    bool isSpaced() const { return m_separator == ' '; }
    bool separates(QChar letter) const { return letter == m_separator || (isSpaced() && letter == '\t'); }
    bool isAtEnd(const Position &at) const { return at.column >= m_lines.peek(at.line)->size(); }
    QChar letterAt(const Position &at) const
    {
        return isAtEnd(at) ? QChar('\n') : m_lines.peek(at.line)->at(at.column);
    }

    void skipBlanks(Position &at) const
    {
        while (letterAt(at) == ' ' || (isSpaced() && letterAt(at) == '\t'))
            ++at.column;
    }

    QString cellAt(Position &at) const
    {
        if (letterAt(at) == '"')
            if (const std::optional<QString> quoted = quotedAt(at))
                return *quoted;
        const QString &line = *m_lines.peek(at.line);
        const int start = at.column;
        while (at.column < line.size() && !separates(line[at.column]))
            ++at.column;
        return line.mid(start, at.column - start);
    }

    /// Moves on only if the cell is properly closed.
    std::optional<QString> quotedAt(Position &start) const
    {
        constexpr std::size_t mostLines = 200;
        QString cell;
        for (Position at{start.line, start.column + 1}; at.line < mostLines && m_lines.peek(at.line);) {
            const QChar letter = letterAt(at);
            at = isAtEnd(at) ? Position{at.line + 1, 0} : Position{at.line, at.column + 1};
            if (letter != '"') {
                cell += letter;
            } else if (letterAt(at) == '"') {
                cell += letter;
                ++at.column;
            } else {
                if (!isSpaced())
                    skipBlanks(at);
                if (!(isAtEnd(at) || separates(letterAt(at))) || (at.line > start.line && holdsRows(cell)))
                    return {};
                start = at;
                return cell;
            }
        }
        return {};
    }

    /// Between two stray quotes in one column lie whole rows: as many separators for each line as a row has.
    bool holdsRows(const QString &cell) const
    {
        return m_width > 1 && cell.count(m_separator) >= cell.count('\n') * (m_width - 1) &&
               (m_separator != ',' || !cell.contains(", "));
    }

    TextLines &m_lines;
    QChar m_separator;
    Index m_width = 0;
};

/// An archive stands for its CSV, or else for its largest text: downloads come with small ones of terms and codes.
QString pathOfText(const VectorInput &input)
{
    const LayerLocation &location = input.location;
    QString path = location.gdalPath;
    if (path == location.path && path.endsWith(".gz", Qt::CaseInsensitive))
        return "/vsigzip/" + path;
    if (path == location.path && path.endsWith(".zip", Qt::CaseInsensitive))
        path.prepend("/vsizip/");
    const CPLStringList members(VSIReadDir(path.toUtf8().constData()));
    QStringList tables;
    std::map<vsi_l_offset, QString> textsBySize;
    for (int k = 0; k < members.size(); ++k) {
        const QFileInfo member(QString::fromUtf8(members[k]));
        VSIStatBufL status{};
        if ((!location.layer.isEmpty() && location.layer != member.completeBaseName()) ||
            VSIStatL((path + '/' + member.fileName()).toUtf8().constData(), &status) != 0)
            continue;
        // A Darwin Core Archive has its records twice, and these are the ones that were interpreted.
        if (member.suffix().toLower() == "csv" || member.fileName() == "occurrence.txt")
            tables << member.fileName();
        else if (QStringList{"txt", "tsv"}.contains(member.suffix().toLower()))
            textsBySize[status.st_size] = member.fileName();
    }
    if (tables.size() > 1)
        refuse("{} holds several tables: {}. Unpack it, and give the one that is meant.", input.label, listed(tables));
    if (tables.isEmpty() && !textsBySize.empty())
        tables << textsBySize.rbegin()->second;
    if (tables.isEmpty() && path != location.gdalPath)
        refuse("The archive of {} is damaged, or holds no layer or table that can be read. Unpack it first.",
               input.label);
    return tables.isEmpty() ? path : path + '/' + tables.front();
}

} // namespace

std::vector<Sheet> sheetsOfText(const VectorInput &input)
{
    const QString path = pathOfText(input);
    const QList<QByteArray> encodings = encodingsOf(path);
    std::vector<Sheet> sheets;
    for (const QChar separator : QString("\t;,| "))
        for (const QByteArray &encoding : encodings) {
            Sheet &sheet = sheets.emplace_back();
            sheet.kind = separator == ' ' ? Sheet::Kind::Spaced : Sheet::Kind::Delimited;
            sheet.separator = separator;
            sheet.place = tr("on line {}", "{}");
            sheet.forEachRow = [=](const Progress &progress, const Sheet::Visit &visit) {
                TextLines lines(path, encoding);
                Splitter splitter(lines, separator);
                for (Row row; splitter.next(row) && visit(row);)
                    progress.check();
            };
        }
    return sheets;
}

} // namespace ppkrige
