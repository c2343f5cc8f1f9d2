#include "districts.h"

#include "../../input/vector/area.h"
#include "../../messages.h"
#include "core/support/ranges.h"

namespace ppkrige {

Districts::Districts(const PopulationInput &population, const ComparisonData &data, Run &run)
    // Reading the population has given all the warnings.
    : m_layer(population.polygons, run.progress().silent())
{
    const Plane &plane = data.cases.plane;
    m_layer.expect(run, "OUTPUT_DISTRICTS", plane,
                   {"cases", "expected", "rate", "lower", "upper", "ratio", "probability"});
    const std::vector<QgsGeometry> shapes = m_layer.shapesIn(plane, run.progress().silent());
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        const auto people = data.peopleById.find(m_layer.features()[k].id());
        const bool isInhabited = people != data.peopleById.end() && people->second > 0 && !shapes[k].isNull();
        m_plots.push_back(isInhabited ? Plot{windowOf(shapes[k]), people->second} : Plot());
    }
}

std::optional<DistrictTable> Districts::rates(const ComparisonFindings &findings, Run &run,
                                              const Progress &progress) const
{
    const RatioOptions &options = findings.options;
    std::optional<std::vector<DistrictRate>> rates =
        districtRates(findings.model, m_plots, options.confidence, options.threshold / findings.neutral(), progress);
    if (rates)
        return DistrictTable{m_layer.names(), m_plots, std::move(*rates)};
    if (run.wants("OUTPUT_DISTRICTS"))
        refuse(R"(The cases were counted in polygons that cut across those of POPULATION, so OUTPUT_DISTRICTS cannot )"
               R"(count them. Bring the one to the polygons of the other first, with "Totals by zone".)");
    return {};
}

void Districts::write(const DistrictTable &table, const ComparisonFindings &findings, Run &run,
                      const Progress &progress) const
{
    const double overall = findings.options.per * findings.model.overall;
    const auto valuesOf = [&](Index k) {
        const auto &[cases, expected, ratio, limits, exceedance] = table.rates[k];
        return std::vector{cases, expected,  overall * ratio, overall * limits.lower, overall * limits.upper,
                           ratio, exceedance};
    };
    const Legend legend = findings.legendOfDistricts(table, run.presentation());
    m_layer.write(run, "OUTPUT_DISTRICTS", valuesOf, classedStyle("rate", legend, run.presentation().quantity),
                  progress);
}

} // namespace ppkrige
