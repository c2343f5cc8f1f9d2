#pragma once

#include "../compat.h"
#include "../output/palette.h"
#include "../output/raster_writer.h"
#include "../output/staging.h"
#include "../report/reports.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingFeedback;

namespace ppkrige {

/// The area that intensities are given per.
struct AreaUnit {
    /// Such as "per km²".
    QString label;
    double squareMetres = 1;
};

struct RasterOutput {
    const char *name;
    const Raster &values;
    AreaUnit unit;
    Palette palette = Palette::Intensity;
    QStringList options = {};
    QMap<QString, QString> metadata = {};
};

struct FeatureOutput {
    const char *name;
    QgsFields fields;
    compat::WkbType type;
    QgsCoordinateReferenceSystem crs;
    Index count;
    std::function<QgsFeature(Index)> feature;
};

QgsFields realFields(const QStringList &names);
/// NaN becomes null.
QgsFeature featureOf(const QgsGeometry &geometry, const std::vector<double> &values, QgsAttributes first = {});

/// One run's log and outputs. Outputs that cannot be written are refused before any work is done.
class Run : private Feedback {
public:
    Run(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
        QgsProcessingFeedback *feedback);

    Progress progress(double from = 0, double to = 1) { return Progress(*this).part(from, to); }
    ReportContext reportContext(const QString &subject, const AreaUnit &unit) const;

    bool wants(const char *output) const { return m_destinations.contains(output); }
    /// These do nothing for an output that is not wanted.
    void write(const RasterOutput &output, const Plane &plane, const Progress &progress);
    void write(const char *output, const std::function<QByteArray()> &content);
    /// Comes last, since a database or a memory layer cannot be staged.
    void write(const FeatureOutput &output, const Progress &progress);
    void result(const QString &name, const QVariant &value) { m_results[name] = value; }

    QVariantMap finish();

private:
    bool cancelled() const override;
    void advance(double fraction) override;
    void inform(const std::string &message) override;
    void warn(const std::string &message) override;

    struct Destination {
        QString path;
        /// Empty if it is no ordinary file.
        QString staged;
    };

    const QgsProcessingAlgorithm &m_algorithm;
    const QVariantMap &m_parameters;
    QgsProcessingContext &m_context;
    QgsProcessingFeedback *m_feedback;
    Staging m_staging;
    QMap<QString, Destination> m_destinations;
    QVariantMap m_results;
    QStringList m_notes;
    QStringList m_warnings;
    double m_percent = 0;
};

} // namespace ppkrige
