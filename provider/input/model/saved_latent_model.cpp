#include "model_parts.h"

#include "../../messages.h"

#include <array>

namespace ppkrige {
namespace {

double required(const QJsonValue &object, const char *key)
{
    return requiredNumber(object.toObject(), key, latentModelKey);
}

double optional(const QJsonValue &object, const char *key, double otherwise)
{
    return isGiven(member(object.toObject(), key)) ? required(object, key) : otherwise;
}

QJsonArray listIn(const QJsonObject &object, const char *key, bool isRequired)
{
    const QJsonValue list = member(object, key);
    if (!list.isArray() && (isRequired || isGiven(list)))
        refuse(R"(The "{}" in its "{}" must be a list. Correct it, or fit the model again.)", key, latentModelKey);
    return list.toArray();
}

LatentField fieldOf(const QJsonObject &object)
{
    LatentField field;
    for (const auto &term : listIn(object, "terms", true)) {
        const double variance = required(term, "variance");
        field.terms.push_back({variance, required(term, "scale"), optional(term, "lift", variance / 2)});
    }
    for (const auto &nugget : listIn(object, "nuggets", false))
        field.nuggets.push_back({required(nugget, "cell"), required(nugget, "variance"), required(nugget, "lift")});
    field.resolution = optional(object, "resolution", 0);
    if (const QJsonValue exponential = member(object, "exponential"); isGiven(exponential))
        field.exponential = {required(exponential, "variance"), required(exponential, "scale")};
    return field;
}

QJsonObject objectOf(const LatentField &field)
{
    QJsonArray terms;
    for (const auto &[variance, scale, lift] : field.terms)
        terms.append(QJsonObject{{"variance", variance}, {"scale", scale}, {"lift", lift}});
    QJsonObject object{{"terms", terms}};
    QJsonArray nuggets;
    for (const auto &[cell, variance, lift] : field.nuggets)
        nuggets.append(QJsonObject{{"cell", cell}, {"variance", variance}, {"lift", lift}});
    if (!nuggets.isEmpty())
        object["nuggets"] = nuggets;
    if (field.resolution > 0)
        object["resolution"] = field.resolution;
    if (field.exponential)
        object["exponential"] =
            QJsonObject{{"variance", field.exponential->variance}, {"scale", field.exponential->scale}};
    return object;
}

constexpr std::array distributionNames{"negative_binomial", "tweedie"};

SampleNoise noiseOf(const QJsonValue &samples)
{
    const QString name = member(samples.toObject(), "distribution").toString().trimmed().toLower();
    const auto known = std::find(distributionNames.begin(), distributionNames.end(), name);
    if (known == distributionNames.end())
        refuse(R"(The "distribution" of its "samples" must be "{}" or "{}". Correct it, or fit the model again.)",
               distributionNames[0], distributionNames[1]);
    const SampleNoise usual;
    return {static_cast<SampleNoise::Distribution>(known - distributionNames.begin()), required(samples, "dispersion"),
            optional(samples, "power", usual.power), optional(samples, "unit", usual.unit)};
}

QJsonObject objectOf(const SampleNoise &noise)
{
    QJsonObject object{{"distribution", distributionNames.at(static_cast<std::size_t>(noise.distribution))},
                       {"dispersion", noise.dispersion},
                       {"unit", noise.unit}};
    if (!noise.ofCounts())
        object["power"] = noise.power;
    return object;
}

} // namespace

LatentModel latentModelOf(const QJsonObject &object)
{
    LatentModel latent{fieldOf(object), {}};
    if (const QJsonValue groups = member(object, "groups"); isGiven(groups))
        latent.groups = {required(groups, "mean"), required(groups, "least"), required(groups, "dispersion"),
                         fieldOf(groups.toObject())};
    if (const QJsonValue noise = member(object, "plot_noise"); isGiven(noise))
        latent.plotNoise = {required(noise, "least"), required(noise, "per_count")};
    if (const QJsonValue term = member(object, "unresolved"); isGiven(term))
        latent.unresolved = {required(term, "variance"), required(term, "scale")};
    if (const QJsonValue samples = member(object, "samples"); isGiven(samples))
        latent.samples = noiseOf(samples);
    if (const QJsonValue districts = member(object, "districts"); isGiven(districts))
        latent.districts = {required(districts, "effects"), required(districts, "counts")};
    latent.hasBarriers = optional(object, "barriers", 0) != 0;
    latent.requireValid();
    return latent;
}

QJsonObject objectOf(const LatentModel &latent)
{
    QJsonObject object = objectOf(latent.field);
    if (latent.groups) {
        QJsonObject groups = objectOf(latent.groups->field);
        groups["mean"] = latent.groups->mean;
        groups["least"] = latent.groups->least;
        groups["dispersion"] = latent.groups->dispersion;
        object["groups"] = groups;
    }
    if (latent.unresolved.weight > 0)
        object["unresolved"] = QJsonObject{{"variance", latent.unresolved.weight}, {"scale", latent.unresolved.scale}};
    if (latent.samples)
        object["samples"] = objectOf(*latent.samples);
    if (latent.districts.ofEffects > 0)
        object["districts"] =
            QJsonObject{{"effects", latent.districts.ofEffects}, {"counts", latent.districts.ofCounts}};
    if (latent.hasBarriers)
        object["barriers"] = 1;
    if (latent.plotNoise)
        object["plot_noise"] =
            QJsonObject{{"least", latent.plotNoise->least}, {"per_count", latent.plotNoise->perCount}};
    return object;
}

} // namespace ppkrige
