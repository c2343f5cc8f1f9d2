#pragma once

#include "core/trend/trend.h"

#include <QJsonObject>

namespace ppkrige {

/// Refuses with the name of the field that is wrong.
Trend trendOf(const QJsonObject &object);
QJsonObject objectOf(const Trend &trend);

} // namespace ppkrige
