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

Form::Entry Form::add(QgsProcessingParameterDefinition *parameter, const Words &words)
{
    parameter->setHelp(words.help);
    m_addParameter(parameter);
    return Entry(parameter);
}

Form::Entry Form::features(const Words &words, Shapes shapes)
{
    // A dialog lists tables only if no kind of geometry is named.
    const QList<int> types{static_cast<int>(shapes == Shapes::Polygons ? compat::polygonSource : compat::tableSource)};
    return add(new QgsProcessingParameterFeatureSource(words.name, words.label, types), words);
}

Form::Entry Form::field(const Words &words, const char *layer)
{
    return add(new QgsProcessingParameterField(words.name, words.label, {}, layer, compat::anyField), words);
}

Form::Entry Form::raster(const Words &words)
{
    return add(new QgsProcessingParameterRasterLayer(words.name, words.label), words);
}

Form::Entry Form::rasters(const Words &words)
{
    return add(new QgsProcessingParameterMultipleLayers(words.name, words.label, compat::rasterSource), words);
}

Form::Entry Form::modelFile(const Words &words)
{
    return add(new QgsProcessingParameterFile(words.name, words.label, compat::singleFile, {}, {}, false,
                                              tr("Model files (*.json);;All files (*.*)")),
               words);
}

Form::Entry Form::choice(const Words &words, const QStringList &options, int preset)
{
    return add(new QgsProcessingParameterEnum(words.name, words.label, options, false, preset), words);
}

Form::Entry Form::flag(const Words &words, bool preset)
{
    return add(new QgsProcessingParameterBoolean(words.name, words.label, preset), words);
}

Form::Entry Form::real(const Words &words, const QVariant &preset, double highest)
{
    auto *number = new QgsProcessingParameterNumber(words.name, words.label, compat::realNumber, preset, false, 0);
    if (highest < 1e30)
        number->setMaximum(highest);
    return add(number, words);
}

Form::Entry Form::whole(const Words &words, const QVariant &preset, int lowest, int highest)
{
    return add(
        new QgsProcessingParameterNumber(words.name, words.label, compat::wholeNumber, preset, false, lowest, highest),
        words);
}

Form::Entry Form::text(const Words &words)
{
    return add(new QgsProcessingParameterString(words.name, words.label), words);
}

Form::Entry Form::crs(const Words &words) { return add(new QgsProcessingParameterCrs(words.name, words.label), words); }

Form::Entry Form::extent(const Words &words)
{
    return add(new QgsProcessingParameterExtent(words.name, words.label), words);
}

Form::Entry Form::rasterOutput(const Words &words)
{
    return add(new QgsProcessingParameterRasterDestination(words.name, words.label), words);
}

Form::Entry Form::featureOutput(const Words &words, Shapes shapes)
{
    const auto type = shapes == Shapes::Points  ? compat::pointSource
                      : shapes == Shapes::Table ? compat::tableSource
                                                : compat::polygonSource;
    return add(new QgsProcessingParameterFeatureSink(words.name, words.label, type), words);
}

Form::Entry Form::modelOutput(const Words &words)
{
    return add(new QgsProcessingParameterFileDestination(words.name, words.label, tr("Model files (*.json)")), words);
}

void Form::report()
{
    const Words words{"OUTPUT_HTML", tr("Report"),
                      tr("A self-contained web page with figures, the values chosen and any warnings.")};
    add(new QgsProcessingParameterFileDestination(words.name, words.label, tr("HTML files (*.html)")), words).offered();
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
