#include "header.h"

#include "../../messages.h"
#include "coordinate_names.h"

#include <QRegularExpression>

namespace ppkrige {
namespace {

using Kind = CoordinatePair::Kind;

/// Enough for any title or preamble, and for the data below it to show their decimal mark.
constexpr std::size_t rowsInHead = 400;

std::vector<Row> headOf(const Sheet &sheet, const Progress &progress)
{
    std::vector<Row> head;
    sheet.forEachRow(progress.silent(), [&](const Row &row) {
        head.push_back(row);
        return head.size() < rowsInHead;
    });
    return head;
}

/// The dialog offers the names that QGIS sees: numbers if a title hides the header, and � for letters of a code page.
int columnNamed(const QStringList &header, const QString &name)
{
    if (name.isEmpty() || header.contains(name.simplified()))
        return name.isEmpty() ? -1 : static_cast<int>(header.indexOf(name.simplified()));
    static const QRegularExpression undecoded(R"((?:\\?\x{fffd})+)");
    const QRegularExpression pattern(
        '^' + QRegularExpression::escape(name.simplified()).replace(undecoded, "[^ -~]+") + '$',
        QRegularExpression::CaseInsensitiveOption | QRegularExpression::UseUnicodePropertiesOption);
    if (const auto found = header.indexOf(pattern); found >= 0)
        return static_cast<int>(found);
    static const QRegularExpression numbered(R"(^field_?([1-9]\d{0,3})$)", QRegularExpression::CaseInsensitiveOption);
    return numbered.match(name).captured(1).toInt() - 1;
}

template <class Test> void preferIfAny(std::vector<CoordinatePair> &pairs, Test isPreferred)
{
    if (std::any_of(pairs.begin(), pairs.end(), isPreferred))
        pairs.erase(std::remove_if(pairs.begin(), pairs.end(), std::not_fn(isPreferred)), pairs.end());
}

/// More than one is left if the header does not say which is meant.
std::vector<CoordinatePair> pairsIn(const QStringList &header, const TableRequest &request)
{
    const int x = columnNamed(header, request.xField);
    const int y = columnNamed(header, request.yField);
    if (x >= 0 && y >= 0) {
        const std::vector<CoordinatePair> named = coordinatePairsIn({header.value(x), header.value(y)});
        return {{x, y, named.empty() ? Kind::Plain : named.front().kind, {}}};
    }
    std::vector<CoordinatePair> pairs;
    for (const CoordinatePair &pair : coordinatePairsIn(header))
        if ((request.xField.isEmpty() || pair.x == x) && (request.yField.isEmpty() || pair.y == y))
            pairs.push_back(pair);
    // Whole degrees beside their minutes are no coordinates.
    if (std::any_of(pairs.begin(), pairs.end(), [](const auto &pair) { return pair.qualifier.startsWith("min"); }))
        return pairs;
    preferIfAny(pairs, [](const CoordinatePair &pair) { return pair.kind != Kind::Initials; });
    if (request.crs.isValid())
        preferIfAny(pairs, [&](const auto &pair) { return pair.isInDegrees() == request.crs.isGeographic(); });
    preferIfAny(pairs, [](const auto &pair) { return pair.kind == Kind::Degrees && pair.qualifier.isEmpty(); });
    return pairs;
}

/// What one sheet makes of the table.
struct Attempt {
    TableLayout layout;
    std::vector<CoordinatePair> pairs;
    bool hasData = false;
    /// The row that looks most like a header, for a message if there is none.
    QStringList mostWords;

    int merit() const
    {
        // Spaces split a title too, so they must lead to numbers.
        if (pairs.empty() || (layout.sheet.kind == Sheet::Kind::Spaced && !hasData))
            return 0;
        return 1 + (hasData ? 2 : 0) + (layout.count >= 0 ? 1 : 0);
    }
};

Attempt attemptOn(const Sheet &sheet, const TableRequest &request, const CountField &countField,
                  const Progress &progress)
{
    Attempt attempt;
    TableLayout &layout = attempt.layout;
    layout.sheet = sheet;
    const auto tryHeader = [&](const QStringList &header, Index rowsAbove) {
        const std::vector<CoordinatePair> pairs = pairsIn(header, request);
        // A row of units below the header, such as degrees_east, can pass for one.
        const bool isWorse = !layout.header.isEmpty() && !pairs.empty() &&
                             ((layout.count >= 0 && columnNamed(header, countField.name) < 0) ||
                              (layout.distance >= 0 && columnNamed(header, countField.distanceName) < 0) ||
                              (pairs.front().x == layout.x && pairs.front().y == layout.y &&
                               pairs.front().kind > attempt.pairs.front().kind));
        if (pairs.empty() || isWorse)
            return;
        attempt.pairs = pairs;
        layout.header = header;
        layout.rowsAbove = rowsAbove;
        layout.x = pairs.front().x;
        layout.y = pairs.front().y;
        layout.inDegrees = pairs.front().isInDegrees();
        layout.count = columnNamed(header, countField.name);
        layout.effort = columnNamed(header, countField.effortName);
        layout.distance = columnNamed(header, countField.distanceName);
    };
    tryHeader({}, 0);
    // GDAL gives a workbook's numbers as text with a point, in a column that also holds its name.
    if (!sheet.name.isEmpty())
        layout.countMark.note(numeralOf(QString("0.5")));
    const std::vector<Row> head = headOf(sheet, progress);
    for (Index k = 0; k < length(head); ++k) {
        const Numeral x = coordinateOf(head[k].cell(layout.x));
        const Numeral y = coordinateOf(head[k].cell(layout.y));
        attempt.hasData = attempt.hasData || (x.isNumber() && y.isNumber());
        if (attempt.hasData) {
            layout.coordinateMark.note(x);
            layout.coordinateMark.note(y);
            layout.countMark.note(numeralOf(head[k].cell(layout.count)));
            layout.countMark.note(numeralOf(head[k].cell(layout.effort)));
            layout.countMark.note(numeralOf(head[k].cell(layout.distance)));
            continue;
        }
        const QStringList texts = textsOf(head[k]);
        QStringList words = texts;
        words.removeAll({});
        if (words.size() > 1)
            tryHeader(texts, k + 1);
        const bool hasNumbers =
            std::any_of(words.begin(), words.end(), [](const auto &w) { return numeralOf(w).isNumber(); });
        if (words.size() > attempt.mostWords.size() && (!hasNumbers || attempt.mostWords.size() < 2))
            attempt.mostWords = words;
    }
    return attempt;
}

[[noreturn]] void refuseWithoutHeader(const std::vector<Attempt> &attempts, const VectorInput &input,
                                      const TableRequest &request)
{
    QStringList columns;
    // The first way to split it that gives several columns, since a decimal comma or a space would give more.
    for (const Attempt &attempt : attempts)
        if (columns.size() < 2 && attempt.mostWords.size() > columns.size())
            columns = attempt.mostWords;
    if (columns.isEmpty())
        refuse("There are no points in {}: the table is empty.", input.label);
    for (const QString &name : {request.xField, request.yField})
        if (!name.isEmpty() && columnNamed(columns, name) < 0)
            refuse(R"(There is no column "{}" in {}. Its columns are: {}.)", name, input.label, listed(columns));
    refuse("It is not clear which columns of {} are the coordinates. Its columns are: {}. Choose two as X_FIELD "
           "(longitude or easting) and Y_FIELD, or without a header give their numbers, as in field_2.",
           input.label, listed(columns));
}

void requireClear(const Attempt &attempt, const VectorInput &input, const CountField &countField)
{
    const TableLayout &layout = attempt.layout;
    QStringList pairs;
    for (const CoordinatePair &pair : attempt.pairs)
        pairs << tr(R"("{}" and "{}")", layout.nameOf(pair.x), layout.nameOf(pair.y));
    if (pairs.size() > 1)
        refuse("Several columns of {} could be the coordinates: {}. Choose two as X_FIELD and Y_FIELD.", input.label,
               pairs.join("; "));
    if (layout.x == layout.y)
        refuse(R"(X_FIELD and Y_FIELD are both "{}". Choose two of the columns of {}: {}.)", layout.nameOf(layout.x),
               input.label, listed(layout.header));
    if (layout.count >= 0 && layout.header.count(layout.nameOf(layout.count)) > 1)
        refuse(R"(Several columns of {} are called "{}". Give the one with the counts a name of its own.)", input.label,
               layout.nameOf(layout.count));
    for (const auto &[name, column] : {std::pair{countField.name, layout.count},
                                       {countField.effortName, layout.effort},
                                       {countField.distanceName, layout.distance}})
        if (!name.isEmpty() && column < 0)
            refuse(R"(There is no field "{}" in {}. Its columns are: {}.)", name, input.label, listed(layout.header));
}

} // namespace

QString TableLayout::nameOf(int column) const
{
    return header.value(column).isEmpty() ? QString("field_%1").arg(column + 1) : header[column];
}

QStringList textsOf(const Row &row)
{
    QStringList texts;
    for (const QVariant &cell : row.cells)
        texts << cell.toString().simplified();
    return texts;
}

TableLayout layoutOf(const std::vector<Sheet> &sheets, const VectorInput &input, const TableRequest &request,
                     const CountField &countField, const Progress &progress)
{
    const int fullMerit = countField.name.isEmpty() ? 3 : 4;
    std::vector<Attempt> attempts;
    // Every worksheet is tried, to tell of those that are left out.
    for (const Sheet &sheet : sheets)
        if (attempts.empty() || attempts.back().merit() < fullMerit || !sheet.name.isEmpty())
            attempts.push_back(attemptOn(sheet, request, countField, progress));
    const auto best = std::max_element(attempts.begin(), attempts.end(),
                                       [](const Attempt &a, const Attempt &b) { return a.merit() < b.merit(); });
    if (best == attempts.end() || best->merit() == 0)
        refuseWithoutHeader(attempts, input, request);
    requireClear(*best, input, countField);

    QStringList others;
    for (const Attempt &attempt : attempts)
        if (attempt.hasData && attempt.layout.sheet.name != best->layout.sheet.name)
            others << attempt.layout.sheet.name;
    if (!others.isEmpty())
        progress.warn(say(R"(Only the sheet "{}" of {} is read, and there are coordinates in {} too. Put all on one )"
                          "sheet, or choose one, as in {}|layername={}.",
                          best->layout.sheet.name, input.label, listed(others), input.location.path, others.front()));
    return best->layout;
}

} // namespace ppkrige
