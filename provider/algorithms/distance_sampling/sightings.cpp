#include "distance_reader.h"

#include "../../input/vector/numerals.h"
#include "../../messages.h"
#include "core/support/quantile.h"
#include "core/support/ranges.h"

#include <QRegularExpression>
#include <qgsfeaturerequest.h>
#include <qgsprocessingutils.h>

#include <cmath>

namespace ppkrige {
namespace {

/// A minus can mean "to the left", so a negative code must be the only negative value, or stand far from the rest.
bool isFillValue(double code, const std::vector<double> &distances)
{
    double furthest = 0;
    Index others = 0;
    bool signedByOthers = false;
    for (const double distance : distances)
        if (distance != code && !std::isnan(distance)) {
            ++others;
            furthest = std::max(furthest, std::abs(distance));
            signedByOthers = signedByOthers || distance < 0;
        }
    return others >= 10 && ((code < 0 && !signedByOthers) || std::abs(code) > 1.5 * furthest);
}

void blankFillValues(std::vector<double> &distances, const QString &field, const Progress &progress)
{
    for (const double code : {99999, -99999, 9999, -9999, 999, -999, -99, -9, -1})
        if (const auto count = std::count(distances.begin(), distances.end(), code);
            count > 0 && isFillValue(code, distances)) {
            progress.warn(say(R"({} distances in the field "{}" are {}, which is taken to stand for "not known". )"
                              "Empty them if so, and correct them if not.",
                              count, field, code));
            std::replace(distances.begin(), distances.end(), code, noData);
        }
}

void warnOfUnitInName(const QString &field, const Progress &progress)
{
    static const QRegularExpression unit(
        "(?:[^A-Za-z]|(?<=[a-z])(?=[A-Z])|^(?i:dist))((?i:km|cm|mm|ft|feet|nm|nmi|mi|miles|yd|yds|yards))[^A-Za-z]*$");
    if (const QRegularExpressionMatch match = unit.match(field); match.hasMatch())
        progress.warn(say(R"(The field "{}" is named as if in another unit, {}, and is taken as metres. Convert it )"
                          "if it is not.",
                          field, match.captured(1)));
}

} // namespace

std::vector<Sighting> sightingsOf(FoundPoints found, const SurveyInputs &inputs, const Plane &plane,
                                  const Progress &progress)
{
    found.records.resize(found.points.size());
    std::vector<double> distances = mapped(found.records, &Record::distance);
    blankFillValues(distances, inputs.countField.distanceName, progress);
    warnOfUnitInName(inputs.countField.distanceName, progress);
    plane.project(found.points, footprintOf(inputs.found, found).crs, progress);
    std::vector<Sighting> sightings;
    for (std::size_t k = 0; k < found.points.size(); ++k)
        if (!std::isnan(found.points[k].x))
            sightings.push_back({found.points[k],
                                 distances[k],
                                 {found.records[k].covariates.begin(), found.records[k].covariates.end()}});
    if (sightings.size() < found.points.size())
        progress.warn(say("{} sightings have coordinates that cannot belong to the CRS of {}, and are left out.",
                          found.points.size() - sightings.size(), inputs.found.label));
    return sightings;
}

std::vector<double> edgesOfBands(const QString &typed)
{
    // Semicolons go with decimal commas.
    static const QRegularExpression brackets(R"(^\s*c?[(\[]|[)\]]\s*$)");
    const QRegularExpression separator(typed.contains(';') ? R"([;\s])" : R"([,\s])");
    std::vector<double> edges;
    for (const QString &word : QString(typed).remove(brackets).split(separator, Qt::SkipEmptyParts)) {
        edges.push_back(numeralOf(word).asDecimal());
        if (std::isnan(edges.back()))
            refuse(R"("{}" in DISTANCE_BANDS is no number. Give each edge once, in metres, as in "0,25,50,100".)",
                   word);
    }
    return edges;
}

void warnOfUnusedDistances(const VectorInput &input, const Distances &measured, const Progress &progress)
{
    static const QRegularExpression likeDistance(
        R"(^(?:(?:perp|rad)[a-z]*[\W_]*)?(?:dist(?:ance)?|perp)(?:[\W_]*(?:m|metres|meters))?\W*$)",
        QRegularExpression::CaseInsensitiveOption);
    const int field = input.source ? static_cast<int>(input.source->fields().names().indexOf(likeDistance)) : -1;
    if (field < 0)
        return;
    std::vector<double> recorded;
    forEachFeature(input, QgsFeatureRequest(), progress.silent(), [&](const QgsFeature &feature) {
        if (const double value = numeralOf(feature.attribute(field)).asDecimal(); std::isfinite(value))
            recorded.push_back(std::abs(value));
        return true;
    });
    if (2 * recorded.size() > measured.values.size() &&
        quantileOf(recorded, 0.5) > 2 * quantileOf(measured.values, 0.5))
        progress.warn(say(R"(The distances were measured, and are about {} m, but those in the field "{}" are about )"
                          "{}. If the sightings lie where the observer stood, the total is far too high: give that "
                          "field as DISTANCE_FIELD.",
                          quantileOf(measured.values, 0.5), input.source->fields().at(field).name(),
                          quantileOf(recorded, 0.5)));
}

} // namespace ppkrige
