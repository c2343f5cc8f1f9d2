#pragma once

#include "core/loggaussian/latent_model.h"

#include <QJsonObject>

namespace ppkrige {

inline constexpr const char *latentModelKey = "log_gaussian";

/// Refuses with the name of the field that is wrong.
LatentModel latentModelOf(const QJsonObject &object);
QJsonObject objectOf(const LatentModel &latent);

} // namespace ppkrige
