#pragma once

#include "tests/support/fixtures.h"

#include <QStringList>
#include <QVariantMap>

class QgsRasterLayer;

namespace ppkrige::test {

/// Tests are written in metres from this corner, in UTM zone 32 N unless they say otherwise.
inline constexpr Point origin{500000, 5300000};
inline constexpr const char *utm = "EPSG:32632";

struct Outcome {
    QVariantMap results;
    std::string error, warnings, log;
    std::vector<double> progress;
    /// What stood beside the progress bar.
    std::vector<std::string> stages;
    /// The names of the layers that QGIS would load, each with the kind of renderer that it would get.
    QStringList loaded;
    /// By output: the span of a colour ramp, or a vector renderer with its field and how many colours of fill it uses.
    QMap<QString, QString> styles;

    QString path(const char *output = "OUTPUT") const { return results.value(output).toString(); }
    double number(const char *output) const { return results.value(output).toDouble(); }
};

struct RunOptions {
    /// Cancels once the progress has reached this percentage.
    double cancelAt = infinity;
    bool load = false;
    /// Called once the algorithm has been prepared.
    std::function<void()> meanwhile = {};
    /// Called when all is written, and nothing is yet in its place.
    std::function<void()> atEnd = {};
};

/// Runs an algorithm as the desktop does, which includes aborting on invalid geometry.
Outcome run(const char *algorithm, const QVariantMap &parameters, const RunOptions &options = {});

/// Runs it as the desktop's dialog does: checked, then as a task on another thread, while this one serves events.
Outcome runAsTask(const char *algorithm, const QVariantMap &parameters, const RunOptions &options = {});

/// A path that nothing else uses, in a folder whose name has spaces and accents.
QString scratch(const QString &ending);
QString fileWith(const QByteArray &content, const QString &ending);
void writeTo(const QString &path, const QByteArray &content);
QByteArray contentOf(const QString &path);
QVariantMap with(QVariantMap parameters, const QVariantMap &changes);

/// A copy of a layer in memory, held by the project.
QVariant inMemory(const QString &path);
/// The features of a layer that an expression selects.
QVariant selection(const QString &path, const QString &expression);
/// A layer of the project from any provider.
QVariant layerFrom(const QString &uri, const QString &provider);
/// A raster layer of the project, to be given by its id.
QgsRasterLayer &rasterLayer(const QString &path);

void unloadProvider();
void loadProvider();

} // namespace ppkrige::test
