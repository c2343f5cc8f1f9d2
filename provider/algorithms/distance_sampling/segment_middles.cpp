#include "distance_reader.h"

#include "../../messages.h"
#include "core/distance/middles.h"
#include "core/support/quantile.h"
#include "core/support/ranges.h"

#include <QRegularExpression>

#include <cmath>

namespace ppkrige {
namespace {

/// Empty if the column holds anything but amounts.
std::vector<double> valuesAboveZero(const QString &column, const SurveyInputs &inputs, const Progress &progress)
try {
    std::vector<double> values;
    for (const Search &search : readPathsBeside(inputs.window, {0, column}, inputs, progress).all)
        if (search.effort > 0)
            values.push_back(search.effort);
    return values;
} catch (const InputError &) {
    return {};
}

/// Distance calls both a line's length and a point's visits "Effort". Visits are whole, and can match a spacing in
/// kilometres by chance. What is called a length may be that of whole lines, and need only be of the spacing's order.
bool areLengths(const std::vector<double> &values, double spacing, bool isNamedSo, bool namesSegments)
{
    const auto matchesIn = [&](double unit) {
        return std::abs(std::log(quantileOf(values, 0.5) * unit / spacing)) < (isNamedSo ? 3 : 1);
    };
    const bool areWhole = allOf(values, [](double one) { return one == std::round(one); });
    return matchesIn(1) || (matchesIn(1000) && (isNamedSo || namesSegments || !areWhole));
}

} // namespace

void warnOfSegmentMiddles(const Searches &searches, const std::vector<Transect> &transects, const SurveyInputs &inputs,
                          const Progress &progress)
{
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression ofLength(
        R"(^(?!.*(?:time|min|dur|visit|count|day)).*(?:length|leng$|len(?:\b|_)|longueur|laenge))", anyCase);
    static const QRegularExpression ofEffort(R"(effort|^(?:seg\w*\W?)?(?:dist(?:ance)?[\W_]*k?m?|km)\W*$)", anyCase);
    static const QRegularExpression ofSegments("seg", anyCase);
    if (transects.empty() || anyOf(transects, [](const Transect &one) { return one.path.size() != 1; }))
        return;
    for (const QString &column : searches.columns) {
        const bool isLength = column.contains(ofLength);
        if (!isLength && !column.contains(ofEffort) && column != inputs.search.effortField)
            continue;
        const std::vector<double> values = valuesAboveZero(column, inputs, progress.silent());
        if (!values.empty() &&
            areLengths(values, spacingOfMiddles(transects), isLength, !searches.columns.filter(ofSegments).isEmpty()))
            return progress.warn(
                say(R"(The points of {} have a length, in "{}", so they may be the middles of line segments. They are )"
                    "taken as point transects, and the total is then wrong many times over. If so, give that field as "
                    "LENGTH_FIELD.",
                    inputs.window.label, column));
    }
}

} // namespace ppkrige
