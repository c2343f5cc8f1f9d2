#pragma once

#include "table_reader.h"

#include <QRegularExpression>

namespace ppkrige {

struct Row {
    /// The line of a text, the row of a worksheet, or the id of a feature.
    qint64 number = 0;
    QVariantList cells;
    /// As the rows do that R writes.
    bool startsWithQuotedNumber = false;

    QStringList texts() const;
};

/// One way to take an input as rows of cells, titles and header among them.
struct Sheet {
    using Visit = std::function<bool(const Row &)>;

    /// Words a row's number, as "on line {}" does.
    QString place;
    /// Until `visit` returns false. Refuses a file that cannot be read.
    std::function<void(const Progress &, const Visit &visit)> forEachRow;
    /// Of a worksheet, or of a text in an archive.
    QString name = {};
    /// Null unless it is a text.
    QChar separator = {};
};

/// A text with each separator that it could have, the likeliest first.
std::vector<Sheet> sheetsOfText(const QString &path, const QString &member);
/// The worksheet that the input names, or else all of them.
std::vector<Sheet> sheetsOfWorkbook(const VectorInput &input);
/// The fields' names, and then the features.
Sheet sheetOfLayer(const VectorInput &input);
/// Whichever of those suit the input. A download can list both what was searched and what was found.
std::vector<Sheet> sheetsOf(const VectorInput &input, bool wantsSearches, const Progress &progress);

/// The columns of a row's place. They are one if a cell holds both coordinates.
struct CoordinateColumns {
    /// Länge and Breite are perhaps degrees, and perhaps a length and a width. Initials, E and N, could be anything.
    enum class Kind { Degrees, PerhapsDegrees, Plain, Compass, Initials };

    int x = -1, y = -1;
    Kind kind = Kind::Plain;
    /// Within one cell. If nothing tells, the latitude is taken to come first.
    std::optional<bool> xComesFirst = {};

    bool inDegrees() const { return kind < Kind::Plain; }
    std::pair<Numeral, Numeral> of(const Row &row) const;
    bool place(const Row &row) const;
};

/// Negative if there is none.
int columnNamed(const QStringList &header, const QString &name);
/// By their names. There are several if the header does not say which are meant.
std::vector<CoordinateColumns> coordinateColumnsIn(const QStringList &header, const TableRequest &request);
/// By the cells of the rows below it, each of which holds both coordinates.
std::vector<CoordinateColumns> jointColumnsIn(const QStringList &header, const QList<Row> &rows,
                                              const TableRequest &request);
/// Whether a name says that its degrees count westwards or southwards, as "Longitude (°W)" does.
bool countsBackwards(const QString &name, bool isX);

/// How to read a table: the way to split it, and the columns to take.
struct TableLayout : CoordinateColumns {
    Sheet sheet;
    /// Empty if the table starts with its data.
    QStringList header;
    /// The rows up to the header's, empty ones included.
    int rowsAbove = 0;
    RecordColumns record;
    /// From the first rows of data.
    DecimalMark coordinateMark, countMark;

    QString nameOf(int column) const;
};

/// Finds the header below any titles, in the first of the sheets that has one. Refuses, with the columns found, if
/// none has, or if it is unclear which columns are meant.
TableLayout layoutOf(const std::vector<Sheet> &sheets, const VectorInput &input, const TableRequest &request,
                     const CountField &countField, const Progress &progress);

/// The points in the rows below the header, as yet without a CRS. Refuses rows that would be misread.
FoundPoints pointsInRows(const TableLayout &layout, const VectorInput &input, const CountField &countField,
                         const Progress &progress);

/// The column that may tell each row's UTM zone. Negative if there is none.
int zoneColumnOf(const TableLayout &layout);
/// If `found.zones` are those of UTM, brings all points into one: that of `found.crs` if it is any, or else the first.
void joinUtmZones(FoundPoints &found, const TableLayout &layout, const Footprint &searched, const Progress &progress);

} // namespace ppkrige
