#include "model_parts.h"

#include "../../messages.h"
#include "core/support/numbers.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {

QJsonValue member(const QJsonObject &object, const QString &key)
{
    for (auto entry = object.begin(); entry != object.end(); ++entry)
        if (entry.key().trimmed().compare(key, Qt::CaseInsensitive) == 0)
            return entry.value();
    return QJsonValue::Undefined;
}

double numberOf(const QJsonValue &value)
{
    bool isNumber = value.isDouble();
    const double number = isNumber ? value.toDouble() : value.toString().trimmed().toDouble(&isNumber);
    return isNumber && std::isfinite(number) ? number : noData;
}

double requiredNumber(const QJsonObject &object, const char *key, const char *part)
{
    const double number = numberOf(member(object, key));
    if (std::isnan(number))
        refuse(R"(The "{}" in its "{}" is missing or not a number. Fit the model again, or remove the "{}".)", key,
               part, part);
    return number;
}

std::vector<double> numbersOf(const QJsonArray &list)
{
    return mapped(list, [&](const auto &item) { return numberOf(item); });
}

QJsonArray listOf(const std::vector<double> &numbers)
{
    QJsonArray list;
    for (const double number : numbers)
        list.append(number);
    return list;
}

} // namespace ppkrige
