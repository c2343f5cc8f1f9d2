#include "../../gdal_support.h"
#include "../../messages.h"
#include "sheet.h"

#include <ogr_api.h>
#include <qgsogrutils.h>
#include <qgsprocessingutils.h>

namespace ppkrige {
namespace {

/// GDAL takes the first row for the header, or guesses; we look for it ourselves. It reads a sheet on first use, so
/// the setting must last as long as the file is open.
class Workbook {
public:
    explicit Workbook(const VectorInput &input)
        : m_file(openDataset(input.location.gdalPath, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR)), m_label(input.label)
    {
        requireSound();
    }

    int size() const { return GDALDatasetGetLayerCount(m_file.get()); }
    QString nameOf(int sheet) const { return QString::fromUtf8(OGR_L_GetName(layer(sheet))); }

    void forEachRow(int sheet, const Progress &progress, const Sheet::Visit &visit) const
    {
        OGR_L_ResetReading(layer(sheet));
        Row row;
        while (const gdal::ogr_feature_unique_ptr feature{OGR_L_GetNextFeature(layer(sheet))}) {
            progress.check();
            row.number = OGR_F_GetFID(feature.get());
            row.cells.resize(OGR_F_GetFieldCount(feature.get()));
            for (int k = 0; k < length(row.cells); ++k)
                row.cells[k] = cellOf(feature.get(), k);
            if (!visit(row))
                break;
        }
        requireSound();
    }

private:
    static QVariant cellOf(OGRFeatureH feature, int column)
    {
        if (!OGR_F_IsFieldSetAndNotNull(feature, column))
            return {};
        if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, column)) == OFTReal)
            return OGR_F_GetFieldAsDouble(feature, column);
        return QString::fromUtf8(OGR_F_GetFieldAsString(feature, column));
    }

    OGRLayerH layer(int sheet) const { return GDALDatasetGetLayer(m_file.get(), sheet); }

    void requireSound() const
    {
        if (!m_file || m_errors.any())
            refuse("The workbook of {} cannot be read: {}. Open it in a spreadsheet program, and save it again.",
                   m_label, m_errors.first());
    }

    GdalErrors m_errors;
    CPLConfigOptionSetter m_xlsx{"OGR_XLSX_HEADERS", "DISABLE", false};
    CPLConfigOptionSetter m_ods{"OGR_ODS_HEADERS", "DISABLE", false};
    CPLConfigOptionSetter m_xls{"OGR_XLS_HEADERS", "DISABLE", false};
    Dataset m_file;
    QString m_label;
};

} // namespace

std::vector<Sheet> sheetsOfWorkbook(const VectorInput &input)
{
    const auto book = std::make_shared<const Workbook>(input);
    const LayerLocation &location = input.location;
    std::vector<Sheet> sheets;
    for (int k = 0; k < book->size(); ++k) {
        if ((!location.layer.isEmpty() && location.layer.compare(book->nameOf(k), Qt::CaseInsensitive) != 0) ||
            (location.number >= 0 && location.number != k))
            continue;
        Sheet &sheet = sheets.emplace_back();
        sheet.name = book->nameOf(k);
        sheet.place = tr("in row {}", "{}");
        sheet.forEachRow = [book, k](const Progress &progress, const Sheet::Visit &visit) {
            book->forEachRow(k, progress, visit);
        };
    }
    return sheets;
}

Sheet sheetOfLayer(const VectorInput &input)
{
    Sheet sheet;
    sheet.place = tr("of feature {}", "{}");
    sheet.forEachRow = [input](const Progress &progress, const Sheet::Visit &visit) {
        const QStringList names = input.source->fields().names();
        if (visit({0, std::vector<QVariant>(names.begin(), names.end())}))
            forEachFeature(input, {}, progress, [&](const QgsFeature &feature) {
                const QgsAttributes values = feature.attributes();
                return visit({feature.id(), std::vector<QVariant>(values.begin(), values.end())});
            });
    };
    return sheet;
}

} // namespace ppkrige
