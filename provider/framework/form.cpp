#include "form.h"

#include "../compat.h"
#include "../messages.h"

#include <qgsprocessingoutputs.h>

namespace ppkrige {

Form::Entry Form::Entry::optional() const
{
    m_parameter->setFlags(m_parameter->flags() | compat::optionalParameter);
    if (m_parameter->isDestination())
        static_cast<QgsProcessingDestinationParameter *>(m_parameter)->setCreateByDefault(false);
    return *this;
}

Form::Entry Form::Entry::advanced() const
{
    m_parameter->setFlags(m_parameter->flags() | compat::advancedParameter);
    return *this;
}

Form::Entry Form::Entry::offered() const
{
    m_parameter->setFlags(m_parameter->flags() | compat::optionalParameter);
    return *this;
}

Form::Entry Form::Entry::startingAt(const QVariant &value) const
{
    m_parameter->setGuiDefaultValueOverride(value);
    return *this;
}

template <class Parameter, class... Rest> Form::Entry Form::add(const Words &words, const Rest &...rest)
{
    auto *parameter = new Parameter(words.name, words.label, rest...);
    parameter->setHelp(words.help);
    m_addParameter(parameter);
    return Entry(parameter);
}

Form::Entry Form::features(const Words &words, Shapes shapes)
{
    // A dialog lists tables only if no kind of geometry is named.
    QList<int> types;
    if (shapes == Shapes::Lines || shapes == Shapes::LinesOrPolygons)
        types << static_cast<int>(compat::lineSource);
    if (shapes == Shapes::Polygons || shapes == Shapes::LinesOrPolygons)
        types << static_cast<int>(compat::polygonSource);
    if (types.isEmpty())
        types << static_cast<int>(compat::tableSource);
    return add<QgsProcessingParameterFeatureSource>(words, types);
}

Form::Entry Form::field(const Words &words, const char *layer)
{
    return add<QgsProcessingParameterField>(words, QVariant(), layer, compat::anyField);
}

Form::Entry Form::fields(const Words &words)
{
    return add<QgsProcessingParameterField>(words, QVariant(), "INPUT", compat::anyField, true);
}

Form::Entry Form::raster(const Words &words) { return add<QgsProcessingParameterRasterLayer>(words); }

Form::Entry Form::rasters(const Words &words)
{
    return add<QgsProcessingParameterMultipleLayers>(words, compat::rasterSource);
}

Form::Entry Form::modelFile(const Words &words)
{
    return add<QgsProcessingParameterFile>(words, compat::singleFile, QString(), QVariant(), false,
                                           tr("Model files (*.json);;All files (*.*)"));
}

Form::Entry Form::choice(const Words &words, const QStringList &options, int preset)
{
    return add<QgsProcessingParameterEnum>(words, options, false, preset);
}

Form::Entry Form::flag(const Words &words, bool preset) { return add<QgsProcessingParameterBoolean>(words, preset); }

Form::Entry Form::real(const Words &words, const QVariant &preset, double highest)
{
    return add<QgsProcessingParameterNumber>(words, compat::realNumber, preset, false, 0, highest);
}

Form::Entry Form::whole(const Words &words, const QVariant &preset, int lowest, int highest)
{
    return add<QgsProcessingParameterNumber>(words, compat::wholeNumber, preset, false, lowest, highest);
}

Form::Entry Form::text(const Words &words) { return add<QgsProcessingParameterString>(words); }

Form::Entry Form::crs(const Words &words) { return add<QgsProcessingParameterCrs>(words); }

Form::Entry Form::extent(const Words &words) { return add<QgsProcessingParameterExtent>(words); }

Form::Entry Form::rasterOutput(const Words &words) { return add<QgsProcessingParameterRasterDestination>(words); }

Form::Entry Form::featureOutput(const Words &words, Shapes shapes)
{
    const auto type = shapes == Shapes::Points  ? compat::pointSource
                      : shapes == Shapes::Lines ? compat::lineSource
                      : shapes == Shapes::Table ? compat::tableSource
                                                : compat::polygonSource;
    return add<QgsProcessingParameterFeatureSink>(words, type);
}

Form::Entry Form::modelOutput(const Words &words)
{
    return add<QgsProcessingParameterFileDestination>(words, tr("Model files (*.json)"));
}

void Form::report()
{
    const Words words{"OUTPUT_HTML", tr("Report"),
                      tr("A self-contained web page with figures, the values chosen and any warnings.")};
    add<QgsProcessingParameterFileDestination>(words, tr("HTML files (*.html)")).offered();
}

void Form::numberResult(const QString &name, const QString &label)
{
    m_addOutput(new QgsProcessingOutputNumber(name, label));
}

void Form::textResult(const QString &name, const QString &label)
{
    m_addOutput(new QgsProcessingOutputString(name, label));
}

} // namespace ppkrige
