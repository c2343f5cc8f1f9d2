#include "../../compat.h"
#include "../../messages.h"
#include "core/support/ranges.h"
#include "table.h"

#include <cmath>

namespace ppkrige {
namespace {

class RowReader {
public:
    RowReader(const TableLayout &layout, const VectorInput &input, const CountField &countField)
        : m_layout(layout), m_input(input), m_ofPlots(countField.ofPlots), m_zone(zoneColumnOf(layout)),
          m_records(countField, layout.header, layout.record, layout.sheet.place, layout.countMark),
          m_westwards(layout.inDegrees() && countsBackwards(layout.nameOf(layout.x), true)),
          m_southwards(layout.inDegrees() && countsBackwards(layout.nameOf(layout.y), false))
    {
        m_found.fromTable = true;
        m_found.columns = layout.header;
    }

    void add(const Row &row)
    {
        if (allOf(row.cells, compat::isBlank))
            return;
        const auto [x, y] = m_layout.of(row);
        if (!x.isNumber() || !y.isNumber())
            return addUnplaced(row, x.isNumber() ? m_layout.y : m_layout.x);
        requireAligned(row);
        static const QStringList sums{"total", "sum", "mean", "average", "summe", "mittelwert", "moyenne", "promedio"};
        const QString first = row.cells.value(0).toString().trimmed();
        if (sums.contains(first, Qt::CaseInsensitive)) {
            ++m_summaries;
            return;
        }
        ++(first.startsWith('#') ? m_hashed : m_unhashed);
        const Point place{valueOf(x, row, m_layout.x), valueOf(y, row, m_layout.y)};
        for (const auto &[degrees, column] : {std::pair(place.x, m_layout.x), std::pair(place.y, m_layout.y)})
            if (m_layout.inDegrees() && std::abs(degrees) > 360 && degrees == std::round(degrees))
                return addUnreadable(
                    row, column,
                    say("which is too large for degrees. If a spreadsheet dropped its decimal mark, import the "
                        "original again, with that column as text. For metres, give TABLE_CRS."));
        const std::optional<Record> record = m_records.read(row.cells, row.number);
        if (!record || !(m_ofPlots || m_found.admits(record->count)))
            return;
        m_found.add({m_westwards ? -std::abs(place.x) : place.x, m_southwards ? -std::abs(place.y) : place.y}, *record,
                    m_records);
        while (m_zone >= 0 && m_found.zones.size() < length(m_found.points))
            m_found.zones << row.cells.value(m_zone).toString().trimmed();
    }

    FoundPoints finish(const Progress &progress)
    {
        // A line of units or of totals is ordinary. More than that means a notation that we do not know.
        const Index read = length(m_found.points) + m_found.withoutCount + m_found.zeroCounts;
        const std::string unreadable =
            say("The coordinates in {} rows of {} are not numbers that can be used, such as {}", m_unreadable,
                m_input.label, m_firstUnreadable);
        if (m_unreadable > 0 && (read == 0 || m_unreadable > std::max<Index>(3, read / 20)))
            throw InputError(unreadable);
        if (m_unreadable > 0)
            progress.warn(say("{} Those rows are skipped.", unreadable));
        if (m_summaries > 0)
            progress.warn(
                say("{} rows of {} are named as a total or a mean, and are left out.", m_summaries, m_input.label));
        if (m_hashed > 0 && m_unhashed > 0)
            progress.warn(say("{} rows of {} start with #, and are read since they have coordinates. If they are meant "
                              "to be left out, remove them.",
                              m_hashed, m_input.label));
        m_records.report(m_input.label, progress);
        return std::move(m_found);
    }

private:
    std::string placeOf(const Row &row) const { return text(m_layout.sheet.place.toStdString(), row.number); }

    std::string cellInWords(const Row &row, int column) const
    {
        return say(R"("{}" {} in the column "{}")", row.cells.value(column).toString().left(60), placeOf(row),
                   m_layout.nameOf(column));
    }

    void addUnplaced(const Row &row, int column)
    {
        // Tables that were pasted together repeat their header.
        if (const QStringList texts = row.texts(); texts.contains(m_layout.nameOf(m_layout.x), Qt::CaseInsensitive) &&
                                                   texts.contains(m_layout.nameOf(m_layout.y), Qt::CaseInsensitive)) {
            for (const int wanted : {m_layout.x, m_layout.y, m_layout.record.count, m_layout.record.distance})
                if (texts.value(wanted).compare(m_layout.header.value(wanted), Qt::CaseInsensitive) != 0)
                    refuse("There is a second header in {}, {}, with its columns in another order. Put all rows under "
                           "one header.",
                           m_input.label, placeOf(row));
            return;
        }
        // Unlike the #N/A of a spreadsheet, or a number such as #12.
        if (const QString first = row.cells[0].toString(); first.startsWith(row.cells.size() == 1 ? "#" : "# "))
            return;
        if (isMissing(row.cells.value(column)))
            ++m_found.withoutPlace;
        else
            addUnreadable(row, column,
                          spreadsheetDamageOf(row.cells.value(column))
                              .value_or(say("which is in no known notation. Write it as 47.8623, 47,8623 or "
                                            "47°51'44\"N, or choose other columns as X_FIELD and Y_FIELD.")));
    }

    void addUnreadable(const Row &row, int column, const std::string &cause)
    {
        if (m_unreadable++ == 0)
            m_firstUnreadable = cellInWords(row, column) + ", " + cause;
    }

    /// A separator inside a value pushes the later cells along, and between spaces an empty cell pulls them back.
    void requireAligned(const Row &row)
    {
        const Index surplus = row.cells.size() - m_layout.header.size();
        m_firstSurplus = m_firstSurplus.value_or(surplus);
        if (m_layout.sheet.separator.isNull() || m_layout.header.isEmpty() || surplus == 0)
            return;
        const auto isNumberAt = [&](Index column) {
            return coordinateOf(row.cells.value(static_cast<int>(column))).isNumber();
        };
        const auto spillsOver = [&](int column, Index by) {
            return column >= 0 && isNumberAt(column + by) && column + by != m_layout.x && column + by != m_layout.y;
        };
        const bool endsBlank = surplus > 0 && surplus == m_firstSurplus &&
                               std::all_of(row.cells.end() - surplus, row.cells.end(), compat::isBlank);
        bool shifted = surplus < 0 && m_layout.sheet.separator == ' ';
        // Blank cells at the end may be a separator after every row, but whole numbers there are split decimals.
        const bool hasFractions =
            row.cells.value(m_layout.x).toString().contains('.') || m_layout.sheet.separator != ',';
        for (Index k = 1; k <= surplus && !(endsBlank && hasFractions); ++k)
            shifted = shifted || isNumberAt(std::max(m_layout.x, m_layout.y) + k) ||
                      spillsOver(m_layout.record.count, k) || spillsOver(m_layout.record.distance, k);
        if (shifted)
            refuse("The row {} of {} has {} cells, and the header has {}: {}. Name every column, row names too, fill "
                   "every cell, and "
                   "put quotes around values that hold the separator, such as decimal commas.",
                   placeOf(row), m_input.label, row.cells.size(), m_layout.header.size(), listed(m_layout.header));
    }

    double valueOf(const Numeral &numeral, const Row &row, int column) const
    {
        const double value = m_layout.coordinateMark.valueOf(numeral);
        if (!numeral.isAmbiguous() || !(m_layout.inDegrees() || std::isnan(value)))
            return value;
        // Degrees have no thousands, and semicolons are what goes with decimal commas.
        const bool hasPoint = numeral.asDecimal() == numeral.withPoint;
        if (!m_layout.inDegrees() && !hasPoint && m_layout.sheet.separator != ';')
            refuse("The coordinate {} of {} could be thousands or a decimal. Write the coordinates without a "
                   "separator of thousands, or with a decimal point.",
                   cellInWords(row, column), m_input.label);
        return numeral.asDecimal();
    }

    const TableLayout &m_layout;
    const VectorInput &m_input;
    bool m_ofPlots;
    int m_zone;
    RecordReader m_records;
    bool m_westwards, m_southwards;
    FoundPoints m_found;
    /// The cells beyond the header's in the first row of data.
    std::optional<Index> m_firstSurplus;
    Index m_hashed = 0, m_unhashed = 0, m_summaries = 0, m_unreadable = 0;
    std::string m_firstUnreadable;
};

} // namespace

FoundPoints pointsInRows(const TableLayout &layout, const VectorInput &input, const CountField &countField,
                         const Progress &progress)
{
    RowReader reader(layout, input, countField);
    Index rows = 0;
    layout.sheet.forEachRow(progress, [&](const Row &row) {
        if (++rows > layout.rowsAbove)
            reader.add(row);
        return true;
    });
    return reader.finish(progress);
}

} // namespace ppkrige
