#pragma once

#include "distance_survey.h"

namespace ppkrige {

/// From the covariates of sightings to the columns that the detection function's scale is linear in.
class DetectionDesign {
public:
    /// Of the sightings that are fitted. What they cannot tell is left out, with a warning.
    DetectionDesign(std::vector<DetectionCovariate> covariates, const std::vector<Sighting> &sightings,
                    const Progress &progress);

    /// A number less its mean and over its deviation, or whether a sighting is of a class other than the commonest.
    struct Column {
        Index covariate = 0;
        /// Of a class: its number, and that of the commonest.
        Index level = -1;
        Index reference = -1;
        double mean = 0;
        double deviation = 1;

        bool isOfClass() const { return level >= 0; }
        /// One that is not known takes the mean.
        double at(double value) const;
    };
    const std::vector<DetectionCovariate> &covariates() const { return m_covariates; }
    const std::vector<Column> &columns() const { return m_columns; }
    std::vector<double> rowOf(const Sighting &sighting) const;

private:
    std::vector<DetectionCovariate> m_covariates;
    std::vector<Column> m_columns;
};

} // namespace ppkrige
