#pragma once

#include "../../output/legend.h"
#include "../../report/sections.h"
#include "core/comparison/area_contrast.h"
#include "core/comparison/district_rates.h"
#include "core/comparison/ratio_map.h"

namespace ppkrige {

/// Ground on which both limits lie on one side of the threshold.
struct SureArea {
    Window ground;
    bool higher;
    AreaContrast contrast;
};

/// One of each for each polygon of the population.
struct DistrictTable {
    QStringList names;
    const std::vector<Plot> &plots;
    std::vector<DistrictRate> rates;
};

struct ComparisonFindings {
    /// What to call each pattern, with its layer's name.
    QString casesName;
    QString controlsName;
    const Survey &cases;
    const Survey &controls;
    const RatioModel &model;
    const RatioOptions &options;
    const RatioMap &map;
    const std::vector<SureArea> &areas;

    bool ofPeople() const { return model.pairing.basis == Pairing::Basis::People; }
    /// The value of the map that means no difference, and what the map is in.
    double neutral() const { return ofPeople() && !options.relative ? options.per * model.overall : 1; }
    /// The people that rates are put in words per.
    double peopleInWords() const { return options.per != 1 ? options.per : peopleSuiting(model.overall); }
    QString unit() const;
    QString thresholdInWords() const;
    Legend legend(const Presentation &presentation) const;
    Legend legendOfDistricts(const DistrictTable &table, const Presentation &presentation) const;
    Legend legendOfProbability() const { return eitherWayLegend(thresholdInWords(), options.confidence); }
};

/// The overall ratio with its interval, whether it varies, and where it is surely higher or lower.
QString verdictOn(const ComparisonFindings &findings);
/// One sentence for each effect that is not curved.
QStringList describeEffects(const ComparisonFindings &findings);
/// To two or three digits, or as many as tell the ends of an interval of this width apart.
QString roundedRatio(double ratio, double width = infinity);

/// How many are surely above the threshold, and below it.
QString describeDistricts(const DistrictTable &table, const ComparisonFindings &findings);
/// Their map, a funnel plot and their ranks.
void addDistricts(Page &page, const DistrictTable &table, const ComparisonFindings &findings,
                  const Presentation &presentation);

QByteArray comparisonReport(const ReportContext &context, const ComparisonFindings &findings,
                            const std::optional<DistrictTable> &districts);

} // namespace ppkrige
