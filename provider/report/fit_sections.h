#pragma once

#include "../input/survey/survey_reader.h"
#include "core/totals/stratified.h"
#include "core/validation/sample_check.h"
#include "sections.h"

namespace ppkrige {

/// What a report sets beside a fit, so that the reader can judge it.
class FitSections {
public:
    FitSections() = default;
    /// The progress only cancels.
    FitSections(const Observed &observed, const SurveyModel &fitted, const Progress &progress);
    /// With the strata of the data too.
    FitSections(const SurveyData &data, const Observed &observed, const SurveyModel &fitted, const Progress &progress);

    /// The estimates of any strata, and for samples their residuals and zeros.
    void addTo(Page &page) const;

private:
    void addStrata(Page &page) const;

    std::optional<SampleCheck> m_check;
    std::optional<bool> m_showsClustering;
    /// All three end with the strata together.
    QStringList m_names;
    std::vector<StratumEstimate> m_conventional;
    std::vector<ZoneTotal> m_totals;
};

} // namespace ppkrige
