#include "outputs.h"

#include "../messages.h"
#include "arguments.h"
#include "layer_lookup.h"

#include <qgsprocessingalgorithm.h>

namespace ppkrige {
namespace {

bool isTemporary(const Target &target) { return target.path.startsWith(QgsProcessingUtils::tempFolder() + '/'); }

} // namespace

Outputs::Outputs(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
                 const ProtectedInputs &inputs, const QStringList &creationOptions, const QString &subject)
    : m_algorithm(algorithm), m_parameters(parameters), m_context(context),
      m_loader(algorithm, parameters, context, subject), m_staging(inputs)
{
    for (const QgsProcessingParameterDefinition *definition : algorithm.destinationParameterDefinitions()) {
        const QVariant value = parameters.value(definition->name());
        const QString destination = referenceIn(value, context);
        if (destination.isEmpty() && definition->flags().testFlag(compat::optionalParameter))
            continue;
        if (destination.isEmpty())
            refuse("{} ({}) is needed, and was not given. Name a file for it.", definition->name(),
                   definition->description());
        Output &output = m_outputs[definition->name()];
        output.definition = definition;
        output.appearance.rank = static_cast<int>(m_outputs.size());
        output.appearance.isNamed = !value.value<QgsProcessingOutputLayerDefinition>().destinationName.isEmpty();
        // "Append to layer" takes nothing away, and is QGIS's to do.
        if (value.value<QgsProcessingOutputLayerDefinition>().useRemapping())
            continue;
        if (const std::optional<Target> target = targetOf(*definition, destination, creationOptions))
            output.staged = &m_staging.stage(*target);
        else
            inputs.requireNotTable(destination);
    }
}

std::optional<Target> Outputs::targetOf(const QgsProcessingParameterDefinition &definition, const QString &destination,
                                        const QStringList &creationOptions) const
{
    if (definition.type() == QgsProcessingParameterRasterDestination::typeName())
        return rasterTarget(
            QgsProcessingParameters::parameterAsOutputLayer(&definition, QVariant(destination), m_context),
            compat::rasterFormatOf(m_parameters.value(definition.name())), creationOptions);
    if (const auto *sink = dynamic_cast<const QgsProcessingParameterFeatureSink *>(&definition)) {
        std::optional<Target> target = destination == QgsProcessing::TEMPORARY_OUTPUT
                                           ? std::nullopt
                                           : featureTarget(destination, sink->hasGeometry());
        const QVariantMap options =
            m_parameters.value(definition.name()).value<QgsProcessingOutputLayerDefinition>().createOptions;
        if (target)
            target->encoding = options.value("fileEncoding", m_context.defaultEncoding()).toString();
        if (const QString layer = options.value("layerName").toString(); target && !layer.isEmpty())
            target->layer = layer;
        return target;
    }
    Target target;
    target.path = QgsProcessingParameters::parameterAsFileOutput(&definition, m_parameters, m_context);
    return target;
}

bool Outputs::wants(const char *name) const { return m_outputs.count(declared(m_algorithm, name).name()) > 0; }

void Outputs::expectRasters(const Plane &plane, const Box &bounds, const QString &stack)
{
    for (auto &[name, output] : m_outputs)
        if (output.staged && output.staged->target().raster)
            output.rasterWriter.emplace(*output.staged, plane, Point{bounds.left, bounds.top}, name == stack);
    m_staging.requirePlaceable();
}

void Outputs::expectFeatures(const char *name, const FeatureLayout &layout, const std::vector<QgsGeometry> &samples,
                             const Progress &progress)
{
    if (!wants(name))
        return;
    Output &output = m_outputs.at(name);
    output.layout = layout;
    if (output.staged)
        output.featureWriter.emplace(*output.staged, layout, samples, m_context.transformContext(), progress);
    m_staging.requirePlaceable();
}

void Outputs::write(const RasterOutput &raster, const Progress &progress)
{
    if (!wants(raster.name))
        return;
    Output &output = m_outputs.at(raster.name);
    const QString band = raster.band.isEmpty() ? output.definition->description() : raster.band;
    write(output, RasterBands(raster.values), {{band}, raster.legend.unit, raster.metadata}, raster.legend, progress);
}

void Outputs::write(const StackOutput &stack, const Progress &progress)
{
    Output &output = m_outputs.at(stack.name);
    output.appearance.bands = stack.bands;
    QStringList names;
    for (const BandLayer &band : stack.bands)
        names << band.name;
    Raster made;
    write(output, {static_cast<int>(names.size()), [&](int band) -> const Raster & { return made = stack.band(band); }},
          {names, stack.legend.unit, {}}, stack.legend, progress);
}

void Outputs::write(Output &output, const RasterBands &bands, RasterLabels labels, const Legend &legend,
                    const Progress &progress)
{
    progress.begin(say("Writing the rasters"));
    labels.metadata["SOFTWARE"] = "ppkrige " PPKRIGE_VERSION;
    labels.metadata["ALGORITHM"] = m_algorithm.name();
    output.rasterWriter.value().write(bands, legend.factor, labels, progress);
    output.appearance.style = rasterStyle(legend);
    output.appearance.heading = legend.heading;
}

void Outputs::write(const char *name, const std::function<QByteArray()> &content)
{
    if (wants(name))
        writeFile(*m_outputs.at(name).staged, content());
}

void Outputs::write(const char *name, const Features &features, const Progress &progress, const QByteArray &style)
{
    if (!wants(name))
        return;
    Output &output = m_outputs.at(name);
    progress.begin(say("Writing the features"));
    output.appearance.style = style;
    const FeatureLayout &layout = output.layout.value();
    if (output.featureWriter)
        return output.featureWriter->write(features, progress);
    QString id;
    std::unique_ptr<QgsFeatureSink> sink(
        QgsProcessingParameters::parameterAsSink(output.definition, m_parameters, layout.fields, layout.type,
                                                 layout.crs, m_context, id, QgsFeatureSink::RegeneratePrimaryKey));
    // "Append to layer" can lead to a file too.
    const std::optional<Target> file = featureTarget(id, false);
    const QString failure = sink ? pour(features, std::move(sink), file ? file->driver : QString(), progress)
                                 : tr("it could not be created");
    if (!failure.isEmpty())
        refuseToWrite(output.definition->description(), failure);
    m_results[name] = id;
    // A layer that is appended to keeps the style that it has.
    if (!m_parameters.value(name).value<QgsProcessingOutputLayerDefinition>().useRemapping())
        m_loader.dress(id, output.appearance, {});
}

void Outputs::result(const QString &name, const QVariant &value)
{
    if (!m_algorithm.outputDefinition(name))
        throw std::logic_error(say("{} has no result {}", m_algorithm.name(), name));
    m_results[name] = value;
}

void Outputs::loadOnCompletion(const Output &output, const QString &source) const
{
    const QString name = output.definition->name();
    const auto request = m_parameters.value(name).value<QgsProcessingOutputLayerDefinition>();
    const Target &target = output.staged->target();
    if (!request.destinationProject || target.driver.isEmpty())
        return;
    using Hint = QgsProcessingUtils::LayerHint;
    const QString title =
        request.destinationName.isEmpty() ? output.definition->description() : request.destinationName;
    // A project must still find the raster when its file has got others.
    const QString address =
        target.raster && target.canJoin() && target.isPartOfFile ? rasterSourceIn(target.path, target.layer) : source;
    m_context.addLayerToLoadOnCompletion(
        address, QgsProcessingContext::LayerDetails(title, request.destinationProject, name,
                                                    target.raster ? Hint::Raster : Hint::Vector));
    const QString savedAs = target.isPartOfFile ? target.layer : QFileInfo(target.path).completeBaseName();
    Appearance appearance = output.appearance;
    appearance.style = usersStyle(target).value_or(appearance.style);
    m_loader.dress(address, appearance, isTemporary(target) ? QString() : savedAs);
}

QVariantMap Outputs::commit(const Progress &progress)
{
    const std::map<const StagedOutput *, QString> sources = m_staging.commit(progress);
    for (const auto &[name, output] : m_outputs) {
        if (!output.staged)
            continue;
        const QString &source = sources.at(output.staged);
        m_results[name] = source;
        loadOnCompletion(output, source);
        if (const Target &target = output.staged->target(); !target.driver.isEmpty() && !isTemporary(target))
            saveStyle(target.raster || target.hasGeometry ? output.appearance.style : QByteArray(), target, progress);
    }
    return m_results;
}

} // namespace ppkrige
