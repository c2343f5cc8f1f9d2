#include "arguments.h"

#include "../compat.h"
#include "../messages.h"
#include "core/support/ranges.h"
#include "layer_lookup.h"
#include "subsets.h"

#include <QFileInfo>
#include <qgsprocessingalgorithm.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

#include <cmath>
#include <stdexcept>

namespace ppkrige {
namespace {

/// Asked by type, since Qt 6 would convert a text to the list of its characters.
bool isList(const QVariant &value)
{
    return value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
}

/// One by one, since a list silently drops the layers that fail to load.
QVariantList itemsOf(const QVariant &value) { return isList(value) ? value.toList() : QVariantList{value}; }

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

bool Arguments::has(const char *name) const { return m_algorithm.parameterDefinition(name); }

bool Arguments::given(const char *name) const
{
    const QVariant value = m_parameters.value(definition(name)->name());
    return !compat::isBlank(value) && !(isList(value) && value.toList().isEmpty());
}

double Arguments::real(const char *name) const
{
    const QVariant value = m_parameters.value(name);
    bool isNumber = true;
    if (given(name) && value.userType() == QMetaType::QString)
        value.toDouble(&isNumber);
    const double number = QgsProcessingParameters::parameterAsDouble(definition(name), m_parameters, m_context);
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
    return QgsProcessingParameters::parameterAsEnum(definition(name), m_parameters, m_context);
}

bool Arguments::flag(const char *name) const
{
    return QgsProcessingParameters::parameterAsBoolean(definition(name), m_parameters, m_context);
}

QString Arguments::text(const char *name) const
{
    return given(name) ? QgsProcessingParameters::parameterAsString(definition(name), m_parameters, m_context)
                       : QString();
}

QStringList Arguments::fields(const char *name) const
{
    const QVariant value = m_parameters.value(name);
    return (isList(value) ? value.toStringList().join(';') : text(name)).split(';', Qt::SkipEmptyParts);
}

QString Arguments::file(const char *name) const
{
    QString path = text(name);
    if (!path.isEmpty())
        m_inputs.add(name, locationOf("ogr", path));
    return path;
}

QgsCoordinateReferenceSystem Arguments::crs(const char *name) const
{
    if (!given(name))
        return {};
    QgsCoordinateReferenceSystem chosen =
        QgsProcessingParameters::parameterAsCrs(definition(name), m_parameters, m_context);
    // A dialog that was left empty passes an invalid CRS, and not a text.
    if (const QVariant value = m_parameters.value(name); !chosen.isValid() && value.userType() == QMetaType::QString)
        refuse(R"({} is "{}", which is no CRS that QGIS knows. Give it as in EPSG:4326.)", name, value.toString());
    return chosen;
}

VectorInput Arguments::features(const char *name) const
{
    if (!given(name)) {
        if (!definition(name)->flags().testFlag(compat::optionalParameter))
            refuse("{} ({}) is needed, and was not given.", name, definition(name)->description());
        return {};
    }
    return featuresIn(m_parameters.value(name), name);
}

VectorInput Arguments::findings(const char *name) const
{
    VectorInput input = featuresOfGpx(name, {"waypoints"});
    if (input && name == QLatin1String("INPUT") && !m_presentation.subjects.contains(input.name))
        m_presentation.subjects.prepend(asPlainLabel(input.name));
    return input;
}

VectorInput Arguments::featuresOfGpx(const char *name, const QStringList &layers) const
{
    VectorInput input = features(name);
    const LayerLocation &location = input.location;
    if (input.storage != "GPX" || location.provider != "ogr" || !location.layer.isEmpty() || location.number >= 0)
        return input;
    const std::vector<StoredLayer> stored = layersIn(location.gdalPath);
    for (const QString &wanted : layers)
        if (anyOf(stored, [&](const StoredLayer &layer) { return layer.name == wanted && !layer.empty; })) {
            VectorInput chosen = featuresIn(location.gdalPath + "|layername=" + wanted, name);
            chosen.layerIsGuessed = true;
            return chosen;
        }
    return input;
}

VectorInput Arguments::featuresIn(const QVariant &value, const char *name) const
{
    const QString reference = referenceIn(value, m_context);
    std::shared_ptr<QgsProcessingFeatureSource> source;
    try {
        source.reset(QgsProcessingParameters::parameterAsSource(definition(name), value, m_context));
    } catch (const std::length_error &) {
        // QGIS 3.34 throws this as it takes an infinite extent to degrees.
        refuse(R"(QGIS cannot work out the extent of the layer "{}" given for {}. Remove any feature with an infinite )"
               "coordinate.",
               reference, name);
    }
    if (!source && !couldBeTable(reference.section("|layername=", 0, 0)))
        refuse(R"(The layer "{}" given for {} could not be loaded. {})", reference, name,
               QFileInfo::exists(reference.section('|', 0, 0))
                   ? say("Its file may be damaged or cut short, lack a part, or have no such layer.")
                   : say("Check its path."));
    // Only if there is a source, or a table that QGIS cannot open would be tried again.
    const QgsVectorLayer *layer = source ? vectorLayerIn(value, m_context) : nullptr;
    VectorInput input = source ? vectorInputOf(source, layer, name) : vectorInputOf(reference, name);
    if (layer && value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        input.isAsStored = input.isAsStored && source->featureCount() == layer->featureCount();
    m_inputs.add(name, input.location);
    if (!layer)
        return input;
    m_presentation.subsets << subsetsInWords(input, *layer);
    if (const QString lone = nameOfLoneFeature(input, *layer, m_context); !lone.isEmpty()) {
        m_presentation.subjects << lone;
        // QGIS calls its copy of the feature "output".
        input.name = layer->featureCount() == 1 ? lone : input.name;
    }
    m_presentation.subjects.removeDuplicates();
    m_presentation.subsets.removeDuplicates();
    return input;
}

RasterInput Arguments::raster(const char *name) const
{
    if (!given(name))
        return {};
    const QString reference = referenceIn(m_parameters.value(name), m_context);
    offerSubdataset(reference, m_context);
    const QgsMapLayer *layer =
        QgsProcessingParameters::parameterAsRasterLayer(definition(name), m_parameters, m_context);
    RasterInput input = rasterInputsOf(layer, Bands::First, name, reference).front();
    m_inputs.add(name, input.location);
    if (name == QLatin1String("COUNTS"))
        m_presentation.subjects.prepend(asPlainLabel(input.name));
    return input;
}

std::vector<RasterInput> Arguments::rasters(const char *name, Bands bands) const
{
    std::vector<RasterInput> inputs;
    if (!given(name))
        return inputs;
    for (const QVariant &item : itemsOf(m_parameters.value(name))) {
        const QString reference = referenceIn(item, m_context);
        offerSubdataset(reference, m_context);
        QList<QgsMapLayer *> layers = QgsProcessingParameters::parameterAsLayerList(definition(name), item, m_context);
        if (layers.isEmpty())
            layers.append(nullptr);
        for (const QgsMapLayer *layer : layers) {
            const std::vector<RasterInput> own = rasterInputsOf(layer, bands, name, reference);
            inputs.insert(inputs.end(), own.begin(), own.end());
            m_inputs.add(name, inputs.back().location);
        }
    }
    return inputs;
}

std::optional<Tile> Arguments::tile(const char *name) const
{
    if (!given(name))
        return {};
    const QgsRectangle extent = QgsProcessingParameters::parameterAsExtent(definition(name), m_parameters, m_context);
    if (extent.isEmpty() || !extent.isFinite())
        refuse(R"({} is "{}", which encloses no ground. Give it as xmin,xmax,ymin,ymax.)", name,
               m_parameters.value(name).toString());
    return Tile{extent, QgsProcessingParameters::parameterAsExtentCrs(definition(name), m_parameters, m_context)};
}

QgsCoordinateTransformContext Arguments::transforms() const { return m_context.transformContext(); }

} // namespace ppkrige
