#pragma once

#include "../../loggaussian/field_map.h"
#include "../../mapping/intensity_map.h"
#include "../work_area.h"

namespace ppkrige {

/// The log-Gaussian map of some wanted cells and of the ground that bears on them.
class LogSolution {
public:
    /// One of the independent fields that the intensity is made of.
    struct Layer {
        const LatentField *field;
        std::shared_ptr<Posterior> posterior;
        /// How much the logarithm of the intensity moves with the field. Empty where that is one.
        Raster sensitivity;
    };

    /// Of the options it takes the bounds, the finest scale, the memory and whether errors will be needed.
    LogSolution(const Survey &survey, const SurveyModel &fitted, const Grid &wanted, const MapOptions &options,
                const Progress &progress);

    /// If not, it has warned that the linear predictor is used, and has no map.
    bool converged() const { return !m_intensity.empty(); }
    const Survey &survey() const { return m_survey; }
    const SurveyModel &fitted() const { return m_fitted; }
    const WorkArea &area() const { return m_area; }
    const Ground &ground() const { return m_ground; }
    /// Per unit of effort and trend, and what that tends to far from data.
    const Raster &intensity() const { return m_intensity; }
    double level() const { return m_level; }
    /// That of the counts or the places, and then that of the sizes of groups if they vary.
    const std::vector<Layer> &layers() const { return m_layers; }
    Phase phase() const { return m_phase; }
    double finestScale() const { return m_finestScale; }
    /// The variance of a count over its mean, if the intensity were known: over the whole survey, and in a cell.
    double dispersion() const { return m_dispersion; }
    double dispersionAt(Index cell) const;

private:
    /// With more weight for the plots whose counts are less noisy than the dispersion says.
    Observations weighedCounts(const Observations &observations, const Raster &weight, const Progress &progress);
    /// Of the counts, or of the places times their size.
    std::optional<FieldMap> mapIndividuals(const Observations &observations, const Raster &weight,
                                           const MapOptions &options, const Progress &progress);
    void drawGapsToLinear(FieldMap &map, const Observations &observations, double finestScale,
                          const Progress &progress) const;

    const Survey &m_survey;
    const SurveyModel &m_fitted;
    const LatentModel &m_latent;
    WorkArea m_area;
    Ground m_ground;
    Phase m_phase;
    double m_finestScale;
    double m_dispersion;
    std::vector<Layer> m_layers;
    Raster m_intensity;
    double m_level = 0;
    /// The mean size of the groups in each cell, if it varies.
    Raster m_sizes;
    /// The mean area of a plot times its effort, if their noise is modelled.
    double m_plotExposure = 0;
};

} // namespace ppkrige
