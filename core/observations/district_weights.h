#pragma once

namespace ppkrige {

/// How far plots are mapped as districts. Both are zero for samples of a wide landscape, and at most one.
struct DistrictWeights {
    /// Of what each holds beyond the smooth field and chance, which lies on its own ground.
    double ofEffects = 0;
    /// Of what it then still differs by. That is chance, but the map of a few districts is read beside their counts.
    double ofCounts = 0;
};

} // namespace ppkrige
