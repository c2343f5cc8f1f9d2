#include "feature_writer.h"

#include "../crs/globe.h"
#include "../gdal_support.h"
#include "../messages.h"

#include <cpl_conv.h>
#include <qgsvectorfilewriter.h>

namespace ppkrige {
namespace {

bool isCsvOfPoints(const Target &target, const FeatureLayout &layout)
{
    return target.driver == "CSV" && layout.type == compat::WkbType::Point;
}

/// As a spreadsheet does.
bool dropsShapes(const Target &target, const FeatureLayout &layout)
{
    return layout.type != compat::WkbType::NoGeometry && !isCsvOfPoints(target, layout) &&
           QStringList{"CSV", "XLSX", "ODS", "DBF file"}.contains(target.driver);
}

/// Later options replace earlier ones. Those without a value are left out: QGIS's "SRID=" costs SQLite its CRS.
QStringList merged(const QStringList &options)
{
    QMap<QString, QString> byName;
    for (const QString &option : options)
        if (!option.endsWith('='))
            byName[option.section('=', 0, 0)] = option;
    return byName.values();
}

QgsVectorFileWriter::SaveVectorOptions optionsFor(const Target &target, const FeatureLayout &layout)
{
    QgsVectorFileWriter::SaveVectorOptions options;
    options.driverName = target.driver;
    options.layerName = target.layer;
    options.fileEncoding = target.encoding.isEmpty() ? "UTF-8" : target.encoding;
    QStringList ofFile = QgsVectorFileWriter::defaultDatasetOptions(target.driver);
    QStringList ofLayer = QgsVectorFileWriter::defaultLayerOptions(target.driver) + target.options;
    if (target.driver == "GPX")
        ofFile << "GPX_USE_EXTENSIONS=YES";
    if (const int id = layout.fields.lookupField("fid");
        target.driver == "GPKG" && id >= 0 && !layout.fields.at(id).isNumeric())
        ofLayer << "FID=ogc_fid";
    if (isCsvOfPoints(target, layout))
        ofLayer << "GEOMETRY=AS_XY"
                << "CREATE_CSVT=YES";
    options.datasourceOptions = merged(ofFile);
    options.layerOptions = merged(ofLayer);
    return options;
}

/// A feature without a shape has no results either.
QgsFeature standIn(const FeatureLayout &layout, const QgsGeometry &shape)
{
    const bool hasResults = !shape.isNull() || layout.type == compat::WkbType::NoGeometry;
    QgsAttributes values(layout.fields.size());
    for (int k = layout.carried; hasResults && k < values.size(); ++k)
        values[k] = layout.fields.at(k).type() == compat::realField ? QVariant(k + 0.125) : QVariant(k + 1);
    return featureOf(shape, {}, values);
}

} // namespace

FeatureWriter::FeatureWriter(const StagedOutput &output, FeatureLayout layout, const std::vector<QgsGeometry> &samples,
                             const QgsCoordinateTransformContext &transforms, const Progress &progress)
    : m_output(output), m_layout(std::move(layout)), m_transforms(transforms), m_fileCrs(m_layout.crs),
      m_dropsShapes(dropsShapes(output.target(), m_layout))
{
    const Target &target = output.target();
    const Features trial{length(samples), [&](Index k) { return standIn(m_layout, samples[k]); }};
    const QString trouble = tryToWrite(trial, {}).either();
    if (!trouble.isEmpty()) {
        m_fileCrs = wgs84();
        if (!m_layout.crs.isValid() || !tryToWrite(trial, {}).either().isEmpty())
            output.refuseFormat(trouble);
        progress.inform(say("The format of {} cannot name the layer's CRS, so it is written in WGS 84.", target.path));
    }
    if (m_dropsShapes)
        progress.inform(say("{} is a table, and holds no shapes.{}", target.path,
                            addsCentres() ? say(" Its columns x and y give their centres.") : ""));
}

FeatureLayout FeatureWriter::layoutInFile() const
{
    FeatureLayout layout = m_layout;
    layout.crs = m_dropsShapes ? QgsCoordinateReferenceSystem() : m_fileCrs;
    layout.type = m_dropsShapes ? compat::WkbType::NoGeometry : layout.type;
    // GDAL lists only those tables of an SQLite file that have a column for geometry.
    if (m_output.target().driver == "SQLite" && layout.type == compat::WkbType::NoGeometry)
        layout.type = compat::WkbType::Unknown;
    if (addsCentres())
        layout.fields.extend(realFields({"x", "y"}));
    for (int k = 0; k < layout.carried; ++k)
        layout.fields.rename(k, keptAsText(layout.fields.at(k).name(), m_output.target().driver));
    return layout;
}

QgsFeature FeatureWriter::inFile(QgsFeature feature, const QgsCoordinateTransform &transform) const
{
    QgsGeometry shape = feature.geometry();
    if (m_dropsShapes) {
        const QgsPointXY centre = shape.boundingBox().center();
        return featureOf({}, addsCentres() ? std::vector<double>{centre.x(), centre.y()} : std::vector<double>(),
                         feature.attributes());
    }
    if (m_fileCrs != m_layout.crs && !shape.isNull()) {
        shape.transform(transform);
        feature.setGeometry(shape);
    }
    return feature;
}

FeatureWriter::Trouble FeatureWriter::tryToWrite(const Features &features, const Progress &progress) const
{
    m_output.clear();
    // QGIS asks for things that a format may lack, and minds only some of GDAL's answers.
    const GdalErrors unheard;
    // GDAL 3.12 keeps the name "id" for a KML placemark's own number, and would lose a field that is called so.
    const CPLConfigOptionSetter placemarks("LIBKML_ID_FIELD", "placemark_id", false);
    const FeatureLayout layout = layoutInFile();
    QString written;
    std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
        m_output.path(), layout.fields, layout.type, layout.crs, m_transforms, optionsFor(m_output.target(), m_layout),
        QgsFeatureSink::RegeneratePrimaryKey, &written));
    const QgsCoordinateTransform transform(m_layout.crs, m_fileCrs, m_transforms);
    FeatureDigest digest(layout);
    const auto next = [&](Index k) {
        QgsFeature feature = inFile(features.at(k), transform);
        digest.add(feature);
        return feature;
    };
    Trouble trouble;
    trouble.failure = writer->hasError() != QgsVectorFileWriter::NoError
                          ? writer->errorMessage()
                          : pour({features.count, next}, std::move(writer), m_output.target().driver, progress);
    m_output.requireRoom();
    // To an ending that is not its first choice for the format, QGIS adds that one.
    if (!written.isEmpty() && written != m_output.path())
        QFile::rename(written, m_output.path());
    // A dump is for a database to run, and GDAL has no reader for it.
    if (trouble.failure.isEmpty() && m_output.target().driver.toUpper() != "PGDUMP")
        trouble.fault = digest.faultOf(m_output.path(), progress);
    return trouble;
}

void FeatureWriter::write(const Features &features, const Progress &progress) const
{
    const Trouble trouble = tryToWrite(features, progress);
    if (!trouble.failure.isEmpty())
        refuseToWrite(m_output.target().path, trouble.failure);
    if (!trouble.fault.isEmpty())
        m_output.refuseFormat(trouble.fault);
}

} // namespace ppkrige
