#pragma once

#include "core/mapping/correlation_table.h"
#include "core/mapping/intensity_map.h"
#include "core/mesh/optimal_mesh.h"
#include "core/validation/cross_validation.h"

#include <QStringList>

namespace ppkrige {

class Page;

/// What every report says of its run.
struct ReportContext {
    /// The input layer's name.
    QString subject;
    /// Such as "per km²", and the square metres in that area.
    QString unit;
    double squareMetres = 1;
    QStringList notes;
    QStringList warnings;
};

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map,
                     const std::optional<CorrelationTable> &correlation);
QByteArray correlationReport(const ReportContext &context, const SurveyModel &fitted, const CorrelationTable &table,
                             int simulations);
QByteArray meshReport(const ReportContext &context, const Survey &survey, const Mesh &mesh);
QByteArray validationReport(const ReportContext &context, const Survey &survey, const Validation &validation,
                            double confidence);

/// Whether the points cluster or repel, and over what distance, in a sentence.
QString describeTendency(const CorrelationTable &table);
/// Which map did best, in plain words.
QString verdictOn(const Validation &validation);

void addCorrelationFigure(Page &page, const CorrelationTable &table);
void addEffects(Page &page, const Trend &trend);
/// The warnings and the values chosen.
void addLog(Page &page, const ReportContext &context);

} // namespace ppkrige
