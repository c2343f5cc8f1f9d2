#include "model_file.h"

#include "../messages.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QtEndian>

#include <cmath>

namespace ppkrige {
namespace {

constexpr const char *formatName = "ppkrige-model";
constexpr int formatVersion = 2;
constexpr qint64 mostBytes = 4 << 20;

QString decoded(const QByteArray &bytes)
{
    // JSON starts with an ASCII character, so a zero byte tells UTF-16 without a mark.
    const bool little = bytes.startsWith("\xff\xfe") || (bytes.size() > 1 && bytes[1] == '\0');
    const bool big = bytes.startsWith("\xfe\xff") || bytes.startsWith('\0');
    QString text = little || big ? QString() : QString::fromUtf8(bytes);
    for (int k = 0; (little || big) && k + 1 < bytes.size(); k += 2)
        text += QChar(little ? qFromLittleEndian<quint16>(bytes.constData() + k)
                             : qFromBigEndian<quint16>(bytes.constData() + k));
    return text.remove(QChar(0xfeff)).replace(QChar(0xa0), ' ');
}

/// Keys are matched whatever their case.
QJsonValue member(const QJsonObject &object, const QString &key)
{
    for (auto entry = object.begin(); entry != object.end(); ++entry)
        if (entry.key().trimmed().compare(key, Qt::CaseInsensitive) == 0)
            return entry.value();
    return QJsonValue::Undefined;
}

/// NaN for anything but a number, which may be in quotes.
double numberOf(const QJsonValue &value)
{
    bool isNumber = value.isDouble();
    const double number = isNumber ? value.toDouble() : value.toString().trimmed().toDouble(&isNumber);
    return isNumber && std::isfinite(number) ? number : noData;
}

std::vector<double> numbersOf(const QJsonArray &list)
{
    std::vector<double> numbers;
    for (const auto &item : list)
        numbers.push_back(numberOf(item));
    return numbers;
}

QJsonArray listOf(const std::vector<double> &numbers)
{
    QJsonArray list;
    for (const double number : numbers)
        list.append(number);
    return list;
}

double required(const QJsonObject &object, const char *key)
{
    const double number = numberOf(member(object, key));
    if (std::isnan(number))
        refuse(R"(The "{}" in its "trend" is missing or not a number. Fit the model again, or remove the "trend".)",
               key);
    return number;
}

Trend trendOf(const QJsonObject &object)
{
    Trend trend{{}, required(object, "intercept"), numbersOf(member(object, "covariance").toArray())};
    for (const auto &item : member(object, "covariates").toArray()) {
        const QJsonObject saved = item.toObject();
        TrendTerm &term = trend.terms.emplace_back();
        term.name = member(saved, "name").toString().toStdString();
        term.categorical = member(saved, "categorical").toBool();
        if (term.categorical) {
            term.reference = required(saved, "reference");
        } else {
            term.lowest = required(saved, "lowest");
            term.highest = required(saved, "highest");
        }
        for (const auto &entry : member(saved, "effects").toArray()) {
            const QJsonObject effect = entry.toObject();
            term.effects.push_back({term.categorical ? required(effect, "class") : noData, required(effect, "centre"),
                                    required(effect, "spread"), required(effect, "coefficient")});
            if (term.effects.back().spread <= 0 || term.lowest > term.highest)
                refuse(R"(In its "trend", each "spread" must be positive, and "lowest" no more than "highest".)");
        }
    }
    const Index effects = trend.effectCount();
    const auto isNan = [](double value) { return std::isnan(value); };
    if (length(trend.covariance) != effects * effects ||
        std::any_of(trend.covariance.begin(), trend.covariance.end(), isNan))
        refuse(R"(The "covariance" of its "trend" must be a list of {} numbers, for {} effects.)", effects * effects,
               effects);
    return trend;
}

QJsonObject objectOf(const Trend &trend)
{
    QJsonArray covariates;
    for (const TrendTerm &term : trend.terms) {
        QJsonArray effects;
        for (const Effect &effect : term.effects) {
            QJsonObject entry{
                {"centre", effect.centre}, {"spread", effect.spread}, {"coefficient", effect.coefficient}};
            if (term.categorical)
                entry["class"] = effect.category;
            effects.append(entry);
        }
        QJsonObject saved{
            {"name", QString::fromStdString(term.name)}, {"categorical", term.categorical}, {"effects", effects}};
        if (term.categorical) {
            saved["reference"] = term.reference;
        } else {
            saved["lowest"] = term.lowest;
            saved["highest"] = term.highest;
        }
        covariates.append(saved);
    }
    return {{"intercept", trend.intercept}, {"covariates", covariates}, {"covariance", listOf(trend.covariance)}};
}

Rounding roundingOf(const QJsonObject &object)
{
    const std::vector<double> origin = numbersOf(member(object, "origin").toArray());
    const std::vector<double> step = numbersOf(member(object, "step").toArray());
    if (origin.size() != 2 || step.size() != 2 || std::isnan(origin[0] + origin[1]) || !(step[0] > 0 && step[1] > 0))
        refuse(R"(Its "lattice" needs an "origin" and a positive "step", each as [x, y]. Correct it, or remove it.)");
    return {{origin[0], origin[1]}, {step[0], step[1]}, member(object, "whole").toBool()};
}

bool isGiven(const QJsonValue &value) { return !value.isUndefined() && !value.isNull(); }

QJsonObject parse(const QString &path)
{
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        refuse("It cannot be opened: {}. Check the path.", file.errorString());
    const QByteArray bytes = file.read(mostBytes + 1);
    if (bytes.size() > mostBytes)
        refuse("It is larger than 4 MB, which no model is. Choose a file saved as a model by this plugin.");
    const QByteArray json = decoded(bytes).toUtf8();
    QJsonParseError error{};
    const QJsonDocument document = QJsonDocument::fromJson(json, &error);
    if (error.error != QJsonParseError::NoError)
        refuse("It is not valid JSON: {} on line {}. Correct that, and write decimals with a point.",
               error.errorString(), json.left(error.offset).count('\n') + 1);
    return document.object();
}

SavedModel interpret(const QJsonObject &root)
{
    if (member(root, "format").toString().trimmed().toLower() != formatName)
        refuse(R"(Its "format" must be "{}". Choose a file saved as a model by this plugin.)", formatName);
    const double version = numberOf(member(root, "version"));
    if (version > formatVersion)
        refuse(R"(Its "version" is {}, and this ppkrige reads up to version {}. Update the plugin.)", version,
               formatVersion);
    if (version != 1 && version != 2)
        refuse(R"(Its "version" must be 1 or 2.)");
    Parameters parameters;
    const QJsonObject values = member(root, "parameters").toObject();
    for (auto entry = values.begin(); entry != values.end(); ++entry) {
        const std::string key = entry.key().trimmed().toLower().toStdString();
        if (entry.value().isArray())
            parameters.lists[key] = numbersOf(entry.value().toArray());
        else if (const double number = numberOf(entry.value()); !std::isnan(number))
            parameters.numbers[key] = number;
    }
    SavedModel saved{makeModel(familyNamed(member(root, "family").toString().trimmed().toStdString()), parameters), {}};
    if (const QJsonValue trend = member(root, "trend"); isGiven(trend))
        saved.trend = trendOf(trend.toObject());
    saved.takesPointsAsTheyAre = version == 1;
    if (version == 1)
        return saved;
    if (const QJsonValue dispersion = member(root, "dispersion"); isGiven(dispersion))
        saved.dispersion = numberOf(dispersion);
    if (!(saved.dispersion >= 1e-30 && saved.dispersion <= 1e30))
        refuse(R"(Its "dispersion" must be a positive number, and is 1 for single points.)");
    if (const QJsonValue lattice = member(root, "lattice"); isGiven(lattice))
        saved.rounding = roundingOf(lattice.toObject());
    return saved;
}

} // namespace

SavedModel readModelFile(const QString &path)
{
    try {
        return interpret(parse(path));
    } catch (const InputError &error) {
        refuse("The model file {} cannot be used. {}", path, error.what());
    }
}

QByteArray modelFileText(const SurveyModel &fitted, const std::optional<Rounding> &rounding)
{
    const Parameters parameters = fitted.model->parameters();
    QJsonObject values;
    for (const auto &[name, number] : parameters.numbers)
        values[QString::fromStdString(name)] = number;
    for (const auto &[name, list] : parameters.lists)
        values[QString::fromStdString(name)] = listOf(list);
    QJsonObject root{{"format", formatName},
                     {"version", rounding || fitted.dispersion != 1 ? 2 : 1},
                     {"family", QString::fromStdString(nameOf(fitted.model->family()))},
                     {"parameters", values}};
    if (!fitted.trend.empty())
        root["trend"] = objectOf(fitted.trend);
    if (fitted.dispersion != 1)
        root["dispersion"] = fitted.dispersion;
    if (rounding)
        root["lattice"] = QJsonObject{{"origin", listOf({rounding->origin.x, rounding->origin.y})},
                                      {"step", listOf({rounding->step.x, rounding->step.y})},
                                      {"whole", rounding->wholeSquares.value_or(false)}};
    return QJsonDocument(root).toJson();
}

} // namespace ppkrige
