#include "rows.h"

#include "../../compat.h"
#include "../../messages.h"
#include "coordinate_names.h"

#include <cmath>

namespace ppkrige {
namespace {

class RowReader {
public:
    RowReader(const TableLayout &layout, const VectorInput &input, const CountField &countField)
        : m_layout(layout), m_input(input), m_counts(countField, layout.sheet.place, layout.countMark),
          m_ofPlots(countField.ofPlots), m_status(static_cast<int>(layout.header.indexOf("occurrenceStatus"))),
          m_westwards(layout.inDegrees && countsBackwards(layout.nameOf(layout.x))),
          m_southwards(layout.inDegrees && countsBackwards(layout.nameOf(layout.y)))
    {
        m_found.fromTable = true;
    }

    void add(const Row &row)
    {
        if (std::all_of(row.cells.begin(), row.cells.end(), compat::isBlank))
            return;
        const Numeral x = coordinateOf(row.cell(m_layout.x));
        const Numeral y = coordinateOf(row.cell(m_layout.y));
        if (!x.isNumber() || !y.isNumber())
            return addUnplaced(row, x.isNumber() ? m_layout.y : m_layout.x);
        requireAligned(row);
        if (isSummary(row)) {
            ++m_summaries;
            return;
        }
        ++m_placed;
        m_hashed += row.cell(0).toString().startsWith('#') ? 1 : 0;
        const bool absent = row.cell(m_status).toString().compare("absent", Qt::CaseInsensitive) == 0;
        if (absent && !m_ofPlots) {
            ++m_absences;
            return;
        }
        const double count = absent ? 0 : countOf(row);
        const Point place{valueOf(x, row, m_layout.x), valueOf(y, row, m_layout.y)};
        if (!(std::abs(place.x) + std::abs(place.y) < 1e15)) {
            ++m_found.withoutPlace;
            return;
        }
        if (m_ofPlots)
            m_found.plots.push_back(
                {m_layout.effort < 0 ? 1 : m_counts.effortOf(row.cell(m_layout.effort), row.number), row.number});
        if (m_ofPlots || m_found.admits(count))
            m_found.points.push_back(
                {{m_westwards ? -std::abs(place.x) : place.x, m_southwards ? -std::abs(place.y) : place.y}, count});
        if (m_layout.distance >= 0)
            m_found.distances.resize(m_found.points.size(),
                                     m_counts.distanceOf(row.cell(m_layout.distance), row.number));
    }

    FoundPoints finish(const Progress &progress)
    {
        // A line of units or of totals is ordinary. More than that means a notation that we do not know.
        const Index read = length(m_found.points) + m_found.withoutCount + m_found.zeroCounts;
        if (m_unreadable > 0 && (read == 0 || m_unreadable > std::max<Index>(3, read / 20)))
            refuse("The coordinates in {} rows of {} are not numbers, such as {}. Write them as 47.8623, 47,8623 or "
                   "47°51'44\"N, or choose other columns as X_FIELD and Y_FIELD.",
                   m_unreadable, m_input.label, m_firstUnreadable);
        if (m_unreadable > 0)
            progress.warn(say("{} rows of {} are skipped, since their coordinates are not numbers, such as {}.",
                              m_unreadable, m_input.label, m_firstUnreadable));
        if (m_summaries > 0)
            progress.warn(
                say("{} rows of {} are named as a total or a mean, and are left out.", m_summaries, m_input.label));
        if (m_hashed > 0 && m_hashed < m_placed)
            progress.warn(say("{} rows of {} start with #, and are read since they have coordinates. If they are meant "
                              "to be left out, remove them.",
                              m_hashed, m_input.label));
        if (m_absences > 0)
            progress.warn(say("{} rows of {} record an absence (occurrenceStatus), and are left out.", m_absences,
                              m_input.label));
        m_counts.warnOfFillValue(progress);
        return std::move(m_found);
    }

private:
    double countOf(const Row &row)
    {
        if (m_layout.count < 0)
            return 1;
        const QVariant cell = row.cell(m_layout.count);
        return m_ofPlots ? m_counts.ofPlot(cell, row.number) : m_counts.ofPoint(cell, row.number);
    }

    std::string placeOf(const Row &row) const { return text(m_layout.sheet.place.toStdString(), row.number); }

    std::string cellInWords(const Row &row, int column) const
    {
        return say(R"("{}" {} in the column "{}")", row.cell(column).toString().left(60), placeOf(row),
                   m_layout.nameOf(column));
    }

    /// Unlike the #N/A of a spreadsheet, or a number such as #12.
    static bool isComment(const Row &row)
    {
        const QString first = row.cell(0).toString();
        return first.startsWith('#') && (row.cells.size() == 1 || first.startsWith("# "));
    }

    static bool isSummary(const Row &row)
    {
        static const QStringList words{"total", "sum", "mean", "average", "summe", "mittelwert", "moyenne", "promedio"};
        return words.contains(row.cell(0).toString().trimmed(), Qt::CaseInsensitive);
    }

    void addUnplaced(const Row &row, int column)
    {
        // Tables that were pasted together repeat their header.
        if (const QStringList texts = textsOf(row); texts.contains(m_layout.nameOf(m_layout.x), Qt::CaseInsensitive) &&
                                                    texts.contains(m_layout.nameOf(m_layout.y), Qt::CaseInsensitive)) {
            for (const int wanted : {m_layout.x, m_layout.y, m_layout.count, m_layout.distance})
                if (texts.value(wanted).compare(m_layout.header.value(wanted), Qt::CaseInsensitive) != 0)
                    refuse("There is a second header in {}, {}, with its columns in another order. Put all rows under "
                           "one header.",
                           m_input.label, placeOf(row));
            return;
        }
        if (isComment(row))
            return;
        if (isMissing(row.cell(column)))
            ++m_found.withoutPlace;
        else if (m_unreadable++ == 0)
            m_firstUnreadable = cellInWords(row, column);
    }

    /// A separator inside a value pushes the later cells along, and between spaces an empty cell pulls them back.
    void requireAligned(const Row &row)
    {
        const Index surplus = length(row.cells) - m_layout.header.size();
        m_firstSurplus = m_firstSurplus.value_or(surplus);
        if (m_layout.sheet.kind == Sheet::Kind::Cells || m_layout.header.isEmpty() || surplus == 0)
            return;
        const auto isNumberAt = [&](Index column) {
            return coordinateOf(row.cell(static_cast<int>(column))).isNumber();
        };
        const auto spillsOver = [&](int column, Index by) {
            return column >= 0 && isNumberAt(column + by) && column + by != m_layout.x && column + by != m_layout.y;
        };
        const bool endsBlank = surplus > 0 && surplus == m_firstSurplus &&
                               std::all_of(row.cells.end() - surplus, row.cells.end(), compat::isBlank);
        bool shifted = surplus < 0 && m_layout.sheet.kind == Sheet::Kind::Spaced;
        // Blank cells at the end may be a separator after every row, but whole numbers there are split decimals.
        const bool hasFractions = row.cell(m_layout.x).toString().contains('.') || m_layout.sheet.separator != ',';
        for (Index k = 1; k <= surplus && !(endsBlank && hasFractions); ++k)
            shifted = shifted || isNumberAt(std::max(m_layout.x, m_layout.y) + k) || spillsOver(m_layout.count, k) ||
                      spillsOver(m_layout.distance, k);
        if (shifted)
            refuse("The row {} of {} has {} cells, and the header has {}: {}. Name every column, fill every cell, and "
                   "put quotes around values that hold the separator, such as decimal commas.",
                   placeOf(row), m_input.label, row.cells.size(), m_layout.header.size(), listed(m_layout.header));
    }

    double valueOf(const Numeral &numeral, const Row &row, int column) const
    {
        const double value = m_layout.coordinateMark.valueOf(numeral);
        if (!numeral.isAmbiguous() || !(m_layout.inDegrees || std::isnan(value)))
            return value;
        // Degrees have no thousands, and semicolons are what goes with decimal commas.
        const bool hasPoint = numeral.asDecimal() == numeral.withPoint;
        if (!m_layout.inDegrees && !hasPoint && m_layout.sheet.separator != ';')
            refuse("The coordinate {} of {} could be thousands or a decimal. Write the coordinates without a "
                   "separator of thousands, or with a decimal point.",
                   cellInWords(row, column), m_input.label);
        return numeral.asDecimal();
    }

    const TableLayout &m_layout;
    const VectorInput &m_input;
    CountReader m_counts;
    bool m_ofPlots;
    /// Darwin Core's column for presence or absence.
    int m_status;
    bool m_westwards;
    bool m_southwards;
    FoundPoints m_found;
    /// The cells beyond the header's in the first row of data.
    std::optional<Index> m_firstSurplus;
    Index m_placed = 0;
    Index m_hashed = 0;
    Index m_summaries = 0;
    Index m_absences = 0;
    Index m_unreadable = 0;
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
