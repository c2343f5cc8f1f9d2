#pragma once

#include "../vector_input.h"

namespace ppkrige {

struct Row {
    /// The line of a text, the row of a worksheet, or the id of a feature.
    qint64 number = 0;
    std::vector<QVariant> cells;

    /// Null beyond its end.
    QVariant cell(int column) const { return column >= 0 && column < length(cells) ? cells[column] : QVariant(); }
};

/// One way to take an input as rows of cells, titles and header among them.
struct Sheet {
    enum class Kind { Delimited, Spaced, Cells };
    using Visit = std::function<bool(const Row &)>;

    Kind kind = Kind::Cells;
    /// Of a worksheet.
    QString name;
    /// Of a delimited text.
    QChar separator;
    /// Words a row's number, as "on line {}" does.
    QString place;
    /// Until `visit` returns false. Refuses a file that cannot be read.
    std::function<void(const Progress &, const Visit &visit)> forEachRow;
};

/// A text in each encoding and with each separator that it could have, the likeliest first.
std::vector<Sheet> sheetsOfText(const VectorInput &input);
/// The worksheet that the input names, or else all of them.
std::vector<Sheet> sheetsOfWorkbook(const VectorInput &input);
/// The fields' names, and then the features.
Sheet sheetOfLayer(const VectorInput &input);

} // namespace ppkrige
