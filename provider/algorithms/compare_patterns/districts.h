#pragma once

#include "../../framework/zone_layer.h"
#include "comparison_reader.h"
#include "comparison_report.h"

namespace ppkrige {

/// The polygons of a population, in their order, on their way to OUTPUT_DISTRICTS and the report.
class Districts {
public:
    /// Declares the output's fields to the run.
    Districts(const PopulationInput &population, const ComparisonData &data, Run &run);

    /// Nothing if the cases were counted in other polygons, which is refused if the layer is wanted.
    std::optional<DistrictTable> rates(const ComparisonFindings &findings, Run &run, const Progress &progress) const;
    void write(const DistrictTable &table, const ComparisonFindings &findings, Run &run,
               const Progress &progress) const;

private:
    ZoneLayer m_layer;
    /// Their counts are people.
    std::vector<Plot> m_plots;
};

} // namespace ppkrige
