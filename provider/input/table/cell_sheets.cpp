#include "../../gdal_support.h"
#include "../../messages.h"
#include "table.h"

#include <ogr_api.h>
#include <qgsogrutils.h>
#include <qgsprocessingutils.h>

namespace ppkrige {
namespace {

/// GDAL takes the first row for the header, or guesses; we look for it ourselves. It reads a sheet on first use, so
/// the setting must last as long as the file is open.
struct Workbook {
    explicit Workbook(const VectorInput &input)
        : file(openDataset(input.location.gdalPath, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR)), label(input.label)
    {
        requireSound();
    }

    void requireSound() const
    {
        if (!file || errors.any())
            refuse("The workbook of {} cannot be read: {}. Open it in a spreadsheet program, and save it again.", label,
                   errors.first());
    }

    GdalErrors errors;
    CPLConfigOptionSetter xlsx{"OGR_XLSX_HEADERS", "DISABLE", false};
    CPLConfigOptionSetter ods{"OGR_ODS_HEADERS", "DISABLE", false};
    CPLConfigOptionSetter xls{"OGR_XLS_HEADERS", "DISABLE", false};
    Dataset file;
    QString label;
};

Row rowOf(OGRFeatureH feature)
{
    Row row{OGR_F_GetFID(feature), {}};
    for (int k = 0; k < OGR_F_GetFieldCount(feature); ++k)
        if (OGR_F_IsFieldSetAndNotNull(feature, k) && OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, k)) == OFTReal)
            row.cells << OGR_F_GetFieldAsDouble(feature, k);
        else
            row.cells << QString::fromUtf8(OGR_F_GetFieldAsString(feature, k));
    return row;
}

} // namespace

std::vector<Sheet> sheetsOfWorkbook(const VectorInput &input)
{
    const auto book = std::make_shared<const Workbook>(input);
    const LayerLocation &location = input.location;
    std::vector<Sheet> sheets;
    for (int k = 0; k < GDALDatasetGetLayerCount(book->file.get()); ++k) {
        OGRLayerH layer = GDALDatasetGetLayer(book->file.get(), k);
        const auto forEachRow = [book, layer](const Progress &progress, const Sheet::Visit &visit) {
            OGR_L_ResetReading(layer);
            for (gdal::ogr_feature_unique_ptr row;
                 row.reset(OGR_L_GetNextFeature(layer)), row && visit(rowOf(row.get()));)
                progress.check();
            book->requireSound();
        };
        const QString name = QString::fromUtf8(OGR_L_GetName(layer));
        if ((location.layer.isEmpty() || location.layer.compare(name, Qt::CaseInsensitive) == 0) &&
            (location.number < 0 || location.number == k))
            sheets.push_back({tr("in row {}", "{}"), forEachRow, name});
    }
    return sheets;
}

Sheet sheetOfLayer(const VectorInput &input)
{
    const auto forEachRow = [input](const Progress &progress, const Sheet::Visit &visit) {
        if (visit({0, QVariant(input.source->fields().names()).toList()}))
            forEachFeature(input, {}, progress, [&](const QgsFeature &feature) {
                return visit({feature.id(), feature.attributes().toList()});
            });
    };
    return {tr("of feature {}", "{}"), forEachRow};
}

} // namespace ppkrige
