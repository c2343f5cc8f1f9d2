#pragma once

#include "../../fitting/effective_counts.h"
#include "../../loggaussian/field_map.h"
#include "../map_request.h"
#include "../work_area.h"

namespace ppkrige {

/// The log-Gaussian map of some wanted cells and of the ground that bears on them.
class LogSolution {
public:
    /// One of the independent fields that the intensity is made of.
    struct Layer {
        /// As errors take it.
        LatentField field;
        std::shared_ptr<Posterior> posterior;
        /// How much the logarithm of the intensity moves with the field. Empty where that is one.
        Raster sensitivity;
    };

    /// Of the options it takes the bounds, the finest scale, the memory and whether errors will be needed.
    LogSolution(const Observed &observed, const SurveyModel &fitted, const Grid &wanted, const MapOptions &options,
                const Progress &progress);

    /// If not, it has warned that the linear predictor is used, and has no map.
    bool converged() const { return !m_intensity.empty(); }
    const Survey &survey() const { return m_observed.survey(); }
    const SurveyModel &fitted() const { return m_fitted; }
    const WorkArea &area() const { return m_area; }
    const Ground &ground() const { return m_ground; }
    /// Per unit of effort and trend, and what that tends to far from data.
    const Raster &intensity() const { return m_intensity; }
    double level() const { return m_level; }
    /// That of the counts or the places, and then that of the sizes of groups if they vary.
    const std::vector<Layer> &layers() const { return m_layers; }
    /// The plots on the cells, as far as they are districts. Otherwise there are none.
    const Exposure &districts() const { return m_districts; }
    /// Null if no barrier crosses the cells.
    const std::shared_ptr<const Routes> &routes() const { return m_routes; }
    Phase phase() const { return m_phase; }
    double finestScale() const { return m_finestScale; }
    const EffectiveCounts &counts() const { return m_counts; }
    /// The variance of a count over its mean, if the intensity were known: over the whole survey, and in a cell.
    double dispersion() const { return m_counts.dispersion(); }
    double dispersionAt(Index cell) const;

private:
    /// Of the counts, or of the places times their size.
    std::optional<FieldMap> mapIndividuals(const MapOptions &options, const Progress &progress);
    Raster linearMap(Observations observations, const Progress &progress) const;
    void drawGapsToLinear(FieldMap &map, const Raster &depth, const Raster &linear) const;

    Observed m_observed;
    const SurveyModel &m_fitted;
    const LatentModel &m_latent;
    WorkArea m_area;
    std::shared_ptr<const Routes> m_routes;
    Ground m_ground;
    Raster m_weight;
    Observed m_seen;
    EffectiveCounts m_counts;
    Phase m_phase;
    double m_finestScale;

    std::vector<Layer> m_layers;
    Exposure m_districts;
    Raster m_intensity;
    double m_level = 0;
    /// The mean size of the groups in each cell, if it varies.
    Raster m_sizes;
};

} // namespace ppkrige
