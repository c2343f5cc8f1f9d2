#include "model_file.h"

#include "../../messages.h"
#include "core/mapping/map_model.h"
#include "core/support/ranges.h"
#include "model_parts.h"

#include <QFile>
#include <QJsonDocument>
#include <QTextCodec>

#include <cmath>

namespace ppkrige {
namespace {

constexpr const char *formatName = "ppkrige-model";
constexpr int formatVersion = 3;
constexpr qint64 mostBytes = 4 << 20;

QString decoded(const QByteArray &bytes)
{
    const QString text = QTextCodec::codecForUtfText(bytes, QTextCodec::codecForName("UTF-8"))->toUnicode(bytes);
    return QString(text).remove(QChar(0xfeff)).remove(QChar(0)).replace(QChar(0xa0), ' ');
}

Rounding roundingOf(const QJsonObject &object)
{
    const std::vector<double> origin = numbersOf(member(object, "origin").toArray());
    const std::vector<double> step = numbersOf(member(object, "step").toArray());
    if (origin.size() != 2 || step.size() != 2 || std::isnan(origin[0] + origin[1]) || !(step[0] > 0 && step[1] > 0))
        refuse(R"(Its "lattice" needs an "origin" and a positive "step", each as [x, y]. Correct it, or remove it.)");
    return {{origin[0], origin[1]}, {step[0], step[1]}, member(object, "whole").toBool()};
}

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

ModelFile interpret(const QJsonObject &root)
{
    if (member(root, "format").toString().trimmed().toLower() != formatName)
        refuse(R"(Its "format" must be "{}". Choose a file saved as a model by this plugin.)", formatName);
    const double version = numberOf(member(root, "version"));
    if (version > formatVersion)
        refuse(R"(Its "version" is {}, and this ppkrige reads up to version {}. Update the plugin.)", version,
               formatVersion);
    if (version != 1 && version != 2 && version != 3)
        refuse(R"(Its "version" must be 1, 2 or 3.)");
    Parameters parameters;
    const QJsonObject values = member(root, "parameters").toObject();
    for (auto entry = values.begin(); entry != values.end(); ++entry) {
        const std::string key = entry.key().trimmed().toLower().toStdString();
        if (entry.value().isArray())
            parameters.lists[key] = numbersOf(entry.value().toArray());
        else if (const double number = numberOf(entry.value()); !std::isnan(number))
            parameters.numbers[key] = number;
    }
    ModelFile saved{makeModel(familyNamed(member(root, "family").toString().trimmed().toStdString()), parameters), {}};
    if (const QJsonValue trend = member(root, "trend"); isGiven(trend))
        saved.trend = trendOf(trend.toObject());
    const QJsonObject survey = member(root, "survey").toObject();
    saved.intensity = std::fmax(0, numberOf(member(survey, "intensity")));
    saved.plotExposure = std::fmax(0, numberOf(member(survey, "plot_exposure")));
    saved.takesPointsAsTheyAre = version == 1;
    if (version == 1)
        return saved;
    if (const QJsonValue dispersion = member(root, "dispersion"); isGiven(dispersion))
        saved.dispersion = numberOf(dispersion);
    if (!(saved.dispersion >= 1e-30 && saved.dispersion <= 1e30))
        refuse(R"(Its "dispersion" must be a positive number, and is 1 for single points.)");
    if (const QJsonValue lattice = member(root, "lattice"); isGiven(lattice))
        saved.rounding = roundingOf(lattice.toObject());
    if (const QJsonValue latent = member(root, latentModelKey); isGiven(latent))
        saved.latent = latentModelOf(latent.toObject());
    if (version == 2 && saved.latent && !saved.latent->samples && !saved.latent->flat() && saved.model->flat())
        refuse(R"(Its "{}" has clustering, but its "parameters" have none. Gaps, errors and totals need those to )"
               "describe the same pattern. Correct them, or fit the model again.",
               latentModelKey);
    return saved;
}

QJsonObject surveyOf(const SurveyModel &fitted, const Raster &map)
{
    QJsonObject survey{{"intensity", meanIntensity(fitted, map)}};
    if (fitted.plotExposure > 0)
        survey["plot_exposure"] = fitted.plotExposure;
    return survey;
}

} // namespace

ModelFile readModelFile(const QString &path)
{
    try {
        return interpret(parse(path));
    } catch (const InputError &error) {
        refuse("The model file {} cannot be used. {}", path, error.what());
    }
}

QByteArray modelFileText(const SurveyModel &fitted, const std::optional<Rounding> &rounding, const Raster &map)
{
    const Parameters parameters = fitted.model->parameters();
    QJsonObject values;
    for (const auto &[name, number] : parameters.numbers)
        values[QString::fromStdString(name)] = number;
    for (const auto &[name, list] : parameters.lists)
        values[QString::fromStdString(name)] = listOf(list);
    const bool needsVersion2 = rounding || fitted.dispersion != 1 || fitted.latent || !curvesOf(fitted.trend).empty();
    const bool needsVersion3 = fitted.correlation() != fitted.model || (fitted.latent && fitted.latent->hasBarriers);
    QJsonObject root{{"format", formatName},
                     {"version", needsVersion3   ? 3
                                 : needsVersion2 ? 2
                                                 : 1},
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
    // A model that was only applied may have met a mere tile of its survey.
    if (fitted.wasFitted())
        root["survey"] = surveyOf(fitted, map);
    if (fitted.latent)
        root[latentModelKey] = objectOf(*fitted.latent);
    return QJsonDocument(root).toJson();
}

} // namespace ppkrige
