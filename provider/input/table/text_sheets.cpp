#include "../../messages.h"
#include "sheet.h"
#include "text_lines.h"

#include <QFileInfo>
#include <cpl_string.h>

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

/// An archive, such as a download from GBIF, stands for the text in it that QGIS took.
QString pathOfText(const LayerLocation &location)
{
    const CPLStringList members(VSIReadDir(location.gdalPath.toUtf8().constData()));
    for (int k = 0; k < members.size(); ++k) {
        const QFileInfo member(QString::fromUtf8(members[k]));
        if (member.suffix().toLower() == "csv" &&
            (location.layer.isEmpty() || location.layer == member.completeBaseName()))
            return location.gdalPath + '/' + member.fileName();
    }
    return location.gdalPath;
}

} // namespace

std::vector<Sheet> sheetsOfText(const VectorInput &input)
{
    const QString path = pathOfText(input.location);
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
