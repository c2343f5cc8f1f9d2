#pragma once

#include <QStringList>

namespace ppkrige {

/// A value that is not negative, with only so many significant digits.
double toDigits(double value, int digits, bool upwards = false);

/// The area that densities are given per.
struct AreaUnit {
    /// Such as "km²".
    QString name;
    double squareMetres = 1;
    bool perEffort = false;

    /// Such as "per km²".
    QString label() const;
    /// This one, or a larger or smaller one if that spares a density, given per this one, a row of zeros.
    AreaUnit suiting(double density) const;
};

/// Such as "65.1 per ha", for a density per square metre.
QString densityInWords(double density, const AreaUnit &unit);

/// The unit in which an area, given in square metres, is a handy number.
AreaUnit unitOfArea(double area);
/// Such as "4.5 ha".
QString areaInWords(double area);

/// What a run's layers, legends and reports are to say of it.
struct Presentation {
    /// QUANTITY, or empty.
    QString quantity;
    /// COLOUR_LIMIT, in the raster's own unit. Zero is automatic.
    double colourLimit = 0;
    /// The names of the input, and of any feature that stood alone for its layer, as when QGIS iterates.
    QStringList subjects = {};
    /// A sentence for each layer of which only part was read.
    QStringList subsets = {};

    QString subject() const { return subjects.join(", "); }
    /// The quantity, if there is one, before the subject.
    QString title() const
    {
        return quantity.isEmpty() || quantity == subject() ? subject() : quantity + " (" + subject() + ")";
    }
    QString quantityOr(const QString &otherwise) const { return quantity.isEmpty() ? otherwise : quantity; }
};

/// On one line, and such that a layout does not evaluate it as an expression.
QString asPlainLabel(const QString &usersText);

} // namespace ppkrige
