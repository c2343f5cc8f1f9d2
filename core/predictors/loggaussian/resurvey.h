#pragma once

#include "../../fitting/survey_model.h"
#include "../../simulation/random.h"

namespace ppkrige {

/// Repeats a survey on other realisations of its log-Gaussian field, given about as many finds.
class Resurvey {
public:
    /// The model must have a field that varies. Both must outlive this.
    Resurvey(const Observed &observed, const SurveyModel &fitted, const Progress &progress);

    /// Of located points, only the points are set, and no more than a few thousand.
    Survey draw(Random &random, const Progress &progress) const;
    /// Nothing finer is simulated.
    double cell() const { return m_weight.grid().cell; }
    /// Not with very many plots, or with points on specks of ground that most draws would miss.
    bool isAffordable() const;

private:
    void resizeGroups(PointPattern &places, Random &random) const;
    Survey countsUnder(const Raster &intensity, Random &random) const;

    Observed m_observed;
    const Survey &m_survey;
    const SurveyModel &m_fitted;
    const PointPattern &m_places;
    /// Effort times trend.
    Raster m_weight;
};

} // namespace ppkrige
