#pragma once

#include "../../output/legend.h"
#include "../../report/sections.h"
#include "core/comparison/area_contrast.h"
#include "core/comparison/ratio_map.h"

namespace ppkrige {

/// Ground on which both limits lie on one side of the threshold.
struct SureArea {
    Window ground;
    bool higher;
    AreaContrast contrast;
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
    double neutral() const { return ofPeople() && !options.relative ? model.overall : 1; }
    QString unit() const;
    QString thresholdInWords() const;
    Legend legend(const Presentation &presentation) const;
    Legend legendOfProbability() const { return eitherWayLegend(thresholdInWords(), options.confidence); }
};

/// The overall ratio with its interval, whether it varies, and where it is surely higher or lower.
QString verdictOn(const ComparisonFindings &findings);
/// One sentence for each effect that is not curved.
QStringList describeEffects(const ComparisonFindings &findings);
/// To two or three digits, or as many as tell the ends of an interval of this width apart.
QString roundedRatio(double ratio, double width = infinity);

QByteArray comparisonReport(const ReportContext &context, const ComparisonFindings &findings);

} // namespace ppkrige
