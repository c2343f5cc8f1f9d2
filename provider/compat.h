#pragma once

// Every difference between the versions of QGIS and Qt that we build against is here.

#include <qgis.h>
#include <qgsconfig.h>
#include <qgsfeaturerequest.h>
#include <qgsfeaturesource.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingparameters.h>
#include <qgsunittypes.h>

#if _QGIS_VERSION_INT >= 32400
#include <qgscolorrampimpl.h>
#endif

namespace ppkrige::compat {

#if _QGIS_VERSION_INT >= 33000
using WkbType = Qgis::WkbType;
using GeometryType = Qgis::GeometryType;
inline constexpr auto pointGeometry = Qgis::GeometryType::Point;
inline constexpr auto lineGeometry = Qgis::GeometryType::Line;
inline constexpr auto polygonGeometry = Qgis::GeometryType::Polygon;
inline constexpr auto unknownGeometry = Qgis::GeometryType::Unknown;
inline constexpr auto metres = Qgis::DistanceUnit::Meters;
#else
using WkbType = QgsWkbTypes::Type;
using GeometryType = QgsWkbTypes::GeometryType;
inline constexpr auto pointGeometry = QgsWkbTypes::PointGeometry;
inline constexpr auto lineGeometry = QgsWkbTypes::LineGeometry;
inline constexpr auto polygonGeometry = QgsWkbTypes::PolygonGeometry;
inline constexpr auto unknownGeometry = QgsWkbTypes::UnknownGeometry;
inline constexpr auto metres = QgsUnitTypes::DistanceMeters;
#endif

#if _QGIS_VERSION_INT >= 33600
inline constexpr auto pointSource = Qgis::ProcessingSourceType::VectorPoint;
inline constexpr auto lineSource = Qgis::ProcessingSourceType::VectorLine;
inline constexpr auto polygonSource = Qgis::ProcessingSourceType::VectorPolygon;
inline constexpr auto tableSource = Qgis::ProcessingSourceType::Vector;
inline constexpr auto rasterSource = Qgis::ProcessingSourceType::Raster;
inline constexpr auto realNumber = Qgis::ProcessingNumberParameterType::Double;
inline constexpr auto wholeNumber = Qgis::ProcessingNumberParameterType::Integer;
inline constexpr auto anyField = Qgis::ProcessingFieldParameterDataType::Any;
inline constexpr auto singleFile = Qgis::ProcessingFileParameterBehavior::File;
inline constexpr auto advancedParameter = Qgis::ProcessingParameterFlag::Advanced;
inline constexpr auto optionalParameter = Qgis::ProcessingParameterFlag::Optional;
inline constexpr auto skipValidityChecks = Qgis::ProcessingFeatureSourceFlag::SkipGeometryValidityChecks;
inline constexpr auto wktForGdal = Qgis::CrsWktVariant::PreferredGdal;
inline constexpr auto hasSpatialIndex = Qgis::SpatialIndexPresence::Present;
#else
inline constexpr auto pointSource = QgsProcessing::TypeVectorPoint;
inline constexpr auto lineSource = QgsProcessing::TypeVectorLine;
inline constexpr auto polygonSource = QgsProcessing::TypeVectorPolygon;
inline constexpr auto tableSource = QgsProcessing::TypeVector;
inline constexpr auto rasterSource = QgsProcessing::TypeRaster;
inline constexpr auto realNumber = QgsProcessingParameterNumber::Double;
inline constexpr auto wholeNumber = QgsProcessingParameterNumber::Integer;
inline constexpr auto anyField = QgsProcessingParameterField::Any;
inline constexpr auto singleFile = QgsProcessingParameterFile::File;
inline constexpr auto advancedParameter = QgsProcessingParameterDefinition::FlagAdvanced;
inline constexpr auto optionalParameter = QgsProcessingParameterDefinition::FlagOptional;
inline constexpr auto skipValidityChecks = QgsProcessingFeatureSource::FlagSkipGeometryValidityChecks;
inline constexpr auto wktForGdal = QgsCoordinateReferenceSystem::WKT_PREFERRED_GDAL;
inline constexpr auto hasSpatialIndex = QgsFeatureSource::SpatialIndexPresent;
#endif

#if _QGIS_VERSION_INT >= 33800
inline constexpr auto realField = QMetaType::Type::Double;
inline constexpr auto integerField = QMetaType::Type::Int;
inline constexpr auto textField = QMetaType::Type::QString;
#else
inline constexpr auto realField = QVariant::Double;
inline constexpr auto integerField = QVariant::Int;
inline constexpr auto textField = QVariant::String;
#endif

/// Whether a model has named a group of the layer tree for any of its results.
inline bool namesGroups([[maybe_unused]] const QgsProcessingContext &context)
{
#if _QGIS_VERSION_INT >= 33200
    for (const QgsProcessingContext::LayerDetails &details : context.layersToLoadOnCompletion())
        if (!details.groupName.isEmpty())
            return true;
#endif
    return false;
}

/// The driver that was chosen for a raster, if any. From QGIS 4 the ending may not tell it, as .tif does not tell a
/// COG.
inline QString rasterFormatOf([[maybe_unused]] const QVariant &destination)
{
#if _QGIS_VERSION_INT >= 40000
    return destination.value<QgsProcessingOutputLayerDefinition>().format();
#else
    return {};
#endif
}

template <class Renderer> void setBand(Renderer &renderer, int band)
{
#if _QGIS_VERSION_INT >= 33800
    renderer.setInputBand(band);
#else
    renderer.setBand(band);
#endif
}

/// Qt 6 no longer counts a variant that holds a null string as null.
inline bool isBlank(const QVariant &value)
{
    return value.isNull() || (value.userType() == QMetaType::QString && value.toString().trimmed().isEmpty());
}

} // namespace ppkrige::compat
