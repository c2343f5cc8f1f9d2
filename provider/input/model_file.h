#pragma once

#include "core/correlation/model.h"
#include "core/trend/trend.h"

#include <QByteArray>
#include <QString>

namespace ppkrige {

struct SavedModel {
    ModelPtr model;
    Trend trend;
};

/// Takes UTF-8 and UTF-16, with or without a byte-order mark. Refuses with the name of the field that is wrong.
SavedModel readModelFile(const QString &path);

QByteArray modelFileText(const SavedModel &saved);

} // namespace ppkrige
