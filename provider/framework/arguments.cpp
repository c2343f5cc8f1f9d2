#include "arguments.h"

#include "../compat.h"
#include "../messages.h"

#include <QFileInfo>
#include <qgsprocessingalgorithm.h>
#include <qgsrasterlayer.h>

#include <cmath>

namespace ppkrige {
namespace {

using Parameters = QgsProcessingParameters;

/// A layer that Processing opens itself is named after its file, even if it is one of several in it.
QString nameOf(const QgsMapLayer &layer)
{
    const QFileInfo file(layer.source().section('|', 0, 0));
    if (layer.name() != file.baseName() && layer.name() != file.completeBaseName() && layer.name() != file.fileName())
        return layer.name();
    const QString table = layer.source().section("|layername=", 1).section('|', 0, 0);
    return table.isEmpty() ? file.completeBaseName() : table;
}

RasterInput inputOf(const QgsMapLayer *layer, const char *name, const QVariant &value)
{
    if (!qobject_cast<const QgsRasterLayer *>(layer) || !layer->isValid())
        refuse(R"(The raster "{}" given for {} could not be loaded. Check its path.)", value.toString(), name);
    if (layer->providerType() != "gdal")
        refuse(R"(The raster "{}" is not a file that GDAL reads. Export it as a GeoTIFF first.)", layer->name());
    const QgsRasterDataProvider *provider = qobject_cast<const QgsRasterLayer *>(layer)->dataProvider();
    const QgsRasterRangeList gaps = provider->userNoDataValues(1);
    if (gaps.size() > 1 || (gaps.size() == 1 && (gaps[0].min() != gaps[0].max() || provider->sourceHasNoDataValue(1))))
        refuse(R"(The raster "{}" has more than one value marked as no data. Export it as a GeoTIFF with one.)",
               layer->name());
    return {layer->source(), nameOf(*layer), layer->crs(), gaps.isEmpty() ? noData : gaps[0].min()};
}

} // namespace

const QgsProcessingParameterDefinition &declared(const QgsProcessingAlgorithm &algorithm, const char *name)
{
    // QGIS's own look-up ignores case, and the values' does not.
    const QgsProcessingParameterDefinition *found = algorithm.parameterDefinition(name);
    if (!found || found->name() != name)
        throw std::logic_error(say("{} has no parameter {}", algorithm.name(), name));
    return *found;
}

const QgsProcessingParameterDefinition *Arguments::definition(const char *name) const
{
    return &declared(m_algorithm, name);
}

bool Arguments::given(const char *name) const
{
    const QVariant value = m_parameters.value(definition(name)->name());
    const bool isList = value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
    return !compat::isBlank(value) && !(isList && value.toList().isEmpty());
}

double Arguments::real(const char *name) const
{
    const QVariant value = m_parameters.value(name);
    bool isNumber = true;
    if (given(name) && value.userType() == QMetaType::QString)
        value.toDouble(&isNumber);
    const double number = Parameters::parameterAsDouble(definition(name), m_parameters, m_context);
    // Not every way of running an algorithm checks the values first.
    const auto *range = dynamic_cast<const QgsProcessingParameterNumber *>(definition(name));
    if (!isNumber || (given(name) && range && !(number >= range->minimum() && number <= range->maximum())))
        refuse(R"({} is "{}", but must be a number from {} up{}, with a point for decimals.)", name, value.toString(),
               range->minimum(), range->maximum() < 1e30 ? say(" to {}", range->maximum()) : "");
    return number;
}

int Arguments::whole(const char *name) const { return static_cast<int>(std::lround(real(name))); }

int Arguments::choice(const char *name) const
{
    if (given(name) && !definition(name)->checkValueIsAcceptable(m_parameters.value(name), &m_context))
        refuse(R"({} is "{}", but must be the number of one of its options, from 0.)", name,
               m_parameters.value(name).toString());
    return Parameters::parameterAsEnum(definition(name), m_parameters, m_context);
}

bool Arguments::flag(const char *name) const
{
    return Parameters::parameterAsBoolean(definition(name), m_parameters, m_context);
}

QString Arguments::text(const char *name) const
{
    return given(name) ? Parameters::parameterAsString(definition(name), m_parameters, m_context) : QString();
}

VectorInput Arguments::features(const char *name) const
{
    if (!given(name)) {
        if (!definition(name)->flags().testFlag(compat::optionalParameter))
            refuse("{} ({}) is needed, and was not given.", name, definition(name)->description());
        return {};
    }
    std::shared_ptr<QgsProcessingFeatureSource> source(
        Parameters::parameterAsSource(definition(name), m_parameters, m_context));
    if (!source)
        refuse(R"(The layer "{}" given for {} could not be loaded. Check its path.)",
               m_parameters.value(name).toString(), name);
    const QgsMapLayer *layer = Parameters::parameterAsLayer(definition(name), m_parameters, m_context);
    const QString title = layer ? nameOf(*layer) : source->sourceName();
    return {std::move(source), title, tr(R"({} ("{}"))", name, title)};
}

RasterInput Arguments::raster(const char *name) const
{
    return given(name) ? inputOf(Parameters::parameterAsRasterLayer(definition(name), m_parameters, m_context), name,
                                 m_parameters.value(name))
                       : RasterInput();
}

std::vector<RasterInput> Arguments::rasters(const char *name) const
{
    std::vector<RasterInput> inputs;
    if (!given(name))
        return inputs;
    // One by one, since a list silently drops the layers that fail to load.
    const QVariant value = m_parameters.value(name);
    for (const QVariant &item : value.toList().isEmpty() ? QVariantList{value} : value.toList()) {
        QList<QgsMapLayer *> layers = Parameters::parameterAsLayerList(definition(name), item, m_context);
        if (layers.isEmpty())
            layers.append(nullptr);
        for (const QgsMapLayer *layer : layers)
            inputs.push_back(inputOf(layer, name, item));
    }
    return inputs;
}

std::optional<Tile> Arguments::tile(const char *name) const
{
    if (!given(name))
        return {};
    const QgsRectangle extent = Parameters::parameterAsExtent(definition(name), m_parameters, m_context);
    if (extent.isEmpty() || !extent.isFinite())
        refuse(R"({} is "{}", which encloses no ground. Give it as xmin,xmax,ymin,ymax.)", name,
               m_parameters.value(name).toString());
    return Tile{extent, Parameters::parameterAsExtentCrs(definition(name), m_parameters, m_context)};
}

QgsCoordinateTransformContext Arguments::transforms() const { return m_context.transformContext(); }

} // namespace ppkrige
