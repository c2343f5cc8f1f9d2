#pragma once

#include "../survey/observations.h"
#include "latent_model.h"
#include "posterior.h"

namespace ppkrige {

struct FieldFitting {
    /// The terms lie between these scales.
    double finestScale = 0;
    double widestScale = 0;
    /// As in LatentField.
    double resolution = 0;
    bool exponential = false;
    /// From other data. The fit then leaves it as it is.
    std::optional<LatentField> known;
    /// The observations on a finer patch, for terms that the whole survey's cells are too coarse for. May be empty.
    std::function<ObservationOperator(const Grid &)> observe;
    /// Improves whatever else is fitted with the field, and gives the field its new exposure. May be empty.
    std::function<void(Posterior &)> improveRest;
    /// May be null. The observations must be settled among them.
    const Barriers *barriers = nullptr;
};

struct FittedField {
    LatentField field;
    /// Whether it is the mean over many fits, because the data leave the variances in doubt.
    bool isAveraged = false;
    /// Whether they all but rule out an even field.
    bool showsClustering = true;
};

/// Terms an octave apart, as fine as cells of this size can show.
LatentField firstGuess(const FieldFitting &fitting, double cell);

// These take observations whose exposure is the value to expect at the mean, and give nothing if a solve does not
// converge.

/// The likeliest field.
std::optional<LatentField> fitField(ObservationOperator whole, const FieldFitting &fitting, const Progress &progress);
/// That one, or the average if the data leave its variances in doubt.
std::optional<FittedField> fitOrAverageField(ObservationOperator whole, const FieldFitting &fitting,
                                             const Progress &progress);
/// Runs `improveRest` under a field whose variances stand. False if a solve does not converge.
[[nodiscard]] bool fitRestUnder(const LatentField &field, ObservationOperator whole, const FieldFitting &fitting,
                                const Progress &progress);

/// What the places hold beyond the least, as counts whose exposure is what they would hold at the mean size.
Observations observeSizes(const PointPattern &places, const GroupSizes &sizes, const Grid &grid,
                          const Barriers *barriers = nullptr);

/// The sizes of distinct places, with a smooth field if they vary over the ground. `widestScale` bounds its terms.
GroupSizes fitGroupSizes(const PointPattern &places, double widestScale, const Progress &progress);

} // namespace ppkrige
