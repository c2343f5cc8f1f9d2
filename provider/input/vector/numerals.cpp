#include "numerals.h"

#include "../../compat.h"
#include "../../messages.h"
#include "core/support/ranges.h"

#include <QRegularExpression>

#include <array>
#include <cmath>

namespace ppkrige {
namespace {

double plainNumber(const QString &text)
{
    bool isNumber = false;
    const double value = text.toDouble(&isNumber);
    return isNumber && std::isfinite(value) ? value : noData;
}

bool isText(const QVariant &cell) { return cell.userType() == QMetaType::QString; }

QString tidied(const QString &cell)
{
    const auto isPlain = [](QChar letter) { return letter >= '+' && letter <= '9'; };
    if (allOf(cell, isPlain))
        return cell;
    static const QRegularExpression dash(R"([\x{2010}-\x{2015}\x{2212}])");
    static const QRegularExpression invisible(R"([\x{200b}-\x{200f}\x{202a}-\x{202e}\x{feff}])");
    static const QRegularExpression keptAsText(R"re(^(?|'(.*?)'?|=?"(.*)"|=(.*))$)re");
    // This form has º as o, and ″ as two ′.
    const QString plain = QString(cell).replace(QChar(0xb4), '\'').normalized(QString::NormalizationForm_KC);
    return QString(plain).remove(invisible).replace(dash, "-").simplified().replace(keptAsText, "\\1").trimmed();
}

/// `grouped` matches a number whose thousands are set apart, and captures what sets them apart.
double valueWith(QString text, QChar mark, const QRegularExpression &grouped)
{
    const QChar other = mark == '.' ? ',' : '.';
    const auto couldGroup = [other](QChar letter) { return letter == other || letter < '+' || letter > 'z'; };
    if (anyOf(text, couldGroup)) {
        const QRegularExpressionMatch match = grouped.match(text);
        if (!match.hasMatch())
            return noData;
        text.remove(match.captured(1));
    }
    return plainNumber(text.replace(mark, '.'));
}

double angleOf(const QString &text)
{
    // A sign may be any letters beyond ASCII, since little in a table of numbers tells its code page.
    static const QRegularExpression angle(
        R"(^([NSEW])? ?([-+])? ?(\d{1,3}(?:[.,]\d+)?))"
        R"((?:(?: ?(?:[od:]|deg|[^ -~\x{2032}\x{2019}]{1,2}) ?| )(?:(\d{1,2}(?:[.,]\d+)?))"
        R"((?:(?: ?(?:[':]|[^ -~]{1,3}) ?| )(?:(\d{1,2}(?:[.,]\d+)?) ?(?:["']|[^ -~]){0,4})?)?)?)?)"
        R"( ?([NSEWnsew])?$)");
    const QRegularExpressionMatch match = angle.match(text);
    if (!match.hasMatch())
        return noData;
    const auto part = [&](int group) { return match.captured(group).replace(',', '.').toDouble(); };
    const auto hasFraction = [&](int group) { return part(group) != std::floor(part(group)); };
    const QString hemisphere = (match.captured(1) + match.captured(6)).toUpper();
    const bool hasMinus = match.captured(2) == "-";
    const bool isNegative = hemisphere == "S" || hemisphere == "W";
    // A small o after the degrees alone is read as their sign, and a capital one is east or west by the language.
    if (hemisphere.size() > 1 || (hasMinus && !hemisphere.isEmpty() && !isNegative) || part(4) >= 60 || part(5) > 60 ||
        (hasFraction(3) && part(4) > 0) || (hasFraction(4) && part(5) > 0))
        return noData;
    return (hasMinus || isNegative ? -1 : 1) * (part(3) + part(4) / 60 + part(5) / 3600);
}

/// As 5.30E+06, which is only good to ten kilometres.
bool isRoundedForDisplay(const QString &text)
{
    static const QRegularExpression scientific(R"(^-?\d(?:[.,]\d\d?)?E\+0[5-9]$)");
    return text.contains('E') && text.contains(scientific);
}

} // namespace

bool Numeral::isNumber() const { return !std::isnan(withPoint) || !std::isnan(withComma); }

bool Numeral::isAmbiguous() const { return std::abs(withPoint - withComma) > 0; }

double Numeral::asDecimal() const
{
    return std::isnan(withPoint) || std::abs(withComma) < std::abs(withPoint) ? withComma : withPoint;
}

Numeral numeralOf(const QVariant &cell)
{
    if (!isText(cell)) {
        bool isNumber = false;
        const double value = cell.toDouble(&isNumber);
        return isNumber && !cell.isNull() && !std::isnan(value) ? Numeral{value, value} : Numeral();
    }
    static const QRegularExpression withPoint(R"(^[-+]?[1-9]\d{0,2}([, '\x{2019}])\d{3}(?:\1\d{3})*(?:\.\d*)?$)");
    static const QRegularExpression withComma(R"(^[-+]?[1-9]\d{0,2}([. '\x{2019}])\d{3}(?:\1\d{3})*(?:,\d*)?$)");
    const QString text = tidied(cell.toString());
    return {valueWith(text, '.', withPoint), valueWith(text, ',', withComma)};
}

Numeral coordinateOf(const QVariant &cell)
{
    if (isText(cell) && isRoundedForDisplay(cell.toString()))
        return {};
    const Numeral numeral = numeralOf(cell);
    if (numeral.isNumber() || !isText(cell))
        return numeral;
    // As Google Earth writes UTM.
    static const QRegularExpression metres("^(.+?) ?m(?: ?[ENS])?$");
    const QString text = tidied(cell.toString());
    if (const QRegularExpressionMatch match = metres.match(text); match.hasMatch())
        return numeralOf(match.captured(1));
    const double degrees = angleOf(text);
    return {degrees, degrees};
}

JointCell jointCellOf(const QVariant &cell)
{
    static const QRegularExpression wrapping(R"(^.*[([] ?| ?[)\]]$)");
    static const std::array partings{QRegularExpression(" ?[;/] ?|, "),
                                     QRegularExpression(R"(^[^NSEW]+[NSEW]\K[ ,]*|^[NSEW][^NSEW]*?\K[ ,]*(?=[NSEW]))"),
                                     QRegularExpression(" "), QRegularExpression(",")};
    static const QRegularExpression precise(R"([.,]\d{3}|[NSEW°])");
    const QString text = tidied(cell.toString());
    for (const QRegularExpression &parting : partings) {
        const QStringList parts = QString(text).remove(wrapping).split(parting);
        // Further numbers are a height and an accuracy, unless the first ones are whole, as degrees with minutes are.
        if (parts.size() < 2 || parts.size() > (parts[0].contains('.') ? 4 : 2) ||
            !allOf(parts, [](const QString &part) { return coordinateOf(part).isNumber(); }))
            continue;
        JointCell joint{coordinateOf(parts[0]), coordinateOf(parts[1]), {}};
        const double first = std::abs(joint.first.asDecimal());
        const double second = std::abs(joint.second.asDecimal());
        joint.isInDegrees = std::max(first, second) <= 360 && parts[0].contains(precise) && parts[1].contains(precise);
        if (text.startsWith("POINT", Qt::CaseInsensitive) || parts[0].contains('E') || parts[0].contains('W'))
            joint.xComesFirst = true;
        else if (parts.size() == 4 || parts[0].contains('N') || parts[0].contains('S'))
            joint.xComesFirst = false;
        else if (joint.isInDegrees && std::max(first, second) > 90)
            joint.xComesFirst = first > 90;
        return joint;
    }
    return {};
}

std::optional<std::string> spreadsheetDamageOf(const QVariant &cell)
{
    static const QRegularExpression date(
        R"(^(?:\d{1,4}([-./])\d\d?\1\d{2,4}(?:[ T].*)?|\d\d?[-. ]+\p{L}{3,4}\.?(?:[- ]\d+)?|\p{L}{3,4}[-. ]+\d{2,4})$)");
    static const QRegularExpression fault(R"(^(?:#+|#[\p{Lu}/0]+[!?]|Err:\d+)$)");
    const QString text = cell.toString().trimmed();
    const std::string damage = text.contains(date)         ? say("turned into a date")
                               : text.contains(fault)      ? say("replaced by one of its errors")
                               : isRoundedForDisplay(text) ? say("rounded to a few digits")
                                                           : "";
    if (damage.empty())
        return {};
    return say("which a spreadsheet seems to have {}. Import the original again, with that column as text.", damage);
}

bool isMissing(const QVariant &cell)
{
    static const QStringList words{"NA", "N/A", "#N/A", "NULL", "NAN", "\\N", "-"};
    if (!isText(cell))
        return cell.isNull() || std::isnan(cell.toDouble());
    return compat::isBlank(cell) || words.contains(cell.toString().trimmed(), Qt::CaseInsensitive);
}

bool isSuppressed(const QVariant &cell)
{
    static const QRegularExpression withheld(
        R"(^(?:(?:<=?|\x{2264}|under|less than|fewer than) ?\d+|[01] ?(?:-|to) ?\d\d?|\*+|\.+|:|\[[cx]\]|supp?(?:ressed)?\.?|confidential)$)",
        QRegularExpression::CaseInsensitiveOption);
    return isText(cell) && tidied(cell.toString()).contains(withheld);
}

void DecimalMark::note(const Numeral &numeral)
{
    m_point = m_point || (numeral.isNumber() && std::isnan(numeral.withComma));
    m_comma = m_comma || (numeral.isNumber() && std::isnan(numeral.withPoint));
}

double DecimalMark::valueOf(const Numeral &numeral) const
{
    if (!numeral.isAmbiguous())
        return numeral.asDecimal();
    if (m_point == m_comma)
        return noData;
    return m_point ? numeral.withPoint : numeral.withComma;
}

} // namespace ppkrige
