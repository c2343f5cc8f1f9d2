#include "run.h"

#include "../gdal_support.h"
#include "../messages.h"
#include "../output/layer_style.h"

#include <QRegularExpression>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>

#include <cmath>

namespace ppkrige {
namespace {

/// What the user typed or chose for a destination.
QString rawDestination(const QVariant &value, const QgsProcessingContext &context)
{
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        return value.value<QgsProcessingOutputLayerDefinition>().sink.valueAsString(context.expressionContext());
    if (value.userType() == qMetaTypeId<QgsProperty>())
        return value.value<QgsProperty>().valueAsString(context.expressionContext());
    return value.toString();
}

bool isOrdinaryFile(const QString &raw, const QVariant &value)
{
    static const QRegularExpression provider(R"(^\w\w+:|\|)");
    return !raw.isEmpty() && raw != QgsProcessing::TEMPORARY_OUTPUT && !provider.match(raw).hasMatch() &&
           !value.value<QgsProcessingOutputLayerDefinition>().useRemapping();
}

} // namespace

QgsFields realFields(const QStringList &names)
{
    QgsFields fields;
    for (const QString &name : names)
        fields.append(QgsField(name, compat::realField));
    return fields;
}

QgsFeature featureOf(const QgsGeometry &geometry, const std::vector<double> &values, QgsAttributes first)
{
    for (const double value : values)
        first.append(std::isnan(value) ? QVariant() : QVariant(value));
    QgsFeature feature;
    feature.setGeometry(geometry);
    feature.setAttributes(first);
    return feature;
}

Run::Run(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
         QgsProcessingFeedback *feedback)
    : m_algorithm(algorithm), m_parameters(parameters), m_context(context), m_feedback(feedback)
{
    for (const QgsProcessingParameterDefinition *output : algorithm.destinationParameterDefinitions()) {
        const QVariant value = parameters.value(output->name());
        const QString raw = rawDestination(value, context);
        if (raw.isEmpty() && output->flags().testFlag(compat::optionalParameter))
            continue;
        if (raw.isEmpty())
            refuse("{} ({}) is needed, and was not given. Name a file for it.", output->name(), output->description());
        Destination &destination = m_destinations[output->name()];
        if (output->type() == QgsProcessingParameterFeatureSink::typeName() && !isOrdinaryFile(raw, value))
            continue;
        destination.path = output->type() == QgsProcessingParameterFileDestination::typeName()
                               ? QgsProcessingParameters::parameterAsFileOutput(output, parameters, context)
                               : QgsProcessingParameters::parameterAsOutputLayer(output, parameters, context);
        if (output->type() == QgsProcessingParameterRasterDestination::typeName())
            requireRasterFormat(destination.path);
        destination.staged = m_staging.stage(destination.path);
        m_results[output->name()] = destination.path;
    }
}

ReportContext Run::reportContext(const QString &subject, const AreaUnit &unit) const
{
    return {subject, unit.label, unit.squareMetres, m_notes, m_warnings};
}

void Run::write(const RasterOutput &output, const Plane &plane, const Progress &progress)
{
    if (!wants(output.name))
        return;
    const Destination destination = m_destinations.value(output.name);
    RasterFile file{destination.path, output.options, m_algorithm.parameterDefinition(output.name)->description(),
                    output.unit.label, output.metadata};
    file.metadata["SOFTWARE"] = "ppkrige " PPKRIGE_VERSION;
    file.metadata["ALGORITHM"] = m_algorithm.name();
    writeRaster(destination.staged, file, output.values, output.unit.squareMetres, plane, progress);
    styleOnLoading(m_context, destination.path, output.unit.label, output.palette,
                   Stretch(output.values, output.unit.squareMetres, output.palette));
}

void Run::write(const char *output, const std::function<QByteArray()> &content)
{
    if (wants(output))
        writeFile(m_destinations[output].staged, m_destinations[output].path, content());
}

void Run::write(const FeatureOutput &output, const Progress &progress)
{
    if (!wants(output.name))
        return;
    const Destination destination = m_destinations.value(output.name);
    const GdalErrors errors;
    QString id = destination.staged;
    std::unique_ptr<QgsFeatureSink> sink;
    if (destination.staged.isEmpty()) {
        sink.reset(QgsProcessingParameters::parameterAsSink(m_algorithm.parameterDefinition(output.name), m_parameters,
                                                            output.fields, output.type, output.crs, m_context, id,
                                                            QgsFeatureSink::RegeneratePrimaryKey));
        m_results[output.name] = id;
    } else {
        const QVariantMap options =
            m_parameters.value(output.name).value<QgsProcessingOutputLayerDefinition>().createOptions;
        sink.reset(QgsProcessingUtils::createFeatureSink(id, m_context, output.fields, output.type, output.crs, options,
                                                         {}, {}, QgsFeatureSink::RegeneratePrimaryKey));
    }
    const QString where = destination.staged.isEmpty() ? id : destination.path;
    if (!sink)
        refuseToWrite(where, tr("it could not be created"));
    for (Index k = 0; k < output.count; ++k) {
        progress.report(static_cast<double>(k) / static_cast<double>(output.count));
        QgsFeature feature = output.feature(k);
        if (!sink->addFeature(feature, QgsFeatureSink::FastInsert))
            refuseToWrite(where, sink->lastError());
    }
    // Most formats write when they are closed, and only GDAL hears if that fails.
    const bool flushed = sink->flushBuffer();
    sink.reset();
    if (!flushed || errors.any())
        refuseToWrite(where, errors.first());
}

QVariantMap Run::finish()
{
    progress().report(1);
    m_staging.commit();
    return m_results;
}

bool Run::cancelled() const { return m_feedback && m_feedback->isCanceled(); }

void Run::advance(double fraction)
{
    // Each call crosses to the main thread, so small steps are saved up.
    if (m_feedback && (100 * fraction >= m_percent + 0.5 || fraction == 1))
        m_feedback->setProgress(m_percent = 100 * fraction);
}

void Run::inform(const std::string &message)
{
    m_notes << QString::fromStdString(message);
    if (m_feedback)
        m_feedback->pushInfo(m_notes.back());
}

void Run::warn(const std::string &message)
{
    m_warnings << QString::fromStdString(message);
    if (m_feedback)
        m_feedback->pushWarning(m_warnings.back());
}

} // namespace ppkrige
