#pragma once

#include "../totals/zone_totals.h"
#include "richness.h"

namespace ppkrige {

struct AtlasOptions {
    /// Whether the records had no known search. Each map is then a kind's share of them, and there are no totals.
    bool opportunistic = false;
    EffectShape effects = EffectShape::Straight;
    /// Zero is automatic.
    double cellSize = 0;
    double confidence = 0.9;
    double memory = infinity;
};

/// A map of each kind on one grid. Kinds share no field, but a rare one takes the variances that are usual among the
/// common ones.
class Atlas {
public:
    struct Kind {
        /// Its points, or the plots that hold it, and their sum.
        Index finds = 0;
        double count = 0;
        /// In which it was looked for.
        Index plots = 0;
        /// Whether it took its clustering from the others.
        bool borrows = false;
        /// Whether its finds could not be fitted with the covariates, as when all lie where one has no data.
        bool lacksCovariates = false;
        Trend trend;
        /// One for each zone.
        std::vector<ZoneTotal> totals;
    };

    /// `all` is a survey of so many kinds, as kind_surveys.h has it, and has some finds. The zones' plots are its own.
    Atlas(Survey all, Index kinds, const Window &region, const std::vector<Zone> &zones, const AtlasOptions &options,
          const Progress &progress = {});

    const std::vector<Kind> &kinds() const { return m_kinds; }
    const Grid &grid() const { return m_grid; }
    /// Per square metre and unit of effort, or else a share. It has no data outside the region.
    Raster map(Index kind) const;
    /// The kinds to expect within so many square metres of each cell, or among so many opportunistic records.
    Raster richness(double sample, const Progress &progress = {}) const;

private:
    struct Work;
    void addKind(int kind, const Work &work, const Progress &progress);
    void mapKind(int kind, const Survey &own, const Work &work, const Progress &progress);
    void makeShares();

    bool m_opportunistic;
    Grid m_grid;
    std::vector<Kind> m_kinds;
    std::vector<Patchiness> m_patchiness;
    /// In single precision, as they are written. A kind that was not found has none.
    std::vector<std::vector<float>> m_maps;
    /// What they are multiplied by. It has no data where the commonest kind's map has none.
    Raster m_factor;
};

/// The mean of their variances in each octave.
LatentField usualField(const std::vector<LatentField> &fields);

} // namespace ppkrige
