#include "../../messages.h"
#include "table.h"

namespace ppkrige {
namespace {

/// Enough for any title or preamble, and for the data below it to show their decimal mark.
QList<Row> headOf(const Sheet &sheet, const Progress &progress)
{
    QList<Row> head;
    Index cells = 0;
    sheet.forEachRow(progress.silent(), [&](const Row &row) {
        head << row;
        cells += row.cells.size();
        return head.size() < 400 && cells < 100000;
    });
    return head;
}

/// What one sheet makes of the table.
struct Attempt : TableLayout {
    std::vector<CoordinateColumns> candidates;
    bool hasData = false;
    /// The row that looks most like a header, for a message if there is none.
    QStringList mostWords;

    int merit() const
    {
        // Spaces split a title too, so they must lead to numbers. A row that is left unsplit can pass for a joint cell.
        if (candidates.empty() || (sheet.separator == ' ' && !hasData))
            return 0;
        return 1 + (hasData ? (x == y ? 2 : 4) : 0) + (record.count >= 0 ? 1 : 0);
    }

    void adopt(const QStringList &names, int above, const std::vector<CoordinateColumns> &found,
               const CountField &fields)
    {
        const RecordColumns named =
            RecordColumns::of(fields, [&](const QString &name) { return columnNamed(names, name); });
        // A row of units below the header, such as degrees_east, can pass for one.
        if (found.empty() || (!header.isEmpty() &&
                              ((record.count >= 0 && named.count < 0) || (record.distance >= 0 && named.distance < 0) ||
                               (found[0].x == x && found[0].y == y && found[0].kind > kind))))
            return;
        static_cast<CoordinateColumns &>(*this) = found.front();
        std::tie(candidates, header, rowsAbove, record) = std::tie(found, names, above, named);
    }

    /// R writes a name before each row, and none above those. A last column that nobody named looks much the same.
    bool hasRowNames(const QList<Row> &rows) const
    {
        Index named = 0;
        for (const Row &row : rows) {
            const bool isCounted = std::min(x, y) == 0 && row.cells.value(0).toInt() == named + 1;
            if (row.cells.size() > 1 &&
                (row.cells.size() != header.size() + 1 || (place(row) && !row.startsWithQuotedNumber && !isCounted)))
                return false;
            named += CoordinateColumns{x + 1, y + 1}.place(row) ? 1 : 0;
        }
        return named > 0;
    }

    void learnDecimalMarks(const QList<Row> &rows)
    {
        // GDAL gives a workbook's numbers as text with a point, in a column that also holds its name.
        if (!sheet.name.isEmpty() && sheet.separator.isNull())
            countMark.note(numeralOf(QString("0.5")));
        for (const Row &row : rows)
            if (hasData = hasData || place(row); hasData) {
                coordinateMark.note(of(row).first);
                coordinateMark.note(of(row).second);
                for (const int column : record.numbers())
                    countMark.note(numeralOf(row.cells.value(column)));
            }
    }
};

Attempt attemptOn(const Sheet &sheet, const TableRequest &request, const CountField &fields, const Progress &progress)
{
    Attempt attempt;
    attempt.sheet = sheet;
    attempt.adopt({}, 0, coordinateColumnsIn({}, request), fields);
    const QList<Row> head = headOf(sheet, progress);
    int wordiest = -1;
    for (int k = 0; k < head.size() && !attempt.place(head[k]); ++k) {
        QStringList names = head[k].texts();
        QStringList words = names;
        words.removeAll({});
        if (words.size() > 1)
            attempt.adopt(names, k + 1, coordinateColumnsIn(names, request), fields);
        names.prepend("");
        if (attempt.rowsAbove == k + 1 && attempt.hasRowNames(head.mid(k + 1)))
            attempt.adopt(names, k + 1, coordinateColumnsIn(names, request), fields);
        const auto isNumber = [](const QString &word) { return numeralOf(word).isNumber(); };
        if (words.size() > attempt.mostWords.size() &&
            (attempt.mostWords.size() < 2 || std::none_of(words.begin(), words.end(), isNumber)))
            std::tie(attempt.mostWords, wordiest) = std::pair(words, k);
    }
    static const QRegularExpression separator("[,;|]");
    if (const QStringList names = head.value(wordiest).texts();
        attempt.candidates.empty() && (names.size() > 1 || !names.value(0).contains(separator)))
        attempt.adopt(names, wordiest + 1, jointColumnsIn(names, head.mid(wordiest + 1), request), fields);
    attempt.learnDecimalMarks(head.mid(attempt.rowsAbove));
    return attempt;
}

[[noreturn]] void refuseWithoutHeader(const std::vector<Attempt> &attempts, const QString &label,
                                      const TableRequest &request)
{
    QStringList columns;
    // The first way to split it that gives several columns, since a decimal comma or a space would give more.
    for (const Attempt &attempt : attempts)
        if (columns.size() < 2 && attempt.mostWords.size() > columns.size())
            columns = attempt.mostWords;
    if (columns.isEmpty())
        refuse("There are no points in {}: the table is empty.", label);
    for (const QString &name : {request.xField, request.yField})
        if (!name.isEmpty() && columnNamed(columns, name) < 0)
            refuse(R"(There is no column "{}" in {}. Its columns are: {}.)", name, label, listed(columns));
    refuse("It is not clear which columns of {} are the coordinates. Its columns are: {}. Choose two as X_FIELD "
           "(longitude or easting) and Y_FIELD, or without a header give their numbers, as in field_2. If they are in "
           "another table, join the two first.",
           label, listed(columns));
}

void requireClear(const Attempt &table, const QString &label, const CountField &fields)
{
    QStringList pairs;
    for (const CoordinateColumns &pair : table.candidates)
        pairs << tr(pair.x == pair.y ? R"("{}")" : R"("{}" and "{}")", table.nameOf(pair.x), table.nameOf(pair.y));
    if (pairs.size() > 1)
        refuse("Several columns of {} could be the coordinates: {}. Choose them as X_FIELD and Y_FIELD.", label,
               pairs.join("; "));
    if (const int count = table.record.count; count >= 0 && table.header.count(table.nameOf(count)) > 1)
        refuse(R"(Several columns of {} are called "{}". Give the one with the counts a name of its own.)", label,
               table.nameOf(count));
    RecordColumns::of(fields, [&](const QString &name) {
        const int column = columnNamed(table.header, name);
        if (column < 0)
            refuse(R"(There is no field "{}" in {}. Its columns are: {}.)", name, label, listed(table.header));
        return column;
    });
}

} // namespace

QString TableLayout::nameOf(int column) const
{
    return header.value(column).isEmpty() ? QString("field_%1").arg(column + 1) : header[column];
}

QStringList Row::texts() const
{
    QStringList all;
    for (const QVariant &cell : cells)
        all << cell.toString().simplified();
    return all;
}

TableLayout layoutOf(const std::vector<Sheet> &sheets, const VectorInput &input, const TableRequest &request,
                     const CountField &countField, const Progress &progress)
{
    const int fullMerit = countField.name.isEmpty() ? 5 : 6;
    std::vector<Attempt> attempts;
    // Every worksheet and member is tried, to tell of those that are left out.
    for (const Sheet &sheet : sheets)
        if (attempts.empty() || attempts.back().merit() < fullMerit || sheet.name != attempts.back().sheet.name)
            attempts.push_back(attemptOn(sheet, request, countField, progress));
    const auto best = std::max_element(attempts.begin(), attempts.end(),
                                       [](const Attempt &a, const Attempt &b) { return a.merit() < b.merit(); });
    if (best == attempts.end() || best->merit() == 0)
        refuseWithoutHeader(attempts, input.label, request);
    requireClear(*best, input.label, countField);

    const QString &name = best->sheet.name;
    QStringList others;
    for (const Attempt &attempt : attempts)
        if (attempt.hasData && attempt.sheet.name != name && !others.contains(attempt.sheet.name))
            others << attempt.sheet.name;
    if (!others.isEmpty() && !best->sheet.separator.isNull())
        refuse("{} holds several tables: {}. Join them, or choose one, as in {}|layername={}.", input.label,
               listed(QStringList(name) + others), input.location.path, name);
    if (!others.isEmpty())
        progress.warn(say(R"(Only the sheet "{}" of {} is read, and there are coordinates in {} too. Put all on one )"
                          "sheet, or choose one, as in {}|layername={}.",
                          name, input.label, listed(others), input.location.path, others.front()));
    return static_cast<const TableLayout &>(*best);
}

} // namespace ppkrige
