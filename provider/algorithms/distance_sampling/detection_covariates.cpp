#include "distance_reader.h"

#include "../../input/vector/numerals.h"
#include "../../messages.h"
#include "core/support/ranges.h"

#include <qgsprocessingutils.h>

#include <cmath>

namespace ppkrige {
namespace {

/// A table has no types, and some formats keep every number as text. No covariate has so many classes with numerals
/// for names.
bool holdsNumbers(const LabelField &field, const QStringList &labels, const SurveyInputs &inputs)
{
    constexpr int mostNumberedClasses = 15;
    const auto isNumber = [](const QString &label) { return numeralOf(label).isNumber(); };
    const auto numbers = countIf(labels, isNumber);
    if (numbers > mostNumberedClasses && numbers < labels.size() && 2 * numbers > labels.size())
        refuse(R"(The field "{}" of DETECTION_COVARIATES holds numbers, and also "{}". Correct that, or empty it if )"
               "it is not known.",
               field.name, *std::find_if_not(labels.begin(), labels.end(), isNumber));
    const VectorInput &input = inputs.found;
    return numbers == labels.size() && (numbers > mostNumberedClasses || isTable(input, inputs.table) ||
                                        input.source->fields().at(fieldIndex(input, field.name)).isNumeric());
}

/// For each label. A blank is NaN.
std::vector<double> numbersOf(const QStringList &labels)
{
    const std::vector<Numeral> numerals = mapped(labels, [](const QString &label) { return numeralOf(label); });
    DecimalMark mark;
    for (const Numeral &numeral : numerals)
        mark.note(numeral);
    return mapped(numerals, [&](const Numeral &numeral) {
        return std::isnan(mark.valueOf(numeral)) ? numeral.asDecimal() : mark.valueOf(numeral);
    });
}

} // namespace

std::vector<DetectionCovariate> settleCovariates(std::vector<Sighting> &sightings, const SurveyInputs &inputs,
                                                 const Progress &progress)
{
    std::vector<DetectionCovariate> covariates;
    for (const LabelField &field : inputs.countField.covariates) {
        const QStringList &labels = field.labels->texts();
        QStringList classes = labels;
        classes.removeAll({});
        classes.sort();
        if (holdsNumbers(field, classes, inputs))
            classes.clear();
        const std::vector<double> values =
            classes.isEmpty() ? numbersOf(labels) : mapped(labels, [&](const QString &label) {
                const auto place = std::lower_bound(classes.cbegin(), classes.cend(), label);
                return label.isEmpty() ? noData : static_cast<double>(place - classes.cbegin());
            });
        for (Sighting &sighting : sightings) {
            double &value = sighting.covariates[covariates.size()];
            value = values[static_cast<std::size_t>(value)];
        }
        progress.inform(classes.isEmpty()
                            ? say(R"(Detection follows "{}" as a number. If it holds the codes of classes, write )"
                                  "them as text, such as A and B.",
                                  field.name)
                            : say(R"(Detection follows "{}" as {} classes.)", field.name, classes.size()));
        covariates.push_back({field.name.toStdString(), mapped(classes, &QString::toStdString)});
    }
    return covariates;
}

} // namespace ppkrige
