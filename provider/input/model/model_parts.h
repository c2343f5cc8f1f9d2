#pragma once

#include "core/loggaussian/latent_model.h"
#include "core/trend/trend.h"

#include <QJsonArray>
#include <QJsonObject>
#include <vector>

// The parts of a model file, with their values as people may have typed them.

namespace ppkrige {

/// Keys are matched whatever their case.
QJsonValue member(const QJsonObject &object, const QString &key);
inline bool isGiven(const QJsonValue &value) { return !value.isUndefined() && !value.isNull(); }

/// NaN for anything but a number, which may be in quotes.
double numberOf(const QJsonValue &value);
/// Refuses anything but a number, naming the key and the part of the file that it is in.
double requiredNumber(const QJsonObject &object, const char *key, const char *part);

std::vector<double> numbersOf(const QJsonArray &list);
QJsonArray listOf(const std::vector<double> &numbers);

inline constexpr const char *latentModelKey = "log_gaussian";

/// Refuses with the name of the field that is wrong.
LatentModel latentModelOf(const QJsonObject &object);
QJsonObject objectOf(const LatentModel &latent);

/// Refuses with the name of the field that is wrong.
Trend trendOf(const QJsonObject &object);
QJsonObject objectOf(const Trend &trend);

} // namespace ppkrige
