#include "algorithm.h"

#include "../provider.h"
#include "common_parameters.h"
#include "core/support/blocks.h"
#include "layer_lookup.h"
#include "parameter_key.h"

#include <QFile>
#include <QRegularExpression>
#include <QUrl>
#include <qgsapplication.h>
#include <qgsexception.h>

namespace ppkrige {
namespace {

/// Processing catches its own exceptions only; any other would take QGIS down.
template <class Action> void translatingExceptions(const QgsProcessingAlgorithm &algorithm, Action action)
{
    const Translation::Translator translator = inOurTerms;
    const Translation ofTheCore(&translator);
    try {
        action();
    } catch (const Cancelled &) {
        return;
    } catch (const InputError &error) {
        throw QgsProcessingException(withParameterKey(QString::fromUtf8(error.what()), algorithm));
    } catch (const QgsException &error) {
        throw QgsProcessingException(error.what());
    } catch (const std::bad_alloc &) {
        throw QgsProcessingException(
            tr("There is not enough memory. Use a larger cell size, or map a smaller extent."));
    } catch (const std::exception &error) {
        throw QgsProcessingException(
            tr("ppkrige failed unexpectedly: {}. Please report this, with the inputs.", error.what()));
    } catch (...) {
        throw QgsProcessingException(tr("ppkrige failed unexpectedly. Please report this, with the inputs."));
    }
}

} // namespace

QString Algorithm::group() const
{
    // The Toolbox sorts them by name.
    return QStringList{tr("1. Make a map"), tr("2. Answer a question"),
                       tr("3. Check and plan")}[static_cast<int>(m_about.group)];
}

QString Algorithm::groupId() const
{
    return QStringList{"maps", "answers", "diagnostics"}[static_cast<int>(m_about.group)];
}

QStringList Algorithm::tags() const { return m_about.tags.split(','); }

QString Algorithm::shortHelpString() const
{
    QFile file(":/ppkrige/help/" + m_about.id + ".txt");
    if (!file.open(QIODevice::ReadOnly | QIODevice::Text))
        return {};
    // QGIS makes a paragraph of each line.
    QStringList paragraphs;
    for (const QString &paragraph : QString::fromUtf8(file.readAll()).split("\n\n"))
        paragraphs << tr(paragraph.simplified().toUtf8().constData());
    if (const QString examples = Provider::folder() + "/examples"; QFile::exists(examples))
        paragraphs << tr(R"(Help opens the manual. Here are its <a href="{}">example data</a>.)",
                         QUrl::fromLocalFile(examples).toString(QUrl::FullyEncoded));
    return paragraphs.join('\n');
}

QString Algorithm::helpUrl() const
{
    const QString page = Provider::folder() + "/manual/" + m_about.page + ".html";
    return QFile::exists(page) ? QUrl::fromLocalFile(page).toString(QUrl::FullyEncoded) : QString();
}

QIcon Algorithm::icon() const { return QIcon(svgIconPath()); }

QString Algorithm::svgIconPath() const
{
    return m_about.group == Group::Checks ? ":/ppkrige/icons/diagnostics.svg" : ":/ppkrige/icons/ppkrige.svg";
}

bool Algorithm::checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                                     QString *message) const
{
    const QStringList layers{QgsProcessingParameterFeatureSource::typeName(),
                             QgsProcessingParameterRasterLayer::typeName(),
                             QgsProcessingParameterMultipleLayers::typeName()};
    for (const QgsProcessingParameterDefinition *parameter : parameterDefinitions()) {
        const QVariant value = parameters.value(parameter->name());
        if (parameter->checkValueIsAcceptable(value, layers.contains(parameter->type()) ? nullptr : &context))
            continue;
        if (message)
            *message = tr(R"({} ({}) cannot be "{}". {})", parameter->name(), parameter->description(),
                          value.toString(), parameter->help());
        return false;
    }
    return true;
}

void Algorithm::initAlgorithm(const QVariantMap & /*configuration*/)
{
    setProvider(Provider::lasting());
    Form form([this](QgsProcessingParameterDefinition *parameter) { addParameter(parameter); },
              [this](QgsProcessingOutputDefinition *output) { addOutput(output); });
    declare(form);
}

bool Algorithm::prepareAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                 QgsProcessingFeedback * /*feedback*/)
{
    m_threads = QgsApplication::maxThreads();
    translatingExceptions(*this, [&] {
        const Arguments arguments(*this, parameters, context, m_inputs, m_presentation);
        if (arguments.has("QUANTITY"))
            m_presentation.quantity = readQuantity(arguments);
        if (arguments.has("COLOUR_LIMIT"))
            m_presentation.colourLimit = arguments.real("COLOUR_LIMIT");
        if (arguments.has("AREA_UNIT"))
            m_unit = UnitChoice(arguments);
        if (arguments.has("CREATION_OPTIONS"))
            m_creationOptions =
                arguments.text("CREATION_OPTIONS").split(QRegularExpression(R"([|\s]+)"), Qt::SkipEmptyParts);
        read(arguments);
    });
    return true;
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                        QgsProcessingFeedback *feedback)
{
    translatingExceptions(*this, [&] {
        const ThreadLimit limit(m_threads);
        const BlockReuse reuse;
        Run run(*this, parameters, context, m_inputs, m_creationOptions, m_presentation, feedback);
        try {
            compute(run);
        } catch (const InputError &error) {
            // A warning often names the cause, and qgis_process --json drops those of a run that fails.
            if (run.warnings().isEmpty())
                throw;
            throw QgsProcessingException(tr("{}\nWarnings before that: {}",
                                            withParameterKey(QString::fromUtf8(error.what()), *this),
                                            run.warnings().join(' ')));
        }
        m_results = run.finish();
    });
    return m_results;
}

QVariantMap Algorithm::postProcessAlgorithm(QgsProcessingContext &context, QgsProcessingFeedback * /*feedback*/)
{
    for (const QgsProcessingParameterDefinition *output : destinationParameterDefinitions())
        if (output->type() == QgsProcessingParameterRasterDestination::typeName())
            offerSubdataset(m_results.value(output->name()).toString(), context);
    for (const QString &source : context.layersToLoadOnCompletion().keys())
        offerSubdataset(source, context);
    return m_results;
}

} // namespace ppkrige
