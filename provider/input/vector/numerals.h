#pragma once

#include "core/support/numbers.h"

#include <QVariant>

#include <optional>

// Numbers as people write them.

namespace ppkrige {

/// A cell's value under each decimal mark, or NaN where it would be no number.
struct Numeral {
    double withPoint = noData;
    double withComma = noData;

    bool isNumber() const;
    /// As "1,200" is.
    bool isAmbiguous() const;
    /// The one value that it has, or of two the one in which its mark is the decimal one.
    double asDecimal() const;
};

/// Takes groups of thousands, typographic signs and spaces, and a spreadsheet's marks for text.
Numeral numeralOf(const QVariant &cell);

/// The same, and also degrees with minutes, seconds or a hemisphere, such as 47°51'44.4"N.
Numeral coordinateOf(const QVariant &cell);

/// Both coordinates in one cell. Neither is a number if it holds something else.
struct JointCell {
    Numeral first, second;
    /// If its form tells: hemispheres, WKT, ODK's four numbers, or a longitude beyond 90°.
    std::optional<bool> xComesFirst;
    /// Whether they are angles, or precise enough to be nothing else.
    bool isInDegrees = false;
};

JointCell jointCellOf(const QVariant &cell);

/// What a spreadsheet has made of a number, and the cure, as a clause that starts with "which".
std::optional<std::string> spreadsheetDamageOf(const QVariant &cell);

/// Null, empty, or a usual word for that, such as NA.
bool isMissing(const QVariant &cell);

/// A count that is withheld for being small, as "<5", "1-4" or "*" is.
bool isSuppressed(const QVariant &cell);

/// Learns the decimal mark of a column from its cells.
class DecimalMark {
public:
    void note(const Numeral &numeral);
    /// NaN for no number, and for an ambiguous one unless the cells noted agree on a mark.
    double valueOf(const Numeral &numeral) const;

private:
    bool m_point = false;
    bool m_comma = false;
};

} // namespace ppkrige
