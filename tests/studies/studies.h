#pragma once

#include <iosfwd>

// The simulation studies behind docs/experiments.md, uncertainty.md, accuracy.md and transects.md. Each writes its
// results as CSV.

namespace ppkrige::test {

/// Mean bias and mean squared error of prediction on unobserved bands (the paper's section 5).
void studyBands(std::ostream &out, int patterns);
/// R² on unobserved cells, by grid and by model.
void studyGrids(std::ostream &out, int patterns);
/// The optimal mesh from each pilot, against that from the true intensity (the paper's appendix).
void studyMesh(std::ostream &out, int patterns);
/// How often 90 % intervals of zone totals hold the truth.
void studyCoverage(std::ostream &out, int patterns);
/// The same for the limits of cells, by tenth of density, and how often cells exceed a threshold, by tenth of chance.
void studyLimits(std::ostream &out, int patterns);
/// The map and the totals from each design of survey, process and size, beside the true model and a flat map.
void studyDesigns(std::ostream &out, int patterns);
/// How often the index and the trend of a series hold, and how often a change is outlined that is not there.
void studySeries(std::ostream &out, int patterns);
/// The totals of each kind in a community, and its richness, beside the truth.
void studyKinds(std::ostream &out, int patterns);
void studyRoutes(std::ostream &out, int patterns);
void studyPlans(std::ostream &out, int patterns);
/// How often the intervals of totals from samples hold, by their layout, their noise and their number.
void studySamples(std::ostream &out, int patterns);
/// Totals from simulated distance surveys, beside the conventional estimate.
void studyTransects(std::ostream &out, int patterns);
/// Maps of the ratio of two patterns, where it is even and where it is not.
void studyComparisons(std::ostream &out, int patterns);

} // namespace ppkrige::test
