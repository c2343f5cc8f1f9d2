#pragma once

#include "../survey/rounding.h"
#include "../survey/survey.h"
#include "district_weights.h"

#include <memory>
#include <optional>

namespace ppkrige {

/// What a survey means, decided once for the fit, the map, totals and validation. Each answer is worked out when it is
/// first asked for, and copies share it, so they are for one thread at a time.
class Observed {
public:
    /// The survey must outlive this. The progress only cancels.
    explicit Observed(const Survey &survey, const Progress &progress = {});
    /// Of points that were recorded on a lattice. They become counts in its squares, unless those are too many, or the
    /// points are the centres of smaller plots. `rounding` is completed as by countedInSquares().
    Observed(const Survey &survey, Rounding &rounding, const Projection &projection, const Progress &progress);

    /// The ground that was searched, and what was found on it.
    const Survey &survey() const;
    /// Whether that is the squares of a lattice, and whether it is those or any other plots.
    bool inSquares() const;
    bool inPlots() const;

    /// The distinct places of its points, each with the sum of their counts.
    const PointPattern &places() const;
    /// Whether the points at one place were together there, and not put there by rounding or by their plot.
    bool placesAreGroups() const;

    /// What a model is fitted to. If each part of the window has all its points at one place, that is the counts in
    /// those parts; otherwise it is the survey.
    const Survey &units() const;
    /// Those counts, however few the parts are. Nothing if a part has points at several places.
    std::optional<Survey> countsInParts() const;
    /// Whether the units are points where they were found.
    bool isLocated() const { return units().plots.empty(); }
    /// They rise with the share of the ground that the units cover.
    DistrictWeights districtWeights() const;
    /// The plots cover so much of their ground that the map holds the count of each.
    bool areDistricts() const { return districtWeights().ofEffects == 1; }

    /// Without the points that lie where `weight`, unless empty, is zero or unknown.
    Observed within(const Raster &weight) const;

private:
    struct State;
    std::shared_ptr<State> m_state;
};

/// The same for a survey itself.
Survey observable(Survey survey, const Raster &weight);

} // namespace ppkrige
